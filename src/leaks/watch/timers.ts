import { LEAST_LOOP_TURNS, LOOP_PATIENCE } from '../limits.ts'
import { afterCall, onUnhook } from './after-call.ts'
import { always, refsTo, stackHere, type Frame, type Ledger, type Opened } from './ledger.ts'
import { pendingWork } from './pending-work.ts'

/** The patience for a loop is counted in beats, so that a page that stalls loses only one. */
const BEATS = 10
/** Enough to get past the hook and a replay's wrapper. */
const SITE_DEPTH = 40

interface Loop {
  /** Its repeat and its call stack are those of the first turn. */
  readonly opened: Opened
  turns: number
  /** Set from when its timer is cleared until it sets another. */
  isCleared?: boolean
  /** Undefined once it is known by its callback. */
  site: string | undefined
}

/** For each sort of loop, those that have had their turn and have not asked for the next, with the beats since. */
const turnedLoops: Map<Loop, number>[] = []

/** The loops that count as running, though they may have ended. That shows within `LOOP_PATIENCE`. */
export const loopsInDoubt = (): Opened[] =>
  turnedLoops.flatMap((turned) => [...turned.keys()].flatMap(({ opened }) => (opened.left() ? opened : [])))

/** Nothing need wait for a timer of ours. */
const disown = (timer: unknown) => pendingWork()?.ignore(timer)

const clearing = (clear: string, id: unknown) => (): unknown => Reflect.get(globalThis, clear)(id)
const isRunning = (loop: Loop) => () => !loop.isCleared && loop.turns >= LEAST_LOOP_TURNS

/**
 * A loop may make a new callback for each turn, and wait for a request between two. So a call goes on with the loop
 * that has the same callback, or else with the one from the same place that last had its turn.
 */
function watchLoops(ledger: Ledger, set: string, clear: string, what: string): void {
  const setUnseen = (Reflect.get(globalThis, set) as typeof setTimeout).bind(globalThis)
  const siteHere = callSitesOf(set, clear)
  const byCallback = new WeakMap<object, Loop>()
  const waiting = new Map<unknown, Loop>()
  /** The loops that have had their turn, with the beats since. The latest is last. */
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

  /** A timer of our own fires just before the app's. A wrapper around its callback would stand in the retainer paths. */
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
    // To put off a timer that has not fired is no turn, but the loop may go on.
    const loop = waiting.get(id)
    if (loop) Object.assign(loop, { turns: loop.turns - 1, isCleared: true })
    onTurn(id)
  })
}

/** Gives the place in the app that called a timer function. A replay may wrap that, so a call of our own counts the frames between. */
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

/** Notes intervals, and the timeouts and animation frames that ask for themselves again. One that runs once lets go by itself. */
export function watchTimers(ledger: Ledger): void {
  watchLoops(ledger, 'setTimeout', 'clearTimeout', 'timeout loop')
  watchLoops(ledger, 'requestAnimationFrame', 'cancelAnimationFrame', 'animation loop')

  const intervals = new Map<unknown, Opened>()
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
  // Either clears either.
  for (const clear of ['clearInterval', 'clearTimeout'])
    afterCall(globalThis, clear, (_, [id]: [unknown]) => ledger.close(intervals.get(id)))
}
