import { STACK_DEPTH } from '../limits.ts'

/**
 * The kinds of thing that a screen can open and leave open. An `entry` is an item of a collection, a `root` is a React
 * root, and an `answer` is a parsed response.
 */
export type OpenedKind =
  | 'listener'
  | 'timer'
  | 'observer'
  | 'socket'
  | 'worker'
  | 'objectUrl'
  | 'element'
  | 'rule'
  | 'entry'
  | 'root'
  | 'canvas'
  | 'answer'

/** A place in a script as it was served. Lines and columns count from zero. */
export type Frame = [url: string, line: number, column: number, functionLine?: number, functionColumn?: number]

/** An amount for each repeat, by the repeat's number. */
export type ByRepeat = Record<number, number>

/** A count of the things that are still open and have the same kind and call stack. Plain JSON. */
export interface Tally {
  /** Stays the same each time that the page is counted. */
  id: number
  kind: OpenedKind
  /** More detail than `kind`: for example `resize` for a listener, or `ResizeObserver` for an observer. */
  what: string
  /** Innermost first. */
  stack: Frame[]
  /** How many are still open. For a canvas or a parsed response, the number of bytes. */
  byRepeat: ByRepeat
  /** The route that was showing when the first thing was opened. It matters if a scenario visits several routes. */
  route: string | undefined
}

/** How the ledger tracks one opened thing. No field may hold a strong reference to an object of the app. */
export interface Thing {
  /** How much of the thing is still open. True counts as one. */
  left: () => number | boolean | undefined
  /** Closes the thing, as the app should have done. */
  release?: () => unknown
  /** A retainer path that passes one of these objects leads through the thing. A callback, if any, comes first. */
  objects?: WeakRef<object>[]
  /** The collection that the retainer path must also pass, because other code may hold the same objects. */
  within?: WeakRef<object>
}

export interface OpenThing extends Thing {
  readonly kind: OpenedKind
  readonly what: string
  readonly repeat: number
  readonly route: string | undefined
  stack: string
}

/** Returns the call stack as text, because an error's own stack keeps every function and receiver on it alive. */
export function stackHere(depth = STACK_DEPTH): string {
  const { prepareStackTrace, stackTraceLimit } = Object.getOwnPropertyDescriptors(Error)
  const placesOf = (site: NodeJS.CallSite) => [
    site.getLineNumber(),
    site.getColumnNumber(),
    site.getEnclosingLineNumber(),
    site.getEnclosingColumnNumber(),
  ]
  const toText = (_: Error, sites: NodeJS.CallSite[]) =>
    JSON.stringify(sites.map((site) => [site.getScriptNameOrSourceURL() ?? '', ...placesOf(site).map((at) => at! - 1)]))
  Object.assign(Error, { stackTraceLimit: depth, prepareStackTrace: toText })
  try {
    return new Error().stack!
  } finally {
    Object.assign(Error, {
      stackTraceLimit: stackTraceLimit?.value as unknown,
      prepareStackTrace: prepareStackTrace?.value as unknown,
    })
  }
}

/** Returns the present call stack, continued with the frames of an `earlier` stack that led to this call. */
export const stackAfter = (earlier: string) =>
  JSON.stringify([stackHere(), earlier].flatMap((text) => JSON.parse(text) as Frame[]))

/** Records each thing that the page opens, with the repeat and the call stack that opened it. */
export class Ledger {
  /** The number of the repeat that is under way. */
  repeat = -1
  route: string | undefined
  readonly #opened = new Set<OpenThing>()
  readonly #stacks = new Map<string, string>()
  readonly #tallies = new Map<string, number>()

  open(kind: OpenedKind, what: string, thing: Thing): OpenThing {
    const stack = stackHere()
    if (!this.#stacks.has(stack)) this.#stacks.set(stack, stack)
    const opened = { ...thing, kind, what, repeat: this.repeat, route: this.route, stack: this.#stacks.get(stack)! }
    this.#opened.add(opened)
    return opened
  }

  close(opened: OpenThing | undefined): void {
    this.#opened.delete(opened!)
  }

  /** Call this after a garbage collection. */
  stillOpen(): OpenThing[] {
    return [...this.#opened].filter((opened) => opened.left())
  }

  tallyIdOf({ kind, what, stack }: OpenThing): number {
    const key = `${kind} ${what} ${stack}`
    if (!this.#tallies.has(key)) this.#tallies.set(key, this.#tallies.size)
    return this.#tallies.get(key)!
  }

  tally(all: readonly OpenThing[]): Tally[] {
    const tallies = new Map<number, Tally>()
    for (const opened of all) {
      const [id, { kind, what, stack, repeat, route }] = [this.tallyIdOf(opened), opened]
      if (!tallies.has(id))
        tallies.set(id, { id, kind, what, stack: JSON.parse(stack) as Frame[], byRepeat: {}, route })
      const { byRepeat } = tallies.get(id)!
      byRepeat[repeat] = (byRepeat[repeat] ?? 0) + Number(opened.left())
    }
    return [...tallies.values()]
  }
}

export const always = () => true

export const refsTo = (...values: unknown[]) =>
  values.flatMap((value) => (Object(value) === value ? new WeakRef(value as object) : []))

/**
 * Returns a function that calls `use` with these values but, unlike a closure, does not keep them alive. Once any value
 * has been collected, the function does nothing.
 */
export function weakly<Values extends unknown[], Result>(use: (...values: Values) => Result, ...values: Values) {
  const held = values.map((value) => (Object(value) === value ? new WeakRef(value as object) : value))
  return (): Result | undefined => {
    const alive = held.map((one) => (one instanceof WeakRef ? (one.deref() as unknown) : one))
    const hasGone = alive.some((value, index) => value === undefined && held[index] !== undefined)
    return hasGone ? undefined : use(...(alive as Values))
  }
}
