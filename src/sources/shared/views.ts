import type { SourceEvent } from '../../agent/source.ts'

/** What stands where a route's screen should: a `<Suspense>` fallback, an error boundary, or nothing of the route. */
export type Obstacle = 'fallback' | 'error' | 'absent'

/** Remembers, weakly, what is mounted under each node, and hands it to the leak watcher once it should go. */
export interface Unmounts {
  /** Whether any route has been recognised on the page. */
  readonly hasSeenRoute: boolean
  /** Call before the agent hears that they have finished, or it would take them for collected. */
  finish(nodes: readonly { key: string; id: number }[]): void
  /** Takes in what is mounted now. */
  look(nodes: RunningNodes): void
  stop?(): void
}

export interface RunningNodes {
  readonly rootId: number
  /** The node in front of all others. */
  readonly frontId: number
  idOf(key: string): number | undefined
}

/** What a router has put on the page. Nodes are named by their keys. */
export interface Views {
  isRendered(): boolean
  /** A number that stays the same for as long as nothing is rendered. */
  renderCount?(): number | undefined
  watchUnmounts(emit: (event: SourceEvent) => void): Unmounts
  /** Whether a fallback shows in any of these nodes or in the place of routes, as while their code is being fetched. */
  isSuspended(keys: readonly string[]): boolean
  /** With no key, for a page on which no screen matches. */
  obstacleAt(key: string | undefined): Obstacle | undefined
  /** The outermost elements of a node, or with no key those of the whole router. */
  elementsOf(key: string | undefined): Element[]
  componentOf(key: string): object | undefined
  /** The instance of the router's own component around a node's content. */
  instanceAt?(key: string): object | undefined
  /** Has the framework let go of what it keeps of unmounted components. */
  flush(): void | Promise<void>
}
