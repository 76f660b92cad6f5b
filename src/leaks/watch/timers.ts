import { LEAST_LOOP_TURNS, LOOP_PATIENCE } from '../limits.ts'
import { afterCall, onUnhook } from './after-call.ts'
import { always, refsTo, stackHere, type Frame, type Ledger, type OpenThing } from './ledger.ts'
import { pendingWork } from './pending-work.ts'

/**
 * `LOOP_PATIENCE` is counted in this many interval ticks ("beats"), so that a stall of the page uses up only one tick.
 */
const BEATS = 10
/** Enough stack frames to get past the hook and a replay's wrapper to the app's call. */
const SITE_DEPTH = 40

interface Loop {
  /** Has the repeat and the call stack of the loop's first run. */
  readonly opened: OpenThing
  turns: number
  /** True from when the loop's timer is cleared until the loop sets another timer. */
  isCleared?: boolean
  /** The place that sets the loop's timer. Undefined once the loop is recognized by its callback. */
  site: string | undefined
}

/**
 * For each kind of loop, the loops that have run and have not scheduled their next run, with the beats since they ran.
 */
const turnedLoops: Map<Loop, number>[] = []

/** The loops that count as running but may have ended. Whether they have ended is known within `LOOP_PATIENCE`. */
export const loopsInDoubt = (): OpenThing[] =>
  turnedLoops.flatMap((turned) => [...turned.keys()].flatMap(({ opened }) => (opened.left() ? opened : [])))

/** Excludes one of Navscope's own timers from the page's pending work, so that nothing waits for it. */
const disown = (timer: unknown) => pendingWork()?.ignore(timer)

const clearing = (clear: string, id: unknown) => (): unknown => Reflect.get(globalThis, clear)(id)
const isRunning = (loop: Loop) => () => !loop.isCleared && loop.turns >= LEAST_LOOP_TURNS

/**
 * A loop may create a new callback for each run, and may wait for a request between runs. So a new timer continues the
 * loop that has the same callback, or else the loop from the same call site that ran most recently.
 */
function watchLoops(ledger: Ledger, set: string, clear: string, what: string): void {
  const setUnseen = (Reflect.get(globalThis, set) as typeof setTimeout).bind(globalThis)
  const siteHere = callSitesOf(set, clear)
  const byCallback = new WeakMap<object, Loop>()
  const waiting = new Map<unknown, Loop>()
  /** The loops that have run, with the beats since they ran. The most recent loop is last. */
  const turned = new Map<Loop, number>()
  turnedLoops.push(turned)
  const calls: { id?: unknown }[] = []

  function loopFor(callback: object): Loop {
    const known = byCallback.get(callback)
    if (known && turned.has(known)) return Object.assign(known, { site: undefined })
    const site = siteHere()
    const last = [...turned.keys()].findLast((loop) => loop.site === site)
    if (last) return last
    const loop = { opened: ledger.open('timer', what, { left: always }), turns: -1, site }
    loop.opened.left = isRunning(loop)
    return loop
  }

  function onTurn(id: unknown): void {
    if (waiting.has(id)) turned.set(waiting.get(id)!, 0)
    waiting.delete(id)
  }

  /**
   * Sets a timer that fires just before the app's timer. Wrapping the app's callback would change the retainer paths.
   */
  function announce(_: unknown, [, delay]: unknown[]): void {
    const call: (typeof calls)[number] = {}
    calls.push(call)
    const own = setUnseen(() => onTurn(call.id), Number(delay) || 0)
    if (set === 'setTimeout') disown(own)
  }

  function onSet(_: unknown, [callback]: unknown[], id: unknown): void {
    calls.pop()!.id = id
    if (typeof callback !== 'function') return
    const loop = loopFor(callback)
    loop.turns++
    loop.isCleared = false
    turned.delete(loop)
    waiting.set(id, loop)
    byCallback.set(callback, loop)
    Object.assign(loop.opened, { objects: refsTo(callback), release: clearing(clear, id) })
  }

  const beat = setInterval(() => {
    for (const [loop, beats] of turned) {
      turned.set(loop, beats + 1)
      if (beats >= BEATS && turned.delete(loop)) ledger.close(loop.opened)
    }
  }, LOOP_PATIENCE / BEATS)
  disown(beat)
  onUnhook(() => clearInterval(beat))
  afterCall(globalThis, set, onSet, announce)
  afterCall(globalThis, clear, (_, [id]: [unknown]) => {
    // Clearing a timer that has not fired does not count as a run, but the loop may continue with a new timer.
    const loop = waiting.get(id)
    if (loop) Object.assign(loop, { turns: loop.turns - 1, isCleared: true })
    onTurn(id)
  })
}

/**
 * Returns a function that gives the place in the app that called a timer function. A replay may wrap the timer
 * function, so a test call counts the frames that the wrapper adds.
 */
function callSitesOf(set: string, clear: string): () => string {
  const call = (name: string, argument: unknown): unknown => Reflect.get(globalThis, name)(argument)
  let countedFor: unknown
  let between: number | undefined = 0
  return () => {
    const stack = JSON.parse(stackHere(SITE_DEPTH)) as Frame[]
    const areOurs = stack.map(([url]) => url === stack[0]![0])
    const first = areOurs.indexOf(false)
    if (between === undefined) {
      between = Math.max(areOurs.indexOf(true, first) - first, 0)
      return String(between)
    }
    if (countedFor !== Reflect.get(globalThis, set)) {
      ;[countedFor, between] = [Reflect.get(globalThis, set), undefined]
      call(clear, call(set, always))
    }
    between ??= 0
    return String(stack[first + between])
  }
}

/**
 * Records intervals, and timeouts and animation frames that reschedule themselves. A timer that runs only once releases
 * its callback without help.
 */
export function watchTimers(ledger: Ledger): void {
  watchLoops(ledger, 'setTimeout', 'clearTimeout', 'timeout loop')
  watchLoops(ledger, 'requestAnimationFrame', 'cancelAnimationFrame', 'animation loop')

  const intervals = new Map<unknown, OpenThing>()
  afterCall(globalThis, 'setInterval', (_, [callback]: [unknown], id) => {
    intervals.set(
      id,
      ledger.open('timer', 'interval', {
        left: always,
        release: clearing('clearInterval', id),
        objects: refsTo(callback),
      }),
    )
  })
  // `clearInterval` and `clearTimeout` can each clear an interval.
  for (const clear of ['clearInterval', 'clearTimeout'])
    afterCall(globalThis, clear, (_, [id]: [unknown]) => ledger.close(intervals.get(id)))
}
