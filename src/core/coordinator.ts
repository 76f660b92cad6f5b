import type { CommandMethods } from './commands/command-methods.ts'
import type { Dependency } from './declarations/dependency.ts'
import type { NavigationEvent, Unsubscribe } from './commands/events.ts'
import type { LeaveGuard } from './declarations/guard.ts'
import type { Message } from './declarations/message.ts'
import type { AnyRoute, CoordinatorOf } from './routes/route.ts'
import type { NavigationNode, Opened, Params } from './tree/tree.ts'

/** The live object of one node. All that is registered on it ends when it finishes. */
export interface Coordinator<P = Params, Model = unknown, Result = unknown, Received = unknown> extends CommandMethods<
  P,
  Result
> {
  readonly id: number
  readonly route: string
  /** Route names from the root: `app/main/shop/product`. */
  readonly path: string
  /** Its node as it is now, or as it was when it finished. */
  readonly node: NavigationNode
  readonly params: P
  /** What `start` returned. Undefined while `start` runs, and if it threw. */
  readonly model: Model
  /** Set if `start` threw. */
  readonly failure: { readonly error: unknown } | undefined
  /** How it was opened. For a modal, `node.as` has the kind. */
  readonly opened: Opened
  /** Aborts when it finishes. */
  readonly signal: AbortSignal
  /** Whether it is on screen, with no modal over it. A container is shown while something inside it is. */
  readonly isShown: boolean
  readonly isFinished: boolean
  /** Its container, or the node that presents it. Undefined at the root, and once it has finished. */
  readonly parent: Coordinator | undefined
  /** What this was pushed on, or presented by. */
  readonly previous: Coordinator | undefined

  /** The nearest coordinator of `route`, from this one up. */
  ancestor<R extends AnyRoute>(route: R): CoordinatorOf<R> | undefined

  /** Provides a value to this coordinator and those below it. */
  provide<Value>(dependency: Dependency<Value>, value: NoInfer<Value>): void
  /** The nearest value provided for `dependency`. Throws if there is none. */
  get<Value>(dependency: Dependency<Value>): Value

  /** Handles a message from below. The message goes no further up. */
  on<Payload>(message: Message<Payload>, handler: (payload: NoInfer<Payload>) => unknown): Unsubscribe
  /** Gets what `popTo` or `dismissTo` hands back, before this node is shown. */
  onReceive(handler: (value: Received) => unknown): Unsubscribe
  /** Runs when this node comes to the front, the first time too. */
  onShown(handler: () => unknown): Unsubscribe
  /** Runs when this node leaves the front but keeps running. */
  onCovered(handler: () => unknown): Unsubscribe
  /** Runs after `setParams`. */
  onParams(handler: (params: P) => unknown): Unsubscribe
  /** Runs when its tab is selected again. Return true, after scrolling to the top for one, to keep the tab from popping. */
  onReselect(handler: () => boolean): Unsubscribe
  /** Is asked before any command that would finish this node. */
  guardLeave(guard: LeaveGuard): Unsubscribe
  /** Listens to the navigator's events. */
  subscribe(listener: (event: NavigationEvent) => unknown): Unsubscribe

  /** Tells the leak check that `object` should not outlive this node. Holds it weakly, and returns it. */
  watch<Watched extends object>(object: Watched, name?: string): Watched
}
