import type { Command } from '../commands/command.ts'
import type { Cause, FinalOutcome } from '../commands/events.ts'
import type { Redirect, GuardDecision } from '../declarations/guard.ts'
import type { Rejection } from '../commands/rejection.ts'
import type { LiveCoordinator } from './live-coordinator.ts'

/** A guard's decision, or the error that the guard threw. */
export type GuardResult = GuardDecision | { readonly error: unknown }

/** What blocked a command: a leave or enter guard that did not allow it, or an enter guard's redirect. */
export type Blocker = 'leave' | 'enter' | 'redirect'

/** Internal options of a command, which only Navscope's own code passes. */
export type JobOptions = Pick<Job, 'answer' | 'detours' | 'onBlocked'>

/** The state of a command from when it is issued until it has an outcome. */
export interface Job {
  readonly id: number
  command: Command
  readonly from: LiveCoordinator | undefined
  readonly cause: Cause
  /**
   * Resolves the promise of an `ask`. If the command is applied, this is called when the opened node or the asker
   * finishes.
   */
  answer?: (result: unknown) => void
  /** Runs before the command ends as blocked. */
  readonly onBlocked?: (by: Blocker) => void
  /** Set once the command has ended. */
  outcome?: FinalOutcome
  settle?: (outcome: FinalOutcome) => void
  /** If set, the command is not run. It ends with this rejection when its turn in the queue comes. */
  doom?: Rejection
  /**
   * Each guard's answer, by `Gate.key`. A command is decided again after an async guard answers, and this cache ensures
   * that no guard is asked twice.
   */
  verdicts?: Map<unknown, GuardResult>
  redirects?: Redirect[]
  /** Aborts the signal that the command's guards received. */
  controller?: AbortController
  /** Whether the command, or a command nested in it, has `force`. The command's redirects are then forced too. */
  isForced?: boolean
  /**
   * Whether the command acts from the active node instead of its issuer. Its event then names no issuer, so that a
   * replay also acts from the active node.
   */
  actsFromFront?: boolean
  /**
   * For a resumed command, the routes that it was already redirected to. A second redirect to one of these routes
   * blocks the command.
   */
  readonly detours?: readonly string[]
}
