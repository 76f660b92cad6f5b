import { nextFrame, nextTask, now, pause } from '../../bridge/clock.ts'
import { patch, undoAll } from '../../core/patch.ts'
import type { AmbientTimers } from './ambient-timers.ts'

/** A longer timer is treated as polling or an expiry, and not as part of reaching the next screen. */
const SHORT_TIMER = 1_000
/** A longer chain of timers that set timers is treated as a loop, which would never let the app settle. */
const MAX_TIMER_CHAIN = 2
/** The longest that a step waits for the app to settle, or for a guard to answer. */
export const PATIENCE = 5_000
const POLL = 4

/** Polls until `isDone` returns true. Returns false if the deadline passes first. */
export async function until(isDone: () => boolean, deadline = now() + PATIENCE): Promise<boolean> {
  while (!isDone() && now() < deadline) await pause(POLL)
  return isDone() && now() < deadline
}

/** Tracks the app's pending requests and short timers. It runs only during a replay. */
export class Activity {
  /**
   * When the step ran and when the user acted next, by the recording's clock. The replay does not wait for a timer that
   * is due after this span, since the user did not wait for it either.
   */
  span: { readonly from: number; readonly to: number } = { from: 0, to: Infinity }
  readonly #requests = new Set<object>()
  /** When each timer is due, by the recording's clock. */
  readonly #timers = new Map<unknown, number>()
  readonly stop: () => void
  #chain = 0
  readonly #ambient: AmbientTimers | undefined

  constructor(ambient?: AmbientTimers) {
    this.#ambient = ambient
    this.stop = undoAll(ambient?.watch() ?? (() => {}), ...this.#watchRequests(), ...this.#watchTimers())
  }

  get requests(): number {
    return this.#requests.size
  }

  get hasTimersDue(): boolean {
    return [...this.#timers.values()].some((due) => due <= this.span.to)
  }

  /** Stops waiting for the pending requests and timers. */
  forget(): void {
    this.#requests.clear()
    this.#timers.clear()
  }

  /**
   * Waits until the page is idle. Returns false if some work, such as a long poll, outlasts the wait. Later calls do
   * not wait for that work again.
   */
  async settle(isBusy: () => boolean): Promise<boolean> {
    const deadline = now() + PATIENCE
    // Finished work may start more work, as when the app reads the body of a response, so check again after a frame.
    for (await nextFrame(); isBusy(); await nextFrame()) {
      if (await until(() => !isBusy(), deadline)) continue
      this.forget()
      return false
    }
    return true
  }

  /** Returns the function that ends the request. */
  #beginRequest(): () => void {
    const end = () => void this.#requests.delete(end)
    this.#requests.add(end)
    return end
  }

  #watchRequests(): (() => void)[] {
    const begin = () => {
      this.#ambient?.sawEffect()
      return this.#beginRequest()
    }
    // After `history.back()`, the app has not settled until the browser has moved. There may be no entry to move to.
    const onTraversal = (move: () => void) => {
      const end = this.#beginRequest()
      addEventListener('popstate', end, { once: true })
      void pause(SHORT_TIMER).then(end)
      move()
    }
    return [
      // A new promise, so that the app still gets `unhandledrejection` if it ignores a failure.
      patch(globalThis, 'fetch', (fetch, ...args) => fetch(...args).finally(begin())),
      patch(globalThis.XMLHttpRequest?.prototype, 'send', function (send, body) {
        send(body)
        if (this.readyState !== XMLHttpRequest.DONE) this.addEventListener('loadend', begin(), { once: true })
      }),
      patch(globalThis.History?.prototype, 'back', onTraversal),
      patch(globalThis.History?.prototype, 'forward', onTraversal),
    ]
  }

  #watchTimers(): (() => void)[] {
    const scope = globalThis as unknown as {
      setTimeout: (handler: unknown, delay?: number, ...args: unknown[]) => unknown
      clearTimeout: (timer: unknown) => void
    }
    return [
      patch(scope, 'setTimeout', (set, handler, delay = 0, ...args) => {
        if (typeof handler !== 'function' || delay > SHORT_TIMER) return set(handler, delay, ...args)
        const chain = this.#chain + 1
        const onFired = this.#ambient?.sawSet(handler, delay)
        const timer = set(() => {
          this.#timers.delete(timer)
          this.#chain = chain
          onFired?.()
          // A timer that an async function sets when it resumes belongs to the same chain.
          void nextTask().then(() => {
            this.#chain = 0
          })
          handler(...args)
        }, delay)
        if (chain <= MAX_TIMER_CHAIN && (onFired || !this.#ambient))
          this.#timers.set(timer, this.span.from + Number(delay))
        return timer
      }),
      patch(scope, 'clearTimeout', (clear, timer) => {
        this.#timers.delete(timer)
        clear(timer)
      }),
    ]
  }
}
