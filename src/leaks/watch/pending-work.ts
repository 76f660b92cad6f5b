import { patch } from '../../core/patch.ts'
import { afterCall } from './after-call.ts'
import { PENDING_WORK } from './markers.ts'

/** Knows whether the page is waiting for anything that could still release a finished screen. */
export interface PendingWork {
  /** Whether a request or an animation is under way, or a timer will fire within `milliseconds`. */
  isDueWithin(milliseconds: number): boolean
  /** Excludes a timer that Navscope itself has set. */
  ignore(timer: unknown): void
  /**
   * Whether the collection belongs to this tracker. Such a collection grows with the app's timers, but is not a leak.
   */
  owns(collection: object): boolean
}

/** Returns the page's `PendingWork`, if it has one. */
export const pendingWork = () => Reflect.get(globalThis, Symbol.for(PENDING_WORK)) as PendingWork | undefined

/** Must be called before the page's scripts run. It stores only numbers, so that it appears in no retainer path. */
export function watchPendingWork(): PendingWork {
  const now = performance.now.bind(performance)
  /** The time at which each timeout is due, and the period of each interval. */
  const [timeouts, intervals] = [new Map<unknown, number>(), new Map<unknown, number>()]
  let [requests, framedAt] = [0, -Infinity]
  const forget = (timer: unknown) => timeouts.delete(timer) || intervals.delete(timer)
  const onEnd = () => requests--

  function prune(): void {
    // Keep a timeout for a second after it is due, because a busy page fires its timers late.
    for (const [timer, due] of timeouts) if (due < now() - 1_000) timeouts.delete(timer)
  }

  afterCall(globalThis, 'setTimeout', (_, [, delay], timer) => {
    if (timeouts.set(timer, now() + (Number(delay) || 0)).size % 1_000 === 0) prune()
  })
  afterCall(globalThis, 'setInterval', (_, [, delay], timer) => intervals.set(timer, Number(delay) || 0))
  for (const name of ['clearTimeout', 'clearInterval']) afterCall(globalThis, name, (_, [timer]) => forget(timer))
  afterCall(globalThis, 'requestAnimationFrame', () => {
    framedAt = now()
  })
  patch(globalThis, 'fetch', (fetch, ...args) => {
    requests++
    return fetch(...args).finally(onEnd)
  })
  afterCall(XMLHttpRequest.prototype, 'send', (xhr: XMLHttpRequest) => {
    if (xhr.readyState === XMLHttpRequest.DONE) return
    requests++
    xhr.addEventListener('loadend', onEnd, { once: true })
  })

  const isEnding = ({ playState, effect }: Animation) =>
    playState === 'running' && effect?.getComputedTiming().endTime !== Infinity
  return {
    ignore: forget,
    owns: (collection) => collection === timeouts || collection === intervals,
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
}
