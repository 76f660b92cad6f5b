import type { Cause, FinalOutcome, Outcome } from '../core/commands/events.ts'
import type { ToolingHistory } from '../core/runtime/history-layer.ts'
import type { WatchedLabel } from '../leaks/watch/watcher.ts'
import type { Loading, Trail } from '../bridge/trail.ts'
import type { Survey, WireNode, WireRoute } from '../bridge/wire.ts'

/** A node with the app's original params. The agent encodes the params at once, and keeps no reference to them. */
export type SourceNode = Omit<WireNode, 'params'> & { params: Readonly<Record<string, unknown>> }

/** Nodes that are new or may have changed, parents first, and those that have finished, children first. */
export interface SourceChange {
  put: SourceNode[]
  drop: number[]
}

/** A command as the app created it, before encoding. */
export type SourceCommand = { readonly type: string }

export interface GuardAnswer {
  guard: 'enter' | 'leave'
  route: string
  /** True, false, or `{ redirect: { route, params }, resume }`. */
  answer: unknown
}

/**
 * The node that issued a command. A command without one comes from the source itself. `behind` is the number of nodes
 * with the same path that are in front of this node.
 */
export interface IssuingNode {
  id: number
  path: string
  behind: number
}

export type SourceCommandEvent = FinalOutcome &
  SourceChange & {
    type: 'command'
    commandId: number
    command: SourceCommand
    cause: Cause
    from?: IssuingNode | undefined
    replayable: boolean
    trail?: Trail | undefined
    /** The answers of the guards that asked the user about this command. */
    answers?: GuardAnswer[] | undefined
    /** For the cause `history`, how many entries the user moved. 0 for a page load or an edited URL. */
    delta?: number | undefined
  }

export type SourceEvent =
  | SourceCommandEvent
  /** A change that no command made, as when an app renders other screens once its user has signed in. */
  | ({ type: 'tree' } & SourceChange)
  /** The app's code threw, and the source caught it. */
  | { type: 'error'; error: unknown; during: string }
  /** An object that should not outlive a node. */
  | { type: 'watch'; id: number; object: object; label: WatchedLabel }
  /** A node's root element is about to leave the page. */
  | { type: 'unmounting'; id: number; element: object }
  /** The fiber of a React component that should not outlive a node. */
  | { type: 'component'; id: number; fiber: { type?: unknown } }
  /** The result of `Source.loading` has changed. */
  | { type: 'loading' }
  | { type: 'disposed' }

/** How a replay steers a source. */
export interface Steering {
  /**
   * Is called for a command that the app issues by itself, outside any other command. If it returns true, the command
   * waits until `release` is called in a later task, with true to run the command or false to drop it.
   */
  holds(command: SourceCommand, release: (run: boolean) => void): boolean
  /** The answer to give in place of running a guard, if any. */
  answer(guard: 'enter' | 'leave', route: string): unknown
  /** While true, effects do not reach their handlers. */
  isReplaying(): boolean
}

/** What the agent inspects: the navigator, or another router through an adapter. */
export interface Source {
  readonly name: string
  /** The command types that `dispatch` can run. Every source runs `restore`, whose `tree` is a result of `save`. */
  readonly commands: readonly string[]
  readonly history: Pick<ToolingHistory, 'url' | 'entries' | 'go' | 'isBusy'> | undefined
  /** Whether its routes are only inferred from the address bar. */
  readonly isGuessing?: boolean | undefined
  /** Whether the app's navigations are seen only once the address has changed. */
  readonly isOnlyObserved?: true | undefined
  /** Returns a message for the user about how Navscope tracks this app. */
  notice?(): string | undefined
  routes(): WireRoute[]
  /** Only a source that discovers its routes while the app runs has this method. */
  survey?(): Survey
  /** Every running node, parents first. */
  nodes(): SourceNode[]
  activePath(): string
  url(): string
  /** The params that a URL holds in its path, so that a secret among them can be redacted. */
  paramsIn(url: string): Readonly<Record<string, unknown>> | undefined
  /**
   * Starts sending events, including a `watch` event for each object of the nodes that are already running. Returns a
   * function that stops the events.
   */
  listen(listener: (event: SourceEvent) => void, steering: Steering): () => void
  /** The id of the running node at a path. */
  nodeAt(path: string, behind: number): number | undefined
  dispatch(command: SourceCommand, cause: Cause, fromId?: number): Outcome
  /** Returns the reason why a command could not run in any state of the app, or undefined if the command is valid. */
  faultIn(command: SourceCommand): string | undefined
  preview?(command: SourceCommand): SourceNode[] | string
  /** The tree as JSON, for the start of a recording. */
  save(): unknown
  /**
   * Returns the command that finishes the running nodes and goes to a saved tree. Without a tree, the command goes to
   * where the app starts.
   */
  commandToReset(tree: unknown): SourceCommand
  /** Drops the commands that a guard has redirected and that are waiting to be retried. */
  cancelResumes?(): void
  /** Whether a command is waiting for a guard, which may be waiting for the user. */
  isBusy(): boolean
  /**
   * Whether a navigation is in progress in loaders or rendering, and will end by itself. A replay waits for its end.
   */
  isLoading?(): boolean
  /** Returns how the page reached the URL that it has when the agent starts. Returns undefined if there is no page. */
  pageLoad(): Trail | undefined
  /** The navigation that is under way, if any. */
  loading?(): Loading | undefined
  /** The elements that show a node, for a source whose views do not mark them with `data-navscope-id`. */
  elementsOf?(id: number): Element[]
  /** The app's component that shows a node: a function, or a class. */
  componentOf?(id: number): object | undefined
  /** The objects that the router keeps on purpose, such as a cache. The app is not blamed for what only they retain. */
  kept?(): object[]
  /** Makes the views unmount and release all nodes that have finished. */
  flushViews(): Promise<void>
}
