import { diffTrees } from '../../core/tree/diff.ts'
import type { NavigationEvent, Unsubscribe } from '../../core/commands/events.ts'
import type { Engine } from '../../core/runtime/engine.ts'
import type { NavigationState } from '../../core/tree/tree.ts'

/** Subscribe with this id to be notified of every change to the tree. No node has this id. */
export const WHOLE_TREE = 0

export type TreeStore = ReturnType<typeof createTreeStore>

/** Notifies each component only of changes to its own node, so that a command causes no work in other components. */
export function createTreeStore(engine: Engine) {
  const topics = new Map<number, Set<() => void>>()
  let counted: NavigationState | undefined
  let count = 0

  /** Returns a number that is different for each state of the tree. */
  function version(): number {
    if (counted !== engine.state) count++
    counted = engine.state
    return count
  }

  function subscribe(id: number, listener: () => void): Unsubscribe {
    const listeners = topics.get(id) ?? new Set()
    topics.set(id, listeners.add(listener))
    return () => {
      if (listeners.delete(listener) && !listeners.size) topics.delete(id)
    }
  }

  function notify(id: number): void {
    topics.get(id)?.forEach((listener) => listener())
  }

  /** Subscribes to the engine's events. `onEvent` runs before any component is notified of the event. */
  function connect(onEvent: (event: NavigationEvent, hasChanged: boolean) => void): Unsubscribe {
    let { root } = engine.state
    return engine.bus.subscribe((event) => {
      const hasChanged = root !== engine.state.root
      onEvent(event, hasChanged)
      if (hasChanged) {
        const { updated } = diffTrees(root, engine.state.root)
        root = engine.state.root
        for (const { node } of updated) notify(node.id)
        notify(WHOLE_TREE)
      }
      if (event.type === 'shown' || event.type === 'covered' || event.type === 'finished') notify(event.id)
    })
  }

  /** Makes the view render though nothing has changed. */
  function touch(): void {
    count++
    notify(WHOLE_TREE)
  }

  return { version, subscribe, notify, connect, touch }
}
