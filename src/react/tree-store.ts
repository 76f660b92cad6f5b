import { diffTrees } from '../core/diff.ts'
import type { NavigationEvent, Unsubscribe } from '../core/events.ts'
import type { Engine } from '../core/runtime/engine.ts'
import type { NavigationState } from '../core/tree.ts'

/** The topic of every change to the tree. No node has this id. */
export const WHOLE_TREE = 0

/** Tells each component of the changes to its own node, so that a command costs nothing for the rest. */
export class TreeStore {
  readonly #engine: Engine
  readonly #listeners = new Map<number, Set<() => void>>()
  #counted: NavigationState | undefined
  #version = 0

  constructor(engine: Engine) {
    this.#engine = engine
  }

  /** A number that is new for each state of the tree. */
  readonly version = (): number => {
    if (this.#counted !== this.#engine.state) this.#version++
    this.#counted = this.#engine.state
    return this.#version
  }

  subscribe(id: number, listener: () => void): Unsubscribe {
    const listeners = this.#listeners.get(id) ?? new Set()
    this.#listeners.set(id, listeners.add(listener))
    return () => {
      if (listeners.delete(listener) && !listeners.size) this.#listeners.delete(id)
    }
  }

  notify(id: number): void {
    this.#listeners.get(id)?.forEach((listener) => listener())
  }

  /** `onEvent` runs before any component hears of the event. */
  connect(onEvent: (event: NavigationEvent, hasChanged: boolean) => void): Unsubscribe {
    const engine = this.#engine
    let { root } = engine.state
    return engine.bus.subscribe((event) => {
      const hasChanged = root !== engine.state.root
      onEvent(event, hasChanged)
      if (hasChanged) {
        for (const { node } of diffTrees(root, (root = engine.state.root)).updated) this.notify(node.id)
        this.notify(WHOLE_TREE)
      }
      if (event.type === 'shown' || event.type === 'covered' || event.type === 'finished') this.notify(event.id)
    })
  }

  /** Makes the view render though nothing has changed. */
  touch(): void {
    this.#version++
    this.notify(WHOLE_TREE)
  }
}
