import { patch, undoAll } from '../../core/patch.ts'

interface Timer {
  /** By the recording's clock. */
  due: number
  delay: number
  /** Runs its handler now, in the place of the browser. */
  fire(): void
}

/** What a page leaves for the next: when the recording began, and how far the page's `Date` is from the real one. */
export interface ClockState {
  began: number
  offset: number
}

/** A shorter timer has fired by itself before there is any time to skip. */
const SHORTEST = 10
/** A shorter timer is taken for the frame of an animation. */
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
 * Where a replay is in its recording's time. The page's timers run as ever, but one that was due while the tester waited
 * can be fired early. So the wait takes no time, and the app still does all that it did in it.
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

  /** Never backwards, which a debounce would take for no time at all. */
  moveTo(time: number): void {
    const { state } = this
    this.position = Math.max(this.position, Math.min(time, this.limit))
    if (state) state.offset = Math.max(state.offset, state.began + this.position - this.#realNow())
  }

  /**
   * Takes the page's present for this time of the recording. So a replay that has fallen behind, or has gone back to an
   * earlier step, still lets as much of the page's time pass until the next step as the tester did.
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

  /** Leaves the frames of animations up to `time` to the browser. */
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

  /** Moves on all that measures time since a window loaded by the time that is skipped, so that they stay in step with each other. */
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

  /** Returns its own undo, after which it holds nothing of the app's. */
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
        // A second timer tells when the browser fires it. To wrap the handler would put Navscope on a leak's path.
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
