import { afterCall, onUnhook } from './after-call.ts'
import { stackHere, type Frame, type Ledger, type Opened } from './ledger.ts'

/** A loop whose next turn is overdue by this many milliseconds, or frames, has ended. */
const [OVERDUE, OVERDUE_FRAMES] = [1_000, 30]
/** How often the page is asked whether it runs. If it answers late, as after a collection, so may any loop. */
const BEAT = 100
/** The clock is coarse, so a timer can seem to fire early. */
const EARLY = 2
/** A timer that has asked for itself again this often is a loop. */
const LEAST_TURNS = 2
/** Enough to get past the hook and a replay's wrapper. */
const SITE_DEPTH = 12

interface Loop {
  /** Its visit and its call stack are those of the first turn. */
  readonly opened: Opened
  turns: number
  due: number
  hasEnded: boolean
  /** Undefined once it is known by its callback. */
  site: string | undefined
  id: unknown
}

interface Clock {
  now(): number
  dueAfter(delay: unknown): number
  /** Calls `listener` again and again. A loop that was due before `ended` will not go on. */
  onBeat(listener: (ended: number) => void): void
}

const timeClock = (): Clock => ({
  now: () => performance.now(),
  dueAfter: (delay) => performance.now() + (Number(delay) || 0) - EARLY,
  onBeat(listener) {
    let [last, steadySince] = [performance.now(), 0]
    const id = setInterval(() => {
      const now = performance.now()
      if (now - last > 3 * BEAT) steadySince = now
      last = now
      if (now - steadySince > OVERDUE) listener(now - OVERDUE)
    }, BEAT)
    onUnhook(globalThis, () => clearInterval(id))
  },
})

/** It counts frames. Its own callback is asked for first in each, so it runs before the app's. */
function frameClock(): Clock {
  const request = requestAnimationFrame.bind(globalThis)
  let [frames, id] = [0, 0]
  return {
    now: () => frames,
    dueAfter: () => frames + 1,
    onBeat(listener) {
      function beat(): void {
        id = request(beat)
        listener(++frames - OVERDUE_FRAMES)
      }
      beat()
      onUnhook(globalThis, () => cancelAnimationFrame(id))
    },
  }
}

const always = () => true
const isRunning = (loop: Loop) => () => loop.turns >= LEAST_TURNS && !loop.hasEnded

/**
 * A loop may make a new callback for each turn, and wait for a request between two. So a call goes on with the loop
 * that has the same callback, or else with the one from the same place that was last due.
 */
function watchLoops(ledger: Ledger, clock: Clock, [set, clear]: [string, string], what: string): void {
  const siteHere = callSitesOf(set, clear)
  const byCallback = new WeakMap<object, Loop>()
  const byId = new Map<unknown, Loop>()
  const isDue = ({ due, hasEnded }: Loop) => due <= clock.now() && !hasEnded

  function loopFor(callback: object): Loop {
    const known = byCallback.get(callback)
    if (known && isDue(known)) return Object.assign(known, { site: undefined })
    const site = siteHere()
    const [last] = [...byId.values()].filter((loop) => loop.site === site && isDue(loop)).sort((a, b) => b.due - a.due)
    if (last) return last
    const opened = ledger.open('timer', what, always, callback)
    const loop = { opened, turns: -1, due: 0, hasEnded: false, site, id: undefined }
    opened.isOpen = isRunning(loop)
    return loop
  }

  clock.onBeat((ended) => {
    for (const [id, loop] of byId) {
      if (loop.due >= ended) continue
      loop.hasEnded = true
      byId.delete(id)
      ledger.close(loop.opened)
    }
  })
  afterCall(globalThis, set, (_, [callback, delay]: [unknown, unknown], id) => {
    if (typeof callback !== 'function') return
    const loop = loopFor(callback)
    byId.delete(loop.id)
    byId.set(id, Object.assign(loop, { id, turns: loop.turns + 1, due: clock.dueAfter(delay) }))
    byCallback.set(callback, loop)
  })
  afterCall(globalThis, clear, (_, [id]: [unknown]) => {
    const loop = byId.get(id)
    // It may go on at once, as one does that clears its own timer before it sets the next.
    if (loop) loop.due = Math.min(loop.due, clock.now())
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
    if (between === undefined) return String((between = Math.max(areOurs.indexOf(true, first) - first, 0)))
    if (countedFor !== Reflect.get(globalThis, set)) {
      ;[countedFor, between] = [Reflect.get(globalThis, set), undefined]
      call(clear, call(set, always))
    }
    return String(stack[first + (between ??= 0)])
  }
}

/** Notes intervals, and the timeouts and animation frames that ask for themselves again. One that runs once lets go by itself. */
export function watchTimers(ledger: Ledger): void {
  watchLoops(ledger, timeClock(), ['setTimeout', 'clearTimeout'], 'timeout loop')
  watchLoops(ledger, frameClock(), ['requestAnimationFrame', 'cancelAnimationFrame'], 'animation loop')

  const intervals = new Map<unknown, Opened>()
  afterCall(globalThis, 'setInterval', (_, [callback]: [unknown], id) => {
    intervals.set(id, ledger.open('timer', 'interval', always, typeof callback === 'function' ? callback : undefined))
  })
  // Either clears either.
  for (const clear of ['clearInterval', 'clearTimeout'])
    afterCall(globalThis, clear, (_, [id]: [unknown]) => ledger.close(intervals.get(id)))
}
