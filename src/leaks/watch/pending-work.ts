/** Knows whether the page is waiting for anything that could still let go of a finished screen. */
export interface PendingWork {
  /** Whether a request or an animation is under way, or a timer will fire within so many milliseconds. */
  isDueWithin(milliseconds: number): boolean
  /** Leaves out a timer of Navscope's own. */
  ignore(timer: unknown): void
}

/**
 * Puts a `PendingWork` under `Symbol.for(key)`. It must run before the page's scripts. It keeps only numbers, so that it
 * stands in no retainer path, and refers to nothing outside itself, so that its source can be sent to a browser.
 */
export function watchPendingWork(key: string): void {
  const now = performance.now.bind(performance)
  /** When each timeout is due, and how often each interval is. */
  const [timeouts, intervals] = [new Map<unknown, number>(), new Map<unknown, number>()]
  let [requests, framedAt] = [0, -Infinity]
  const forget = (timer: unknown) => timeouts.delete(timer) || intervals.delete(timer)
  const onEnd = () => requests--

  function after(
    owner: object,
    name: string,
    listener: (args: unknown[], result: unknown, self: unknown) => unknown,
  ): void {
    const apply = (original: (...args: unknown[]) => unknown, self: unknown, args: unknown[]) => {
      const result = Reflect.apply(original, self, args)
      return listener(args, result, self) ?? result
    }
    Reflect.set(owner, name, new Proxy(Reflect.get(owner, name) as () => unknown, { apply }))
  }

  function prune(): void {
    // A busy page fires its timers late.
    for (const [timer, due] of timeouts) if (due < now() - 1_000) timeouts.delete(timer)
  }

  after(globalThis, 'setTimeout', ([, delay], timer) => {
    if (timeouts.set(timer, now() + (Number(delay) || 0)).size % 1_000 === 0) prune()
  })
  after(globalThis, 'setInterval', ([, delay], timer) => void intervals.set(timer, Number(delay) || 0))
  for (const name of ['clearTimeout', 'clearInterval']) after(globalThis, name, ([timer]) => void forget(timer))
  after(globalThis, 'requestAnimationFrame', () => void (framedAt = now()))
  after(globalThis, 'fetch', (_, response) => (requests++, (response as Promise<Response>).finally(onEnd)))
  after(XMLHttpRequest.prototype, 'send', (_, __, self) => {
    const xhr = self as XMLHttpRequest
    if (xhr.readyState === XMLHttpRequest.DONE) return
    requests++
    xhr.addEventListener('loadend', onEnd, { once: true })
  })

  const isEnding = ({ playState, effect }: Animation) =>
    playState === 'running' && effect?.getComputedTiming().endTime !== Infinity
  const value: PendingWork = {
    ignore: forget,
    isDueWithin(milliseconds) {
      const time = now()
      prune()
      return (
        requests > 0 ||
        time - framedAt < 50 ||
        [...timeouts.values()].some((due) => due > time - 20 && due <= time + milliseconds) ||
        [...intervals.values()].some((period) => period <= milliseconds) ||
        document.getAnimations().some(isEnding)
      )
    },
  }
  Object.defineProperty(globalThis, Symbol.for(key), { value })
}
