import { afterCall } from './after-call.ts'
import { stackHere, type Frame, type Ledger } from './ledger.ts'

/** In milliseconds. A shorter one has fired by the time that growth is judged. */
const LONG = 1_000

/** The timeouts that are waiting, so that a cache can be made to let go now of what it would drop in a few minutes. */
export class LongTimeouts {
  readonly #waiting = new Map<number, { visit: number; stack: string; callback: WeakRef<() => void> }>()

  watch(ledger: Ledger): void {
    afterCall(globalThis, 'setTimeout', (_, [callback, delay]: [() => void, number], id) => {
      if (typeof callback === 'function' && delay >= LONG)
        this.#waiting.set(id as number, { visit: ledger.visit, stack: stackHere(), callback: new WeakRef(callback) })
    })
    afterCall(globalThis, 'clearTimeout', (_, [id]: [number]) => this.#waiting.delete(id))
  }

  /** Those that were set in this visit or a later one. */
  since(visit: number): { id: number; stack: Frame[] }[] {
    return [...this.#waiting].flatMap(([id, one]) =>
      one.visit >= visit ? { id, stack: JSON.parse(one.stack) as Frame[] } : [],
    )
  }

  fire(ids: readonly number[]): void {
    for (const id of ids) {
      const callback = this.#waiting.get(id)?.callback.deref()
      clearTimeout(id)
      callback?.()
    }
  }
}
