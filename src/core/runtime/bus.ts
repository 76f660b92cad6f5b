import type { FailureEvent, NavigationEvent, Unsubscribe } from '../commands/events.ts'

type Listener = (event: NavigationEvent) => unknown

/**
 * Queues events until a change is complete, then gives each event to every listener, even if another listener throws.
 */
export class Bus {
  /** The id of the command that is running, or 0. */
  commandId = 0
  /** This array is replaced and never mutated, so that listeners can be added or removed during an event. */
  #listeners: readonly { listener?: Listener }[] = []
  /**
   * The queued events. All commands reuse this array, because growing a new array takes longer than creating the
   * events.
   */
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

  /** If `result`, which the app's code returned, is a promise that rejects, reports the error. */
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
    // If a listener throws, an error event is added to the queue, and this loop delivers that event too.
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
