import type { Start, Step } from './format.ts'
import type { Shown } from './whole/assertion.ts'

/**
 * How a step went. `path` is the active path once the app has settled, or right after the step if the app has gone on
 * to later ones. `errors` are the page errors since the step before.
 */
export interface StepResult {
  /** `queued`: a guard is asking the user, whom a later step may answer for. */
  status: 'applied' | 'blocked' | 'rejected' | 'queued'
  reason?: string | undefined
  path: string
  errors: string[]
  /** The requests since the step before that the recording has no answer to. */
  unanswered?: string[] | undefined
  /** What the replay could not do as the tester did, in words. */
  gaps?: string[] | undefined
  /** What a step of a whole recording should have led to and has not, in words. */
  missed?: string | undefined
  /** For a step of a whole recording: the commands that it led to, and the address that the page then had. */
  ledTo?: Step[] | undefined
  url?: string | undefined
  /** Whether the app loaded a new page on the way. */
  loads?: boolean | undefined
  /** For an assertion. */
  shown?: Shown | undefined
}

/** The app that a recording is replayed on. `upcoming` are the steps that follow, which the app may issue by itself. */
export interface ReplayTarget {
  /** The first of `steps` that the app could never run, such as one with an unknown route. Changes nothing. */
  check(steps: Step[]): Promise<{ index: number; reason: string } | undefined>
  begin(start: Start, upcoming: Step[]): Promise<StepResult>
  run(step: Step, upcoming: Step[]): Promise<StepResult>
  /** Lets the app settle, and hands it back to its user. */
  end(): Promise<StepResult>
}
