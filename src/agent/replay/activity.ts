import { nextTask, pause } from '../../bridge/clock.ts'
import { wrapMethod, type Method } from '../override.ts'
import type { AmbientTimers } from './ambient-timers.ts'

/** A timer longer than this is a poll or an expiry, not a step towards the next screen. */
const SHORT_TIMER = 1_000
/** A timer that sets a timer that sets a timer is a loop, and would never let the app settle. */
const MAX_TIMER_CHAIN = 2

/** The requests and short timers that the app has started and that have not ended. It watches only during a replay. */
export class Activity {
  /**
   * By the recording's clock, when the step ran and when the user acted next. A timer that was not yet due by then is
   * not waited for, since the user did not wait for it either.
   */
  span = { from: 0, to: Infinity }
  readonly #requests = new Set<object>()
  /** When each is due, by the recording's clock. */
  readonly #timers = new Map<unknown, number>()
  readonly #undos: (() => void)[] = []
  #chain = 0
  readonly #ambient: AmbientTimers | undefined

  constructor(ambient?: AmbientTimers) {
    this.#ambient = ambient
    if (ambient) this.#undos.push(ambient.watch())
    this.#wrap(globalThis, 'fetch', (fetch) => (...args) => {
      const response = fetch(...args)
      ambient?.sawEffect()
      const token = {}
      this.#requests.add(token)
      // A new promise, so that the app still gets `unhandledrejection` if it ignores a failure.
      return response.finally(() => this.#requests.delete(token))
    })
    this.#watchXhr()
    this.#watchTimers()
    this.#watchTraversals()
  }

  /** `held` is how many requests are known to wait for a later step. */
  isBusyBeyond(held: number): boolean {
    return this.#requests.size > held || [...this.#timers.values()].some((due) => due <= this.span.to)
  }

  /** Stops waiting for what is under way, such as a long poll that has outlasted one wait already. */
  forget(): void {
    this.#requests.clear()
    this.#timers.clear()
  }

  stop(): void {
    for (const undo of this.#undos) undo()
  }

  #watchXhr(): void {
    if (typeof XMLHttpRequest === 'undefined') return
    const [requests, ambient] = [this.#requests, this.#ambient]
    this.#wrap(
      XMLHttpRequest.prototype,
      'send',
      (send) =>
        function (this: XMLHttpRequest, body) {
          send.call(this, body)
          ambient?.sawEffect()
          if (this.readyState === XMLHttpRequest.DONE) return
          const token = {}
          requests.add(token)
          this.addEventListener('loadend', () => requests.delete(token), { once: true })
        },
    )
  }

  /** An app that calls `history.back()` has not settled until the browser has moved, if it has anywhere to go. */
  #watchTraversals(): void {
    if (typeof History === 'undefined') return
    const requests = this.#requests
    for (const method of ['back', 'forward'] as const) {
      this.#wrap(
        History.prototype,
        method,
        (move) =>
          function (this: History) {
            const token = {}
            requests.add(token)
            addEventListener('popstate', () => requests.delete(token), { once: true })
            void pause(SHORT_TIMER).then(() => requests.delete(token))
            move.call(this)
          },
      )
    }
  }

  #watchTimers(): void {
    const scope = globalThis as unknown as {
      setTimeout: (handler: unknown, delay?: number, ...args: unknown[]) => unknown
      clearTimeout: (timer: unknown) => void
    }
    this.#wrap(scope, 'setTimeout', (set) => (handler, delay = 0, ...args) => {
      if (typeof handler !== 'function' || delay > SHORT_TIMER) return set(handler, delay, ...args)
      const chain = this.#chain + 1
      const onFired = this.#ambient?.sawSet(handler, delay)
      const timer = set(() => {
        this.#timers.delete(timer)
        this.#chain = chain
        onFired?.()
        // What an async function does on waking belongs to the chain too.
        void nextTask().then(() => (this.#chain = 0))
        handler(...args)
      }, delay)
      if (chain <= MAX_TIMER_CHAIN && (onFired || !this.#ambient))
        this.#timers.set(timer, this.span.from + Number(delay))
      return timer
    })
    this.#wrap(scope, 'clearTimeout', (clear) => (timer) => {
      this.#timers.delete(timer)
      clear(timer)
    })
  }

  #wrap<Key extends string, Owner extends Record<Key, Method>>(
    owner: Owner,
    key: Key,
    wrap: (original: Owner[Key]) => Owner[Key],
  ): void {
    this.#undos.push(wrapMethod(owner, key, wrap))
  }
}
