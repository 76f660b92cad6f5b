import { nextFrame, pause } from '../../bridge/clock.ts'

/** A burst of commands goes out as one batch. */
const GATHER = 8

/** The app paints before the tooling does its part, as the panel would compete with it for the processor. */
const gather = () => nextFrame().then(() => pause(GATHER))
/** Clients that went away leave their reads behind. */
const MAX_WAITING = 16

/** Lets reads wait until there is something to tell. */
export class News {
  #waiting: (() => void)[] = []
  /** How often there has been news. */
  count = 0

  /** `heard` is the count at the client's last read. What came since had no read waiting for it, and is still news. */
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
