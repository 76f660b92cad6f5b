import { patch, undoAll } from '../../core/patch.ts'

interface Timer {
  /** By the recording's clock. */
  due: number
  delay: number
  /** Runs the timer's handler now, without waiting for the browser. */
  fire(): void
}

/**
 * The clock's state that a page saves for the next page: when the recording began, and the offset of the page's `Date`
 * from the real time.
 */
export interface ClockState {
  began: number
  offset: number
}

/** In milliseconds. A shorter timer is not tracked, since it fires by itself before any time could be skipped. */
const SHORTEST = 10
/** In milliseconds. A shorter timer is treated as a frame of an animation. */
const ANIMATION = 100

type Scope = typeof globalThis
type Timers = Record<'setTimeout' | 'setInterval', (handler: unknown, delay?: number, ...args: unknown[]) => number> &
  Record<'clearTimeout' | 'clearInterval', (id: number) => void>

function shiftProperty(prototype: object, name: string, by: () => number): void {
  const real = Object.defineProperty({}, name, Object.getOwnPropertyDescriptor(prototype, name)!)
  const shift = (value: unknown, amount: number) => (typeof value === 'number' ? value + amount : value)
  Object.defineProperty(prototype, name, {
    get(this: object) {
      return shift(Reflect.get(real, name, this), by())
    },
    set(this: object, value: unknown) {
      Reflect.set(real, name, shift(value, -by()), this)
    },
  })
}

/**
 * Tracks a replay's position in the recording's time. The page's timers run normally, but a timer that was due while
 * the tester waited can be fired early. So the wait takes no real time, and the app still does everything that it did
 * during the wait.
 */
export class ReplayClock {
  /** In milliseconds since the recording began. Only steps, answers and timers move it, however slow the replay is. */
  position = 0
  /** The time of the next step, which the position does not pass. */
  limit = Infinity
  readonly state: ClockState | undefined
  readonly #timers = new Set<Timer>()
  readonly #realNow = Date.now

  constructor(state: ClockState | undefined) {
    this.state = state
  }

  get nextDue(): number {
    return this.#next?.due ?? Infinity
  }

  /**
   * Moves the clock forward to `time`. The clock never moves backwards, which a debounce would treat as no time
   * passing.
   */
  moveTo(time: number): void {
    const { state } = this
    this.position = Math.max(this.position, Math.min(time, this.limit))
    if (state) state.offset = Math.max(state.offset, state.began + this.position - this.#realNow())
  }

  /**
   * Makes the page's current time correspond to `time` in the recording. A replay may have fallen behind, or gone back
   * to an earlier step. The page still sees as much time pass before the next step as the tester did.
   */
  resumeFrom(time = this.position): void {
    const { state } = this
    this.position = time
    if (state) state.began = Math.max(state.began, this.#realNow() + state.offset - time)
  }

  fireNext(): void {
    const timer = this.#next
    if (!timer) return
    this.moveTo(timer.due)
    timer.fire()
  }

  /** Stops firing animation timers early up to `time`. The browser fires them instead. */
  passOverAnimations(time: number): void {
    for (const timer of this.#timers) if (timer.delay < ANIMATION) timer.due = Math.max(timer.due, time + 1)
  }

  /** Gives a window the recording's date. */
  shiftDate(scope: Scope): void {
    const [real, { state }] = [scope.Date, this]
    if (!state) return
    const now = () => this.#realNow() + state.offset
    scope.Date = new Proxy(real, {
      construct: (target, args, made) => Reflect.construct(target, args.length > 0 ? args : [now()], made) as object,
      apply: (target) => new target(now()).toString(),
      get: (target, key) => (key === 'now' ? now : Reflect.get(target, key)) as unknown,
    })
    real.prototype.constructor = scope.Date
  }

  /**
   * Adds the skipped time to every clock that measures time since the window loaded, so that these clocks agree with
   * each other.
   */
  shiftElapsedTime(scope: Scope): void {
    const { state } = this
    if (!state) return
    const { offset: atLoad } = state
    const skipped = () => state.offset - atLoad
    patch(scope.Performance.prototype, 'now', (now) => now() + skipped())
    patch(scope, 'requestAnimationFrame', (request, callback) => request((time) => callback(time + skipped())))
    shiftProperty(scope.Event.prototype, 'timeStamp', skipped)
    shiftProperty(scope.AnimationTimeline.prototype, 'currentTime', skipped)
    shiftProperty(scope.Animation.prototype, 'startTime', skipped)
  }

  /** Tracks a window's timers. Returns a function that stops tracking and releases all references to the app. */
  watchTimers(scope: Scope): () => void {
    const timers = scope as unknown as Timers
    const clear = timers.clearTimeout.bind(scope)
    const forgetters = new Map<number, () => void>()
    const watch = (name: 'setTimeout' | 'setInterval') =>
      patch(timers, name, (set, handler, given = 0, ...args) => {
        const [delay, repeats] = [Number(given), name === 'setInterval']
        if (typeof handler !== 'function' || !(delay >= SHORTEST)) return set(handler, given, ...args)
        const advance = () => {
          if (repeats) timer.due += delay
          else forgetters.get(id)?.()
        }
        const timer: Timer = {
          due: this.position + delay,
          delay,
          fire() {
            advance()
            if (!repeats) clear(id)
            try {
              Reflect.apply(handler, scope, args)
            } catch (error) {
              scope.reportError(error)
            }
          },
        }
        // A second timer detects when the browser fires the app's timer. Wrapping the handler instead would put
        // Navscope on the retainer path of a leak.
        const witness = set(() => {
          this.moveTo(timer.due)
          advance()
        }, delay)
        const id = set(handler, delay, ...args)
        this.#timers.add(timer)
        forgetters.set(id, () => {
          clear(witness)
          this.#timers.delete(timer)
          forgetters.delete(id)
        })
        return id
      })
    const watchClearing = (name: 'clearTimeout' | 'clearInterval') =>
      patch(timers, name, (original, id) => {
        forgetters.get(Number(id))?.()
        original(id)
      })
    return undoAll(
      () => forgetters.forEach((forget) => forget()),
      watch('setTimeout'),
      watch('setInterval'),
      watchClearing('clearTimeout'),
      watchClearing('clearInterval'),
    )
  }

  get #next(): Timer | undefined {
    let next: Timer | undefined
    for (const timer of this.#timers) if (timer.due < (next?.due ?? Infinity)) next = timer
    return next
  }
}
