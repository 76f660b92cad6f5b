import type { Step } from '../../recording/format.ts'
import { nextFrame, now, pause } from '../../bridge/clock.ts'
import type { Source } from '../source.ts'
import { Activity } from './activity.ts'
import type { AmbientTimers } from './ambient-timers.ts'
import { replacePrompts } from '../user-input.ts'

/** The longest that a step waits for the app to settle, or for a guard to answer. */
export const PATIENCE = 5_000
/** The same for a route that is known to be loading. A development server may be compiling it. */
export const LOADING_PATIENCE = 20_000
const POLL = 4
const MAX_ERRORS = 10

/** False if the time ran out first. */
export async function until(isDone: () => boolean, deadline = now() + PATIENCE): Promise<boolean> {
  while (!isDone() && now() < deadline) await pause(POLL)
  return isDone() && now() < deadline
}

/** What a replay changes in the page while it lasts: it watches requests and timers, and answers prompts. */
export class ReplaySession {
  readonly #source: Source
  readonly errors: string[] = []
  readonly #activity: Activity
  // With no recorded answer, a prompt is accepted, as by a user who wants to go on.
  readonly #restorePrompts = replacePrompts((name) => (name === 'confirm' ? true : null))
  readonly #onLeaving: () => void

  constructor(source: Source, ambient: AmbientTimers | undefined, onLeaving: () => void) {
    this.#activity = new Activity(ambient)
    this.#source = source
    this.#onLeaving = onLeaving
    globalThis.addEventListener?.('pagehide', onLeaving)
  }

  /** Sets the recording's clock to `from`. `upcoming` tell how long the user then left the app alone. */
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
    const source = this.#source
    const isIdle = () =>
      !this.#activity.isBusyBeyond(0) && !source.isLoading?.() && (!source.history?.isBusy || source.isBusy())
    const deadline = now() + PATIENCE
    await nextFrame()
    while (!isIdle()) {
      if (!(await until(isIdle, deadline))) return this.#activity.forget()
      // What has just ended may start something else, as a response does when its body is read.
      await nextFrame()
    }
  }

  /** Settles, and waits for the timers too that the user did not wait for. */
  async outwait(): Promise<void> {
    const { span } = this.#activity
    this.#activity.span = { ...span, to: Infinity }
    await this.settle()
    this.#activity.span = span
  }

  close(): void {
    this.#activity.stop()
    this.#restorePrompts()
    globalThis.removeEventListener?.('pagehide', this.#onLeaving)
  }
}
