import { markAsRouters } from '../../leaks/watch/markers.ts'
import { PassingParts } from '../../leaks/watch/passing-parts.ts'
import { componentName, findRendered } from '../../leaks/watch/react-components.ts'
import { createWatcher } from '../../leaks/watch/watcher.ts'
import type { Handlers } from '../../bridge/methods.ts'
import type { Source } from '../source.ts'
import { nextFrame, nextTask } from '../../bridge/clock.ts'

/**
 * The agent's side of the leak check. `onCollected` receives batches of the ids of finished nodes that have been
 * garbage collected.
 */
export function createLeakWatch(source: Source, onCollected: (ids: number[]) => void) {
  // Only heap snapshots read the markers. A minifier would remove a variable that is only assigned, so the markers are
  // passed to a method of this map.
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
      // The target of a new WeakRef stays alive until the task ends. A client in the same process would otherwise
      // collect garbage during that task.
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

  /**
   * Call this before any node is marked as finished. From then on, whatever is mounted and unmounted is judged together
   * with the node that is now in front.
   */
  function noteMove(): void {
    parts.forget()
    frontId = source.nodeAt(source.activePath(), 0)
  }

  return { watcher, watchElement, watchComponent, noteMove, handlers, stop: () => parts.stop() }
}
