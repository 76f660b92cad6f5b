import { patch, undoAll } from '../../core/patch.ts'
import { LONGEST_POLL, SHORTEST_POLL } from '../limits.ts'
import { afterCall } from './after-call.ts'
import { stackHere, weakly, type Frame, type Ledger } from './ledger.ts'

interface Timer {
  repeat: number
  stack: string
  delay: number
  /** When the timer fires. Infinity for an interval. */
  endsAt: number
  call: () => unknown
}

type Callback = (...args: unknown[]) => unknown

const now = performance.now.bind(performance)
const run = (callback: Callback, ...args: unknown[]) => callback(...args)

/**
 * Tracks waiting timers so that they can be fired early. A poll or a cache then does now what it would do in minutes.
 */
export class WaitingTimers {
  readonly #timers = new Map<number, Timer>()
  #skipped = 0
  #restoreClock: (() => void) | undefined

  watch(ledger: Ledger): void {
    for (const set of ['setTimeout', 'setInterval'])
      afterCall(globalThis, set, (_, [callback, delay = 0, ...args]: [Callback, number?, ...unknown[]], id) => {
        const endsAt = set === 'setInterval' ? Infinity : now() + Number(delay)
        if (typeof callback !== 'function' || (delay < SHORTEST_POLL && endsAt < Infinity)) return
        const call = weakly(run, callback, ...args)
        this.#timers.set(id as number, {
          repeat: ledger.repeat,
          stack: stackHere(),
          delay: Number(delay),
          endsAt,
          call,
        })
      })
    for (const clear of ['clearTimeout', 'clearInterval'])
      afterCall(globalThis, clear, (_, [id]: [number]) => this.#timers.delete(id))
  }

  /** The waiting timers that were set in this repeat or a later one. */
  since(repeat: number): { id: number; stack: Frame[]; repeat: number; mayPoll: boolean; isTimeout: boolean }[] {
    return [...this.#timers].flatMap(([id, { stack, delay, endsAt, repeat: setIn }]) =>
      setIn >= repeat && endsAt > now()
        ? {
            id,
            stack: JSON.parse(stack) as Frame[],
            repeat: setIn,
            mayPoll: delay <= LONGEST_POLL,
            isTimeout: endsAt < Infinity,
          }
        : [],
    )
  }

  fire(ids: readonly number[]): void {
    for (const id of ids) {
      const timer = this.#timers.get(id)
      if (timer && timer.endsAt < Infinity) clearTimeout(id)
      try {
        timer?.call()
      } catch (error) {
        reportError(error)
      }
    }
  }

  /**
   * Fires the timers and advances the clock by their longest delay, so that code which keeps only the last few minutes
   * of data drops the older data.
   */
  skipTo(ids: readonly number[]): void {
    const later = (real: () => number) => real() + this.#skipped
    this.#restoreClock ??= undoAll(
      patch(Date, 'now', later),
      patch(performance, 'now', later),
      patch(globalThis as { Date: new (...args: unknown[]) => Date }, 'Date', (make, ...args) =>
        make(...(args.length > 0 ? args : [Date.now()])),
      ),
    )
    this.#skipped += Math.max(0, ...ids.map((id) => this.#timers.get(id)?.delay ?? 0))
    this.fire(ids)
  }

  restoreClock(): void {
    this.#restoreClock?.()
    this.#restoreClock = undefined
    this.#skipped = 0
  }
}
