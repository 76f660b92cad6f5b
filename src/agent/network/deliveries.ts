import { nextTask, now } from '../../bridge/clock.ts'
import { safely } from '../page/safely.ts'
import type { ReplayClock } from '../whole-replayer/clock.ts'

/** Something that the server sent, and that the page has still to get. */
export interface Delivery {
  /** When it came, by the recording's clock. */
  time: number
  /** The page's timers that are due before this fire first, as they did while the server took its time. */
  readyAt: number
  /** Whether the server sent it unasked: a message, or a later part of a body. */
  isPush: boolean
  /** The message that the app sent before it and has not sent again, in words. `skip` gives that up. */
  awaited?: () => { text: string; skip: () => void } | undefined
  deliver(): void
}

/** After so many milliseconds of firing timers, the frames of animations are left to the browser. */
export const ANIMATION_BUDGET = 1_500

/** Gives the page what the server sent, in the recorded order, and each no earlier than the step after which it came. */
export class Deliveries {
  /** By the recording's clock. A push waits until its step has been taken, and an answer until it has been asked for. */
  answersUntil = Infinity
  pushesUntil = -Infinity
  isRunning = false
  readonly #clock: ReplayClock
  readonly #waiting = new Set<Delivery>()

  constructor(clock: ReplayClock) {
    this.#clock = clock
  }

  /** How many requests wait for a later step, as they did when they were recorded. */
  get held(): number {
    return [...this.#waiting].filter((one) => !one.isPush && !this.#isDue(one)).length
  }

  /** Returns the function that gives it up. */
  add(delivery: Delivery): () => void {
    this.#waiting.add(delivery)
    this.release()
    return () => void this.#waiting.delete(delivery)
  }

  /** Gives all that is due, each in a task of its own. */
  release(): void {
    if (!this.isRunning && this.#next) void this.#run()
  }

  /** For a page that waits in vain for something else. */
  releaseEarly(): void {
    for (const one of this.#waiting) if (!one.isPush && one.time < Infinity) Object.assign(one, { time: 0, readyAt: 0 })
    this.release()
  }

  /** What keeps the pushes that are due from being given. */
  get awaited() {
    return [...this.#waiting].flatMap((one) => (this.#isDue(one) && one.awaited?.()) || [])
  }

  #isDue({ time, isPush }: Delivery): boolean {
    return time < Infinity && time <= (isPush ? this.pushesUntil : this.answersUntil)
  }

  get #next(): Delivery | undefined {
    const due = [...this.#waiting].filter((one) => this.#isDue(one) && !one.awaited?.())
    return due.sort((a, b) => a.time - b.time)[0]
  }

  async #run(): Promise<void> {
    const [clock, began] = [this.#clock, now()]
    this.isRunning = true
    for (await nextTask(); this.#next; await nextTask()) {
      const next = this.#next
      if (now() - began > ANIMATION_BUDGET) clock.passOverAnimations(next.readyAt)
      if (clock.nextDue < Math.min(next.readyAt, clock.limit)) clock.fireNext()
      else {
        this.#waiting.delete(next)
        // A test that takes the steps itself gets all answers at once, whenever they came.
        clock.moveTo(next.isPush || this.answersUntil < Infinity ? next.time : next.readyAt)
        safely(() => next.deliver())
      }
    }
    this.isRunning = false
  }
}
