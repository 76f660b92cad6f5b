import type { Command } from '../commands/command.ts'
import type { Dependency } from './dependency.ts'
import type { Cause } from '../commands/events.ts'
import type { Target } from '../routes/route.ts'
import type { Params } from '../tree/tree.ts'

/** What every guard is told. */
export interface GuardContext {
  /** The command that is being decided. Absent for the first screens, which no command opens. */
  readonly command?: Command
  readonly cause: Cause
  /** Aborts if the command goes stale while the guard is deciding. */
  readonly signal: AbortSignal
}

/** What an enter guard is told. `get` reads what the root and the flows already running provide. */
export interface EnterContext<P = Params> extends GuardContext {
  readonly params: P
  readonly get: <Value>(dependency: Dependency<Value>) => Value
}

/** Sends the user elsewhere. With `resume`, the blocked command is tried again when that node finishes. */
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
