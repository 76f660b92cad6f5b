import { nextTask, now } from '../../bridge/clock.ts'
import { safely } from '../page/safely.ts'
import type { ReplayClock } from '../whole-replayer/clock.ts'

/** Something that the server sent, and that the page has not received yet. */
export interface Delivery {
  /** When it arrived, by the recording's clock. */
  time: number
  /** The page's timers that are due before this time fire first, as they did while the page waited for the server. */
  readyAt: number
  /** Whether the server sent it without a request: a message, or a later chunk of a body. */
  isPush: boolean
  /**
   * Describes a message that the app sent before this delivery in the recording, but has not sent in the replay. `skip`
   * stops waiting for that message.
   */
  awaited?: () => { text: string; skip: () => void } | undefined
  deliver(): void
}

/** After this many milliseconds of firing timers early, the timers of animations are left to the browser. */
export const ANIMATION_BUDGET = 1_500

/** Delivers to the page what the server sent, in the recorded order, and never before the step that it followed. */
export class Deliveries {
  /**
   * How far deliveries may go, by the recording's clock. A push waits until its step has run, and an answer waits until
   * the app has made the request.
   */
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

  /** Queues a delivery. Returns a function that cancels it. */
  add(delivery: Delivery): () => void {
    this.#waiting.add(delivery)
    this.release()
    return () => void this.#waiting.delete(delivery)
  }

  /** Delivers everything that is due, each delivery in its own task. */
  release(): void {
    if (!this.isRunning && this.#next) void this.#run()
  }

  /** Delivers the waiting answers before their time. Use this when the page has not reached the expected state. */
  releaseEarly(): void {
    for (const one of this.#waiting) if (!one.isPush && one.time < Infinity) Object.assign(one, { time: 0, readyAt: 0 })
    this.release()
  }

  /** The messages that the app must send before the pushes that are due can be delivered. */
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
        // A test that performs the steps itself gets all answers at once, whatever their recorded time.
        clock.moveTo(next.isPush || this.answersUntil < Infinity ? next.time : next.readyAt)
        safely(() => next.deliver())
      }
    }
    this.isRunning = false
  }
}
