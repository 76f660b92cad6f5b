/** The kinds of thing that a screen can open and leave open. An `entry` is one of a collection, and a `root` is React's. */
export type OpenedKind =
  | 'listener'
  | 'timer'
  | 'observer'
  | 'socket'
  | 'worker'
  | 'objectUrl'
  | 'element'
  | 'entry'
  | 'root'

/** A place in a script as it was served. Lines and columns count from zero. */
export type Frame = [url: string, line: number, column: number]

/** All that is still open of one kind from one call stack. Plain JSON. */
export interface Tally {
  kind: OpenedKind
  /** More exactly: `resize` for a listener, or `ResizeObserver`. */
  what: string
  /** Innermost first. */
  stack: Frame[]
  /** How many are left of each visit, by its number. */
  byVisit: Record<number, number>
}

/** One thing that was opened. It must hold nothing of the app's but weakly. */
export interface Opened {
  readonly kind: OpenedKind
  readonly what: string
  readonly visit: number
  stack: string
  isOpen: () => boolean
  readonly callback?: WeakRef<object> | undefined
}

const STACK_DEPTH = 60

/** As text, since an error's own stack keeps every function and receiver on it. */
export function stackHere(depth = STACK_DEPTH): string {
  const { prepareStackTrace, stackTraceLimit } = Object.getOwnPropertyDescriptors(Error)
  const toText = (_: Error, sites: NodeJS.CallSite[]) =>
    JSON.stringify(
      sites.map((site) => [
        site.getScriptNameOrSourceURL() ?? '',
        site.getLineNumber()! - 1,
        site.getColumnNumber()! - 1,
      ]),
    )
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

/** What has been opened since it was made, with the visit and the call stack that opened each. */
export class Ledger {
  /** The number of the visit that is under way. */
  visit = -1
  readonly #opened = new Set<Opened>()
  readonly #stacks = new Map<string, string>()

  /** Returns the record, whose `isOpen` can be replaced when the thing is closed. */
  open(kind: OpenedKind, what: string, isOpen: () => boolean, callback?: object): Opened {
    const stack = stackHere()
    if (!this.#stacks.has(stack)) this.#stacks.set(stack, stack)
    const weak = callback && new WeakRef(callback)
    const opened = { kind, what, isOpen, visit: this.visit, stack: this.#stacks.get(stack)!, callback: weak }
    this.#opened.add(opened)
    return opened
  }

  close(opened: Opened | undefined): void {
    this.#opened.delete(opened!)
  }

  /** Ask after a garbage collection. */
  stillOpen(): Opened[] {
    return [...this.#opened].filter((opened) => opened.isOpen())
  }
}

export function tally(all: readonly Opened[]): Tally[] {
  const tallies = new Map<string, Tally>()
  for (const { kind, what, stack, visit } of all) {
    const key = `${kind} ${what} ${stack}`
    if (!tallies.has(key)) tallies.set(key, { kind, what, stack: JSON.parse(stack) as Frame[], byVisit: {} })
    const { byVisit } = tallies.get(key)!
    byVisit[visit] = (byVisit[visit] ?? 0) + 1
  }
  return [...tallies.values()]
}

/** A test of an object that does not keep it alive, as a closure made beside the object would. False once it has gone. */
export function whileAlive<Target extends object>(target: Target, test?: (target: Target) => boolean): () => boolean {
  return testWeakly(new WeakRef(target), test)
}

function testWeakly<Target extends object>(ref: WeakRef<Target>, test?: (target: Target) => boolean): () => boolean {
  return () => {
    const target = ref.deref()
    return !!target && (test?.(target) ?? true)
  }
}
