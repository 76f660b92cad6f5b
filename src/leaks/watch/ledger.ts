import { STACK_DEPTH } from '../limits.ts'

/** The kinds of thing that a screen can open and leave open. An `entry` is one of a collection, and a `root` is React's. */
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

/** All that is still open of one kind from one call stack. Plain JSON. */
export interface Tally {
  /** The same in each tally of the page. */
  id: number
  kind: OpenedKind
  /** More exactly: `resize` for a listener, or `ResizeObserver`. */
  what: string
  /** Innermost first. */
  stack: Frame[]
  /** How many are left. For a canvas or a parsed answer, its bytes. */
  byRepeat: ByRepeat
  /** The route that was in front when the first was opened, where a scenario passes several. */
  route: string | undefined
}

/** How the ledger follows one thing. None of these may hold an object of the app's strongly. */
export interface Thing {
  /** How much of it is left. True counts as one. */
  left: () => number | boolean | undefined
  /** Closes it, as the app should have. */
  release?: () => unknown
  /** The objects by which a retainer path is known to lead through it. A callback comes first. */
  objects?: WeakRef<object>[]
  /** The collection that such a path must pass too, as other code may hold the same objects. */
  within?: WeakRef<object>
}

export interface Opened extends Thing {
  readonly kind: OpenedKind
  readonly what: string
  readonly repeat: number
  readonly route: string | undefined
  stack: string
}

/** As text, since an error's own stack keeps every function and receiver on it. */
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

/** What has been opened since it was made, with the repeat and the call stack that opened each thing. */
export class Ledger {
  /** The number of the repeat that is under way. */
  repeat = -1
  route: string | undefined
  readonly #opened = new Set<Opened>()
  readonly #stacks = new Map<string, string>()
  readonly #tallies = new Map<string, number>()

  open(kind: OpenedKind, what: string, thing: Thing): Opened {
    const stack = stackHere()
    if (!this.#stacks.has(stack)) this.#stacks.set(stack, stack)
    const opened = { ...thing, kind, what, repeat: this.repeat, route: this.route, stack: this.#stacks.get(stack)! }
    this.#opened.add(opened)
    return opened
  }

  close(opened: Opened | undefined): void {
    this.#opened.delete(opened!)
  }

  /** Ask after a garbage collection. */
  stillOpen(): Opened[] {
    return [...this.#opened].filter((opened) => opened.left())
  }

  tallyIdOf({ kind, what, stack }: Opened): number {
    const key = `${kind} ${what} ${stack}`
    if (!this.#tallies.has(key)) this.#tallies.set(key, this.#tallies.size)
    return this.#tallies.get(key)!
  }

  tally(all: readonly Opened[]): Tally[] {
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
 * A call of `use` with these values that does not keep them alive, as a closure made beside them would. Once one of them
 * has gone, the call does nothing.
 */
export function weakly<Values extends unknown[], Result>(use: (...values: Values) => Result, ...values: Values) {
  const held = values.map((value) => (Object(value) === value ? new WeakRef(value as object) : value))
  return (): Result | undefined => {
    const alive = held.map((one) => (one instanceof WeakRef ? (one.deref() as unknown) : one))
    const hasGone = alive.some((value, index) => value === undefined && held[index] !== undefined)
    return hasGone ? undefined : use(...(alive as Values))
  }
}
