import type { Command } from './command.ts'
import type { RejectionCode } from './rejection.ts'
import type { NavigationState } from '../tree/tree.ts'

/** Who issued a command. If another command led to this command, `parent` is that command's `commandId`. */
export interface Cause {
  readonly by: 'user' | 'history' | 'app' | 'panel' | 'replay'
  readonly parent?: number
}

/**
 * How a command ended. An applied command has a `reason` if it had nothing to do, or could do only part of its work.
 */
export type FinalOutcome =
  | { readonly status: 'applied'; readonly reason?: string; readonly code?: undefined }
  | { readonly status: 'blocked'; readonly reason: string; readonly code?: undefined }
  | { readonly status: 'rejected'; readonly reason: string; readonly code: RejectionCode }

/**
 * What a command method returns. While a command waits for another command or for a guard, its status is `queued`, and
 * `settled` later resolves with the final outcome.
 */
export type Outcome =
  | (FinalOutcome & { readonly settled?: undefined })
  | {
      readonly status: 'queued'
      readonly settled: Promise<FinalOutcome>
      readonly reason?: undefined
      readonly code?: undefined
    }

interface AboutCommand {
  readonly commandId: number
  readonly command: Command
  readonly cause: Cause
}

/** A command has ended, with any status. The events for the change that the command made come after this event. */
export type CommandEvent = AboutCommand &
  FinalOutcome & {
    readonly type: 'command'
    /** The coordinator that issued the command. Absent if the navigator issued it. */
    readonly from?: { readonly id: number; readonly path: string }
    /** False if the command holds a function, a class instance or a cycle. */
    readonly replayable: boolean
    /** The tree after the command. */
    readonly state: NavigationState
  }

/** A command has begun to wait for an async guard. Its `command` event comes when it ends. */
export interface WaitingEvent extends AboutCommand {
  readonly type: 'waiting'
}

/** A node entered or left the tree, or was shown or covered. `commandId` is 0 if no command was running. */
export interface LifecycleEvent {
  readonly type: 'started' | 'finished' | 'shown' | 'covered'
  readonly id: number
  readonly route: string
  readonly path: string
  readonly commandId: number
}

/** The app's own code threw. `during` names that code, for example `start of "product"`. */
export interface FailureEvent {
  readonly type: 'error'
  readonly error: unknown
  readonly during: string
  readonly commandId: number
}

/** Any event on the event bus. */
export type NavigationEvent = CommandEvent | WaitingEvent | LifecycleEvent | FailureEvent

/** Undoes a registration. */
export type Unsubscribe = () => void
