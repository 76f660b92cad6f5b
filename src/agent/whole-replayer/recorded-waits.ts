import { nextTask, now, pause } from '../../bridge/clock.ts'
import { describeRequest } from '../../recording/whole/parts.ts'
import { ANIMATION_BUDGET } from '../network/deliveries.ts'
import type { RecordedNetwork } from '../network/recorded-network.ts'
import { until } from '../navigation-replayer/activity.ts'
import type { ReplayClock } from './clock.ts'

/** What `RecordedWaits` needs to know of the page. */
export interface Page {
  /** Whether a request or a script is loading. No time may be skipped while that is true. */
  isLoading(): boolean
  settle(): Promise<void>
  sawGap(text: string): void
}

/** The most that one of the tester's waits may take in a replay. */
export const LONGEST_WAIT = 20_000
/** How many milliseconds an idle page gets to send a message that a recorded server message replies to. */
const MESSAGE_PATIENCE = 1_000
/**
 * Against the live server, an answer that came within this many milliseconds of a step belongs to that step. The replay
 * waits for it as for any pending request.
 */
const OWN_ANSWER = 1_000

/** In milliseconds. A shorter pause does not count as waiting for something. */
const NOTICEABLE = 250
/** In milliseconds. A shorter animation is only decoration, and a longer animation may be a countdown. */
const LONG_ANIMATION = 1_000
/** On a busy machine, a video or an animation may start this many milliseconds later than it did for the tester. */
const LATE_START = 1_000

/** For each video, sound and long animation that will end, returns a function that gives its remaining milliseconds. */
function playingNow(): (() => number)[] {
  const media = [...document.querySelectorAll<HTMLMediaElement>('video, audio')].filter(({ loop }) => !loop)
  const animations = document.getAnimations().filter(({ effect }) => {
    const end = Number(effect?.getComputedTiming().endTime)
    return end > LONG_ANIMATION && end < Infinity
  })
  return [
    ...media.map((one) => () => {
      const plays = one.isConnected && !one.paused && !one.ended && one.readyState > 0
      return plays ? Math.max((one.duration - one.currentTime) * 1000, 1) : 0
    }),
    ...animations.map((one) => () => {
      const left = Number(one.effect?.getComputedTiming().endTime) - Number(one.currentTime)
      return one.playState === 'running' ? Math.max(left, 1) : 0
    }),
  ]
}

/** Replays the time between two steps, during which the tester waited and the app kept running. */
export class RecordedWaits {
  /** Where the replay is in the recording's time, and when the next step was taken. */
  readonly span: { readonly from: number; readonly to: number }
  readonly #clock: ReplayClock
  readonly #network: RecordedNetwork | undefined
  readonly #answerTimes: readonly number[]
  readonly #page: Page
  /** When the current step was taken, by the recording's clock and by the real clock. */
  #step = { time: 0, takenAt: now() }

  constructor(clock: ReplayClock, network: RecordedNetwork | undefined, answerTimes: readonly number[], page: Page) {
    this.#clock = clock
    this.#network = network
    this.#answerTimes = answerTimes
    this.#page = page
    this.span = {
      get from() {
        return clock.position
      },
      get to() {
        return clock.limit
      },
    }
  }

  beginStep(time: number, next: number): void {
    this.#step = { time, takenAt: now() }
    this.setSpan(time, next)
    // Set the position to the step's time, even if earlier answers have moved the clock past that time.
    this.#clock.position = time
    this.#clock.moveTo(time)
  }

