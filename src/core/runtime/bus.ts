import type { FailureEvent, NavigationEvent, Unsubscribe } from '../commands/events.ts'

type Listener = (event: NavigationEvent) => unknown

/** Holds events until the change is whole, then gives each to every listener, whatever the others do. */
export class Bus {
  /** The command that is running, or 0. */
  commandId = 0
  /** Replaced, never changed, so that a listener can come or go during an event. */
  #listeners: readonly { listener?: Listener }[] = []
  /** One list serves every command, as growing a new one takes longer than making the events. */
  readonly #held: (NavigationEvent | undefined)[] = []
  #heldCount = 0
  readonly #onError: (event: FailureEvent) => void
  readonly #enqueue: (work: () => void) => void

  constructor(enqueue: (work: () => void) => void, onError?: (event: FailureEvent) => void) {
    this.#enqueue = enqueue
    this.#onError = onError ?? ((event) => console.error(`Navscope: the ${event.during} threw.`, event.error))
  }

  subscribe(listener: Listener): Unsubscribe {
    const entry: { listener?: Listener } = { listener }
    this.#listeners = [...this.#listeners, entry]
    return () => {
      entry.listener = undefined
      this.#listeners = this.#listeners.filter((other) => other !== entry)
    }
  }

  hold(event: NavigationEvent): void {
    this.#held[this.#heldCount++] = event
  }

  report(error: unknown, during: string, toListeners = true): void {
    const event = { type: 'error', error, during, commandId: this.commandId } as const
    if (toListeners) this.hold(event)
    try {
      this.#onError(event)
    } catch (second) {
      console.error(second)
    }
  }

  /** Reports it if `result`, which the app's code returned, is a promise that rejects. */
  reportRejected(result: unknown, during: string, toListeners = true): void {
    if (result instanceof Promise) result.catch((error) => this.#enqueue(() => this.report(error, during, toListeners)))
  }

  /** Runs the app's code, and reports what it throws. */
  attempt<T>(during: string, work: () => T): T | undefined {
    try {
      const result = work()
      this.reportRejected(result, during)
      return result
    } catch (error) {
      this.report(error, during)
      return undefined
    }
  }

  flush(): void {
    // A listener's error is held during the loop, which then reaches it too.
    for (let index = 0; index < this.#heldCount; index++) {
      const event = this.#held[index]!
      this.#held[index] = undefined
      for (const { listener } of this.#listeners) {
        try {
          const result = listener?.(event)
          if (result) this.reportRejected(result, `listener for "${event.type}"`, event.type !== 'error')
        } catch (error) {
          this.report(error, `listener for "${event.type}"`, event.type !== 'error')
        }
      }
    }
    this.#heldCount = 0
  }
}
