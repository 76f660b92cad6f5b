import type { Command } from '../commands/command.ts'
import type { Cause, FinalOutcome } from '../commands/events.ts'
import type { Redirect, GuardDecision } from '../declarations/guard.ts'
import type { Rejection } from '../commands/rejection.ts'
import type { LiveCoordinator } from './live-coordinator.ts'

/** What a guard said, or threw. */
export type Answer = GuardDecision | { readonly error: unknown }

/** What blocked a command: a guard of either kind that did not say yes, or an enter guard's redirect. */
export type Blocker = 'leave' | 'enter' | 'redirect'

/** What only the package itself gives with a command. */
export type JobOptions = Pick<Job, 'answer' | 'detours' | 'onBlocked'>

/** A command on its way from being issued to its outcome. */
export interface Job {
  readonly id: number
  command: Command
  readonly from: LiveCoordinator | undefined
  readonly cause: Cause
  /** Resolves an `ask`. It passes to the node that the command opens. */
  answer?: (result: unknown) => void
  /** Runs before it ends as blocked. */
  readonly onBlocked?: (by: Blocker) => void
  /** Set once it has ended. */
  outcome?: FinalOutcome
  settle?: (outcome: FinalOutcome) => void
  /** Ends it when its turn comes, without running it. */
  doom?: Rejection
  /** What each guard has said. A command is decided again after an async guard, and no guard is asked twice. */
  verdicts?: Map<unknown, Answer>
  redirects?: Redirect[]
  /** Aborts the signal that its guards were given. */
  controller?: AbortController
  /** It, or a command in it, has `force`. That holds for its redirects too. */
  isForced?: boolean
  /** It acts from the active node and not from its issuer. Its event names no issuer, so that a replay does the same. */
  actsFromFront?: boolean
  /** For a command that is resumed, the routes that it has been redirected to. It is not sent to one of those again. */
  readonly detours?: readonly string[]
}