  setSpan(from: number, to: number): void {
    this.#clock.limit = to
    if (!this.#network) return
    this.#network.span = { from, to }
    this.#network.deliveries.answersUntil = to
  }

  /**
   * Moves the clock to `time`, and holds later answers. During typing, each answer then waits for its recorded time.
   */
  holdAt(time: number): void {
    this.#clock.moveTo(time)
    if (this.#network) this.#network.deliveries.answersUntil = time
  }

  /** Delivers everything that the server had sent by `time`. */
  release(time = this.#clock.limit): void {
    const { deliveries } = this.#network ?? {}
    if (!deliveries) return
    deliveries.answersUntil = time
    deliveries.pushesUntil = Math.max(deliveries.pushesUntil, time)
    deliveries.release()
  }

  /**
   * Returns the real milliseconds that remain until as much time has passed since the step as had passed at `time` in
   * the recording.
   */
  realTimeUntil(time: number): number {
    return time - this.#step.time - (now() - this.#step.takenAt)
  }

  /** Fires the timers that were due by `time`, with the answers and messages between them. */
  async skipTo(time: number): Promise<void> {
    if (!this.#network) return pause(Math.min(this.realTimeUntil(time), LONGEST_WAIT))
    const [clock, began] = [this.#clock, now()]
    while (clock.nextDue <= time) {
      await until(() => !this.#page.isLoading())
      if (now() - began > ANIMATION_BUDGET) clock.passOverAnimations(time)
      if (now() - began > LONGEST_WAIT)
        return this.#page.sawGap('All that the timers of the app did while the tester waited.')
      if (clock.nextDue <= time) clock.fireNext()
      // Wait for two tasks: the first renders the timer's change, and in the second an effect may set the next timer.
      await nextTask().then(nextTask)
      if (clock.nextDue > time) await this.#page.settle()
    }
  }

  /** Brings the page to its state at the tester's next step, and reports a gap for whatever did not happen. */
  async catchUp(patience: number, time = this.#clock.limit): Promise<void> {
    const network = this.#network
    if (!network) return this.#waitAsTesterDid(time)
    if (time < Infinity) await this.skipTo(time).then(() => this.outlastPlayback(time))
    // Code that measures time in animation frames needs a frame to see that the time has passed.
    if (time < Infinity && this.realTimeUntil(time) > NOTICEABLE) {
      this.#clock.moveTo(time)
      await this.#page.settle()
    }
    const { deliveries, book } = network
    while (deliveries.awaited.length > 0) {
      await until(() => deliveries.awaited.length === 0, now() + Math.min(patience, MESSAGE_PATIENCE))
      for (const { text, skip } of deliveries.awaited) {
        this.#page.sawGap(text)
        skip()
      }
      deliveries.release()
      await this.#page.settle()
    }
    const owed = () => (time < Infinity ? (book?.owed({ from: this.#step.time, to: time }) ?? []) : [])
    if (owed().length === 0) return
    // A worker or an animation may schedule a poll, and neither can be sped up.
    await until(() => owed().length === 0, now() + Math.min(this.realTimeUntil(time) + OWN_ANSWER, patience))
    await this.#page.settle()
    for (const answer of owed())
      this.#page.sawGap(`The app asked again for ${describeRequest(answer)}, and got a new answer.`)
  }

  /**
   * Waits in real time, as long as the tester did, while media or an animation plays, since these cannot be sped up.
   */
  async outlastPlayback(time: number, isEnough = () => false): Promise<void> {
    const playing = playingNow()
    const isAwaited = (left: number, wait: number) => left > 0 && (wait > 0 || left - wait < LATE_START)
    const hasWaited = time - this.#step.time > LONG_ANIMATION
    const isOver = () => {
      const wait = this.realTimeUntil(time)
      return isEnough() || (wait <= 0 && !hasWaited) || !playing.some((left) => isAwaited(left(), wait))
    }
    if (isOver()) return
    if (!(await until(isOver, now() + LONGEST_WAIT)))
      this.#page.sawGap(`A wait of more than ${LONGEST_WAIT / 1000} s while a video or an animation played.`)
    await this.#page.settle()
  }

  /** A live server takes its own time, so the wait for it cannot be skipped. */
  async #waitAsTesterDid(time: number): Promise<void> {
    const isAwaited = (one: number) => one > this.#step.time + OWN_ANSWER && one <= time && time < Infinity
    if (!this.#answerTimes.some(isAwaited)) return
    if (this.realTimeUntil(time) > LONGEST_WAIT)
      this.#page.sawGap(`A wait of more than ${LONGEST_WAIT / 1000} s for the server.`)
    await this.skipTo(time)
    await this.#page.settle()
  }
}
