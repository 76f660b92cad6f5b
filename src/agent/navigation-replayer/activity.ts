import { nextFrame, nextTask, now, pause } from '../../bridge/clock.ts'
import { patch, undoAll } from '../../core/patch.ts'
import type { AmbientTimers } from './ambient-timers.ts'

/** A timer longer than this is a poll or an expiry, not a step towards the next screen. */
const SHORT_TIMER = 1_000
/** A timer that sets a timer that sets a timer is a loop, and would never let the app settle. */
const MAX_TIMER_CHAIN = 2
/** The longest that a step waits for the app to settle, or for a guard to answer. */
export const PATIENCE = 5_000
const POLL = 4

/** False if the time ran out first. */
export async function until(isDone: () => boolean, deadline = now() + PATIENCE): Promise<boolean> {
  while (!isDone() && now() < deadline) await pause(POLL)
  return isDone() && now() < deadline
}

/** The requests and short timers that the app has started and that have not ended. It watches only during a replay. */
export class Activity {
  /**
   * By the recording's clock, when the step ran and when the user acted next. A timer that was not yet due by then is
   * not waited for, since the user did not wait for it either.
   */
  span: { readonly from: number; readonly to: number } = { from: 0, to: Infinity }
  readonly #requests = new Set<object>()
  /** When each is due, by the recording's clock. */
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

  /** Stops waiting for what is under way. */
  forget(): void {
    this.#requests.clear()
    this.#timers.clear()
  }

  /** Waits until the page is at rest. What outlasts that wait, such as a long poll, is not waited for again, and makes this false. */
  async settle(isBusy: () => boolean): Promise<boolean> {
    const deadline = now() + PATIENCE
    // What has just ended may start something else, as a response does when its body is read.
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
    // An app that calls `history.back()` has not settled until the browser has moved, if it has anywhere to go.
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
          // What an async function does on waking belongs to the chain too.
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
