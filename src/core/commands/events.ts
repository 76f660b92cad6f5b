import type { Command } from './command.ts'
import type { RejectionCode } from './rejection.ts'
import type { NavigationState } from '../tree/tree.ts'

/** Who issued a command, and the `commandId` of the command that led to it, if any. */
export interface Cause {
  readonly by: 'user' | 'history' | 'app' | 'panel' | 'replay'
  readonly parent?: number
}

/** How a command ended. An applied one has a `reason` if it had nothing to do, or could do only a part. */
export type FinalOutcome =
  | { readonly status: 'applied'; readonly reason?: string; readonly code?: undefined }
  | { readonly status: 'blocked'; readonly reason: string; readonly code?: undefined }
  | { readonly status: 'rejected'; readonly reason: string; readonly code: RejectionCode }

/** What a command method returns. A command that waits for another, or for a guard, is `queued` until `settled`. */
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

/** A command has ended, whichever way. The events of the change that it made follow. */
export type CommandEvent = AboutCommand &
  FinalOutcome & {
    readonly type: 'command'
    /** The coordinator that issued it. Absent when the navigator did. */
    readonly from?: { readonly id: number; readonly path: string }
    /** False if it holds a function, a class instance or a cycle. */
    readonly replayable: boolean
    /** The tree after it. */
    readonly state: NavigationState
  }

/** A command has begun to wait for an async guard. Its `command` event comes when it ends. */
export interface WaitingEvent extends AboutCommand {
  readonly type: 'waiting'
}

/** A node entered or left the tree, or came to or left the front. `commandId` is 0 outside any command. */
export interface LifecycleEvent {
  readonly type: 'started' | 'finished' | 'shown' | 'covered'
  readonly id: number
  readonly route: string
  readonly path: string
  readonly commandId: number
}

/** The app's own code threw. `during` says which, as in `start of "product"`. */
export interface FailureEvent {
  readonly type: 'error'
  readonly error: unknown
  readonly during: string
  readonly commandId: number
}

/** All that the event bus carries. */
export type NavigationEvent = CommandEvent | WaitingEvent | LifecycleEvent | FailureEvent

/** Undoes a registration. */
export type Unsubscribe = () => void
