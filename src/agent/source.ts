import type { Cause, FinalOutcome, Outcome } from '../core/commands/events.ts'
import type { ToolingHistory } from '../core/runtime/history-layer.ts'
import type { WatchedLabel } from '../leaks/watch/watcher.ts'
import type { Loading, Trail } from '../bridge/trail.ts'
import type { Survey, WireNode, WireRoute } from '../bridge/wire.ts'

/** A node with its params as the app has them. The agent encodes them at once, and keeps no reference. */
export type SourceNode = Omit<WireNode, 'params'> & { params: Readonly<Record<string, unknown>> }

/** Nodes that are new or may have changed, parents first, and those that have finished, children first. */
export interface SourceChange {
  put: SourceNode[]
  drop: number[]
}

/** A command as the app has it. */
export type SourceCommand = { readonly type: string }

export interface GuardAnswer {
  guard: 'enter' | 'leave'
  route: string
  /** True, false, or `{ redirect: { route, params }, resume }`. */
  answer: unknown
}

/** Who issues a command: a node, or with none the source itself. `behind` counts the nodes of that path in front of it. */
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
    /** What its guards were told, where they asked the user. */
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
  /** What `loading` gives has changed. */
  | { type: 'loading' }
  | { type: 'disposed' }

/** How a replay steers a source. */
export interface Steering {
  /**
   * Is told of a command that the app issues by itself, outside any other. If it returns true, the command waits until
   * `release` is called, in a later task, with true to run it or false to drop it.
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
  /** The command types that `dispatch` can run. Every source runs `restore`, whose `tree` is what `save` gave. */
  readonly commands: readonly string[]
  readonly history: Pick<ToolingHistory, 'url' | 'entries' | 'go' | 'isBusy'> | undefined
  /** Whether its routes are only inferred from the address bar. */
  readonly isGuessing?: boolean | undefined
  /** Whether the app's navigations are seen only once the address has changed. */
  readonly isOnlyObserved?: true | undefined
  /** What the user should know of how this app is followed. */
  notice?(): string | undefined
  routes(): WireRoute[]
  /** For a source that learns of its routes as the app runs. */
  survey?(): Survey
  /** Every running node, parents first. */
  nodes(): SourceNode[]
  activePath(): string
  url(): string
  /** The params that a URL holds in its path, so that a secret among them can be redacted. */
  paramsIn(url: string): Readonly<Record<string, unknown>> | undefined
  /** Starts the events, with a `watch` for each object of the nodes already running. Returns its own undo. */
  listen(listener: (event: SourceEvent) => void, steering: Steering): () => void
  /** The id of the running node at a path. */
  nodeAt(path: string, behind: number): number | undefined
  dispatch(command: SourceCommand, cause: Cause, fromId?: number): Outcome
  /** Why a command could never run, wherever the app were. */
  faultIn(command: SourceCommand): string | undefined
  preview?(command: SourceCommand): SourceNode[] | string
  /** The tree as JSON, for the start of a recording. */
  save(): unknown
  /** The command that finishes what is running and goes to a saved tree, or with none to where the app starts. */
  commandToReset(tree: unknown): SourceCommand
  /** Drops the commands that a guard has redirected, to be tried again later. */
  cancelResumes?(): void
  /** Whether a command is waiting for a guard, which may be waiting for the user. */
  isBusy(): boolean
  /** Whether a navigation is on its way by itself, through loaders and rendering. A replay waits for that to end. */
  isLoading?(): boolean
  /** How the page came to the address that it has as the agent starts. Undefined with no page. */
  pageLoad(): Trail | undefined
  /** The navigation that is under way, if any. */
  loading?(): Loading | undefined
  /** The elements that show a node, for a source whose views do not mark them with `data-navscope-id`. */
  elementsOf?(id: number): Element[]
  /** The app's component that shows a node: a function, or a class. */
  componentOf?(id: number): object | undefined
  /** What the router keeps on purpose, such as a cache. The app is not blamed for what only these hold. */
  kept?(): object[]
  /** Has the views unmount, and let go of, all that has finished. */
  flushViews(): Promise<void>
}
