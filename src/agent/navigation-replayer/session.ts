import { now } from '../../bridge/clock.ts'
import type { Step } from '../../recording/format.ts'
import type { StepResult } from '../../recording/replay-target.ts'
import { undoAll } from '../../core/patch.ts'
import { listen } from '../page/listen.ts'
import type { Source } from '../source.ts'
import { Activity, until } from './activity.ts'
import type { AmbientTimers } from './ambient-timers.ts'
import { replacePrompts } from '../page/user-input.ts'

const MAX_ERRORS = 10
/** In milliseconds: how much later than in the recording an error may occur, and the longest wait for an error. */
const [LEEWAY, LONGEST_WAIT] = [250, 15_000]

/** The changes to the page during a replay: a session watches requests and timers, and answers prompts. */
export class ReplaySession {
  readonly #source: Source
  readonly errors: string[] = []
  readonly #activity: Activity
  readonly close: () => void

  constructor(source: Source, ambient: AmbientTimers | undefined, onLeaving: () => void) {
    this.#activity = new Activity(ambient)
    this.#source = source
    // With no recorded answer, a prompt is accepted, as by a user who wants to go on.
    const restorePrompts = replacePrompts((name) => (name === 'confirm' ? true : null))
    this.close = undoAll(this.#activity.stop, restorePrompts, listen(globalThis, { pagehide: onLeaving }))
  }

  /** Sets the recording's clock to `from`. The `upcoming` steps show how long the user then waited. */
  setClock(from: number | undefined, upcoming: readonly Step[]): void {
    const to = from === undefined ? undefined : upcoming.find((step) => step.cause !== 'app')?.time
    this.#activity.span = { from: from ?? 0, to: to ?? Infinity }
  }

  addError(message: string): void {
    if (this.errors.length < MAX_ERRORS && !this.errors.includes(message)) this.errors.push(message)
  }

  takeErrors(): string[] {
    return this.errors.splice(0)
  }

  async settle(): Promise<void> {
    const [source, activity] = [this.#source, this.#activity]
    const isMoving = () => !!source.history?.isBusy && !source.isBusy()
    // If the user's next action came at the same instant, the user did not wait for any request.
    const isFetching = () => activity.requests > 0 && activity.span.to !== activity.span.from
    await activity.settle(() => isFetching() || activity.hasTimersDue || !!source.isLoading?.() || isMoving())
  }

  /** Waits for the step's recorded error, for as long as the error took to occur in the recording. */
  async awaitError({ errors, time = 0, errorTime }: Step): Promise<Partial<StepResult>> {
    if (!errors || errorTime === undefined) return {}
    const delay = errorTime - time
    const hasCome = await until(() => this.errors.length > 0, now() + Math.min(delay + LEEWAY, LONGEST_WAIT))
    const gaps =
      hasCome || delay < LONGEST_WAIT ? undefined : [`A wait of more than ${LONGEST_WAIT / 1000} s for the error.`]
    return { errors: this.takeErrors(), gaps }
  }

  /** Like `settle`, but also waits for the timers that the user did not wait for. */
  async outwait(): Promise<void> {
    const { span } = this.#activity
    this.#activity.span = { ...span, to: Infinity }
    await this.settle()
    this.#activity.span = span
  }
}
