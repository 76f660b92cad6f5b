/** Sets the page's `Date` apart from the real one. Its timers run as ever. */
export class ShiftedClock {
  /** In milliseconds. */
  offset: number
  readonly #real = Date

  constructor(offset: number) {
    this.offset = offset
    const now = () => this.#real.now() + this.offset
    globalThis.Date = new Proxy(this.#real, {
      construct: (target, args, made) => Reflect.construct(target, args.length > 0 ? args : [now()], made) as object,
      apply: (target) => new target(now()).toString(),
      get: (target, key) => (key === 'now' ? now : Reflect.get(target, key)) as unknown,
    })
    this.#real.prototype.constructor = Date
  }

  /** Never backwards, which a debounce would take for no time at all. */
  catchUp(time: number): void {
    this.offset = Math.max(this.offset, time - this.#real.now())
  }
}
