import type { CommandMethods } from './commands/command-methods.ts'
import type { Dependency } from './declarations/dependency.ts'
import type { NavigationEvent, Unsubscribe } from './commands/events.ts'
import type { LeaveGuard } from './declarations/guard.ts'
import type { Message } from './declarations/message.ts'
import type { AnyRoute, CoordinatorOf } from './routes/route.ts'
import type { NavigationNode, Opened, Params } from './tree/tree.ts'

/** The running object for one node of the tree. Everything registered on a coordinator is removed when it finishes. */
export interface Coordinator<P = Params, Model = unknown, Result = unknown, Received = unknown> extends CommandMethods<
  P,
  Result
> {
  readonly id: number
  readonly route: string
  /** Route names from the root: `app/main/shop/product`. */
  readonly path: string
  /** The current node. After the coordinator has finished, this is the last node that it had. */
  readonly node: NavigationNode
  readonly params: P
  /** What `start` returned. Undefined while `start` runs, and if it threw. */
  readonly model: Model
  /** Set if `start` threw. */
  readonly failure: { readonly error: unknown } | undefined
  /** How the node was opened. For a modal, `node.as` gives the kind of modal. */
  readonly opened: Opened
  /** Aborts when the coordinator finishes. */
  readonly signal: AbortSignal
  /** Whether the node is on screen, with no modal over it. A container is shown while a node inside it is shown. */
  readonly isShown: boolean
  readonly isFinished: boolean
  /** The coordinator that contains or presents this node. Undefined for the root, and after this node has finished. */
  readonly parent: Coordinator | undefined
  /** The coordinator that this node was pushed on, or presented by. */
  readonly previous: Coordinator | undefined

  /** Returns the nearest coordinator of `route`, searching this coordinator and then its ancestors. */
  ancestor<R extends AnyRoute>(route: R): CoordinatorOf<R> | undefined

  /** Provides a value to this coordinator and its descendants. */
  provide<Value>(dependency: Dependency<Value>, value: NoInfer<Value>): void
  /** The nearest value provided for `dependency`. Throws if there is none. */
  get<Value>(dependency: Dependency<Value>): Value

  /** Handles a message from a descendant. A handled message is not passed further up. */
  on<Payload>(message: Message<Payload>, handler: (payload: NoInfer<Payload>) => unknown): Unsubscribe
  /** Receives the value that `popTo` or `dismissTo` passes to this node. Runs before the node is shown. */
  onReceive(handler: (value: Received) => unknown): Unsubscribe
  /** Runs each time that this node comes to the front, including the first time. */
  onShown(handler: () => unknown): Unsubscribe
  /** Runs when this node leaves the front but keeps running. */
  onCovered(handler: () => unknown): Unsubscribe
  /** Runs after `setParams`. */
  onParams(handler: (params: P) => unknown): Unsubscribe
  /**
   * Runs when this node's tab is selected again. Return true to stop the tab from popping, for example after scrolling
   * to the top.
   */
  onReselect(handler: () => boolean): Unsubscribe
  /** Registers a guard that is asked before any command that would finish this node. */
  guardLeave(guard: LeaveGuard): Unsubscribe
  /** Listens to the navigator's events. */
  subscribe(listener: (event: NavigationEvent) => unknown): Unsubscribe

  /** Tells the leak check that `object` should not outlive this node. Holds it weakly, and returns it. */
  watch<Watched extends object>(object: Watched, name?: string): Watched
}
