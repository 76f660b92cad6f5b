import type { Start, Step } from './format.ts'
import type { Shown } from './whole/assertion.ts'

/**
 * The result of one replayed step. `path` is the active path once the app has settled, or right after the step if the
 * app has already run later steps. `errors` are the page errors since the previous step.
 */
export interface StepResult {
  /** `queued` means that a guard is waiting for the user's answer, which a later step may give. */
  status: 'applied' | 'blocked' | 'rejected' | 'queued'
  reason?: string | undefined
  path: string
  errors: string[]
  /** The requests since the previous step for which the recording has no answer. */
  unanswered?: string[] | undefined
  /** Describes what the replay could not do in the same way as the tester. */
  gaps?: string[] | undefined
  /** For a step of a whole recording: describes the recorded outcome that did not happen. */
  missed?: string | undefined
  /** For a step of a whole recording: the commands that the step caused, and the page's address afterwards. */
  ledTo?: Step[] | undefined
  url?: string | undefined
  /** Whether the app loaded a new page during the step. */
  loads?: boolean | undefined
  /** For an assertion: the text that the page showed. */
  shown?: Shown | undefined
}

/** The app that a recording is replayed on. `upcoming` are the steps that follow, which the app may issue by itself. */
export interface ReplayTarget {
  /** Returns the first step that the app could never run, such as a step with an unknown route. Changes nothing. */
  check(steps: Step[]): Promise<{ index: number; reason: string } | undefined>
  begin(start: Start, upcoming: Step[]): Promise<StepResult>
  run(step: Step, upcoming: Step[]): Promise<StepResult>
  /** Waits for the app to settle, and returns control to the user. */
  end(): Promise<StepResult>
}
