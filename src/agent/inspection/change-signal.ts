import { nextFrame, pause } from '../../bridge/clock.ts'

/** How many milliseconds to wait, so that a burst of commands is sent as one batch. */
const GATHER = 8

/** Lets the app paint first, because the panel would compete with the app for the processor. */
const gather = () => nextFrame().then(() => pause(GATHER))
/** Limits the waiting reads, since a client that disconnects never cancels its read. */
const MAX_WAITING = 16

/** Lets `read` calls wait until something has changed. */
export class ChangeSignal {
  #waiting: (() => void)[] = []
  /** How many changes have been reported. */
  count = 0

  /**
   * Resolves after the next change. `heard` is the `count` at the client's last read. If there have been changes since
   * that read, this does not wait for another.
   */
  next(heard = this.count): Promise<void> {
    if (heard < this.count) return gather()
    if (this.#waiting.length >= MAX_WAITING) this.#waiting.shift()!()
    return new Promise((resolve) => this.#waiting.push(resolve))
  }

  tell(): void {
    this.count++
    if (!this.#waiting.length) return
    const waiting = this.#waiting.splice(0)
    void gather().then(() => waiting.forEach((wake) => wake()))
  }
}
