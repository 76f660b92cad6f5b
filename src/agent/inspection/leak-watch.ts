import { markAsRouters } from '../../leaks/watch/markers.ts'
import { PassingParts } from '../../leaks/watch/passing-parts.ts'
import { componentName, findRendered } from '../../leaks/watch/react-components.ts'
import { createWatcher } from '../../leaks/watch/watcher.ts'
import type { Handlers } from '../../bridge/methods.ts'
import type { Source } from '../source.ts'
import { nextFrame, nextTask } from '../../bridge/clock.ts'

/** The agent's side of the leak check. `onCollected` gets the ids of finished nodes that have gone, in batches. */
export function createLeakWatch(source: Source, onCollected: (ids: number[]) => void) {
  // Only heap snapshots read the markers. A minifier drops what is only ever assigned, but not what a method is given.
  const markers = new Map<'router', object>()
  let collected: number[] = []
  const tell = () => {
    if (collected.length) onCollected(collected)
    collected = []
  }
  const watcher = createWatcher({
    onCollected(id) {
      if (collected.push(id) === 1) void nextTask().then(tell)
    },
  })

  const handlers: Pick<Handlers, 'armLeakCheck' | 'judgeLeaks'> = {
    async armLeakCheck() {
      await source.flushViews()
      await nextFrame()
      const ticket = watcher.arm()
      // What a WeakRef was made for lives until the task ends, and a client in this process would collect in it.
      await nextTask()
      return { ticket }
    },
    judgeLeaks({ ticket }) {
      markers.set('router', markAsRouters(source.kept?.() ?? []))
      return watcher.judge(ticket)
    },
  }

  function watchElement(id: number, element: object): void {
    const { components, portals } = findRendered(element)
    for (const one of [element, ...portals]) watcher.watch(id, one, { kind: 'element' })
    for (const { fiber, name } of components) watcher.watch(id, fiber, { kind: 'component', name })
  }

  function watchComponent(id: number, fiber: { type?: unknown }): void {
    watcher.watch(id, fiber, { kind: 'component', name: componentName(fiber.type) })
  }

  let frontId: number | undefined
  const parts = new PassingParts((object, label) => frontId !== undefined && watcher.watch(frontId, object, label))

  /** Call it before any node is finished. From now on, what comes and goes is judged with the node that is in front. */
  function noteMove(): void {
    parts.forget()
    frontId = source.nodeAt(source.activePath(), 0)
  }

  return { watcher, watchElement, watchComponent, noteMove, handlers, stop: () => parts.stop() }
}
