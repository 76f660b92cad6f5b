import { markAsRouters } from '../leaks/watch/markers.ts'
import { componentName, findReactComponents } from '../leaks/watch/react-components.ts'
import { createWatcher } from '../leaks/watch/watcher.ts'
import type { Handlers } from '../bridge/methods.ts'
import type { Source } from './source.ts'
import { nextFrame, nextTask } from '../bridge/clock.ts'

/** The agent's side of the leak check. `onCollected` gets the ids of finished nodes that have gone, in batches. */
export function createLeakWatch(source: Source, onCollected: (ids: number[]) => void) {
  // Only heap snapshots read the markers. In a variable of their own, a minifier would drop them as unused.
  const page = { markers: {} }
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
      page.markers = markAsRouters(source.kept?.() ?? [])
      const ticket = watcher.arm()
      // What a WeakRef was made for lives until the task ends, and a client in this process would collect in it.
      await nextTask()
      return { ticket }
    },
    judgeLeaks: ({ ticket }) => watcher.judge(ticket),
  }

  function watchElement(id: number, element: object): void {
    watcher.watch(id, element, { kind: 'element' })
    for (const { fiber, name } of findReactComponents(element)) watcher.watch(id, fiber, { kind: 'component', name })
  }

  function watchComponent(id: number, fiber: { type?: unknown }): void {
    watcher.watch(id, fiber, { kind: 'component', name: componentName(fiber.type) })
  }

  return { watcher, watchElement, watchComponent, handlers }
}
