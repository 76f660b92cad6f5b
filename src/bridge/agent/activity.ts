/** A timer longer than this is a poll or an expiry, not a step towards the next screen. */
const SHORT_TIMER = 1_000
/** A timer that sets a timer that sets a timer is a loop, and would never let the app settle. */
const MAX_TIMER_CHAIN = 2

const { setTimeout: nativeSetTimeout, setImmediate: nativeSetImmediate } = globalThis

/** Resolves after `milliseconds`, unseen by `Activity`. */
export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => nativeSetTimeout(resolve, milliseconds))
}

/** Resolves in a later task, without the delay that browsers add to timers, most of all in a hidden tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (nativeSetImmediate) return void nativeSetImmediate(resolve)
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = () => (port1.close(), resolve())
    port2.postMessage(0)
  })
}

/** Resolves once the page has had a chance to render, if there is one to see. */
export async function nextFrame(): Promise<void> {
  if (typeof document !== 'undefined' && !document.hidden) {
    await Promise.race([new Promise((resolve) => requestAnimationFrame(resolve)), pause(100)])
  }
  await nextTask()
}

/** The requests and short timers that the app has started and that have not ended. It watches only during a replay. */
export class Activity {
  readonly #requests = new Set<object>()
  readonly #timers = new Set<unknown>()
  readonly #undos: (() => void)[] = []
  #chain = 0

  constructor() {
    this.#wrap(globalThis, 'fetch', (fetch) => (...args) => {
      const response = fetch(...args)
      const token = {}
      this.#requests.add(token)
      // A new promise, so that the app still gets `unhandledrejection` if it ignores a failure.
      return response.finally(() => this.#requests.delete(token))
    })
    this.#watchXhr()
    this.#watchTimers()
  }

  get isBusy(): boolean {
    return this.#requests.size > 0 || this.#timers.size > 0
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
    const requests = this.#requests
    this.#wrap(
      XMLHttpRequest.prototype,
      'send',
      (send) =>
        function (this: XMLHttpRequest, body) {
          send.call(this, body)
          if (this.readyState === XMLHttpRequest.DONE) return
          const token = {}
          requests.add(token)
          this.addEventListener('loadend', () => requests.delete(token), { once: true })
        },
    )
  }

  #watchTimers(): void {
    const scope = globalThis as unknown as {
      setTimeout: (handler: unknown, delay?: number, ...args: unknown[]) => unknown
      clearTimeout: (timer: unknown) => void
    }
    this.#wrap(scope, 'setTimeout', (set) => (handler, delay = 0, ...args) => {
      if (typeof handler !== 'function' || delay > SHORT_TIMER) return set(handler, delay, ...args)
      const chain = this.#chain + 1
      const timer = set(() => {
        this.#timers.delete(timer)
        this.#chain = chain
        // What an async function does on waking belongs to the chain too.
        void nextTask().then(() => (this.#chain = 0))
        handler(...args)
      }, delay)
      if (chain <= MAX_TIMER_CHAIN) this.#timers.add(timer)
      return timer
    })
    this.#wrap(scope, 'clearTimeout', (clear) => (timer) => {
      this.#timers.delete(timer)
      clear(timer)
    })
  }

  #wrap<Owner, Key extends keyof Owner>(owner: Owner, key: Key, wrap: (original: Owner[Key]) => Owner[Key]): void {
    const original = owner[key]
    if (!original) return
    const wrapper = (owner[key] = wrap(original))
    this.#undos.push(() => {
      if (owner[key] === wrapper) owner[key] = original
    })
  }
}
