import type { Command } from '../commands/command.ts'
import type { Dependency } from './dependency.ts'
import type { Cause } from '../commands/events.ts'
import type { Target } from '../routes/destination.ts'
import type { Params } from '../tree/tree.ts'

/** The context that every guard receives. */
export interface GuardContext {
  /** The command that is being decided. Absent for the first screens, which no command opens. */
  readonly command?: Command
  readonly cause: Cause
  /** Aborts if the command becomes stale (the user navigates elsewhere) while the guard is deciding. */
  readonly signal: AbortSignal
}

/** The context of an enter guard. `get` reads the dependencies that the root and the already running flows provide. */
export interface EnterContext<P = Params> extends GuardContext {
  readonly params: P
  readonly get: <Value>(dependency: Dependency<Value>) => Value
}

/**
 * Sends the user to another destination. With `resume`, the blocked command is tried again when the node of that
 * destination finishes.
 */
export interface Redirect {
  readonly redirect: Target
  readonly resume?: boolean
}

/** Decides whether a node may start, or take new params. */
export type EnterGuard<P = Params> = (context: EnterContext<P>) => boolean | Redirect | Promise<boolean | Redirect>

/** Decides whether a node may finish. */
export type LeaveGuard = (context: GuardContext) => boolean | Promise<boolean>

/** What a guard of either kind decides. */
export type GuardDecision = boolean | Redirect
