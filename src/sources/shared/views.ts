import type { SourceEvent } from '../../agent/source.ts'

/**
 * What shows instead of a route's screen: a `<Suspense>` fallback, an error boundary, or no part of the route at all.
 */
export type Obstacle = 'fallback' | 'error' | 'absent'

/**
 * Keeps weak references to what is mounted under each node, and passes each object to the leak watcher once the object
 * should be garbage collected.
 */
export interface Unmounts {
  /** Whether any route has been recognised on the page. */
  readonly hasSeenRoute: boolean
  /** Call this before the agent hears that the nodes have finished, or the agent would treat them as collected. */
  finish(nodes: readonly { key: string; id: number }[]): void
  /** Records what is mounted now. */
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
  /** A number that changes whenever the framework renders. */
  renderCount?(): number | undefined
  watchUnmounts(emit: (event: SourceEvent) => void): Unmounts
  /** Whether a fallback shows inside any of these nodes or instead of the routes, for example while code loads. */
  isSuspended(keys: readonly string[]): boolean
  /** Returns what shows instead of a node's screen, if anything. Pass no key when no screen matches the URL. */
  obstacleAt(key: string | undefined): Obstacle | undefined
  /** Returns the outermost elements of a node or, if `key` is undefined, of the whole router. */
  elementsOf(key: string | undefined): Element[]
  componentOf(key: string): object | undefined
  /** The instance of the router's own component around a node's content. */
  instanceAt?(key: string): object | undefined
  /** Makes the framework release its references to unmounted components. */
  flush(): void | Promise<void>
}
