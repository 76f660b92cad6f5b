import type { Frame, OpenedKind, Tally } from '../watch/ledger.ts'
import { isFramework, keeperAdding, packageOf, type Keeper } from './libraries.ts'
import type { Origin as Traced } from './scripts.ts'

/** Traces a frame to its source. Undefined for one of the engine's, or of a script that has gone. */
export type Trace = (frame: Frame) => Traced | undefined

/** The bytes that one call stack allocated and that are still alive, by the number of the visit. */
export type Allocation = Pick<Tally, 'stack' | 'byVisit'>

/** All that one line of own code has left behind, or where there is none, one library. */
export interface Remains {
  /** The nearest own code on the call stack. */
  own: Traced | undefined
  /** Where it was opened. */
  opener: Traced | undefined
  /** The package that own code called, or else the one that acted by itself. */
  library: ReturnType<typeof packageOf>
  keeper: Keeper | undefined
  /** Set for data, if something else grows there that may be what holds it. */
  isBeside?: boolean
  parts: { kind: OpenedKind | 'data'; what: string; byVisit: Tally['byVisit'] }[]
}

/** Under a function of own code, less than this in a visit may be the engine's own notes on it. */
export const LEAST_DATA = 4_000

const TOOLING = /^navscope:|\/navscope\/dist\/(agent|bridge|leaks|sources)\//
const isTooling = ({ location }: Traced) => TOOLING.test(location.url)

export const isOwn = (traced: Traced) => traced.location.mapped && !traced.library

export const packageAt = ({ evaluatedBy, location }: Traced): Remains['library'] =>
  evaluatedBy === undefined ? packageOf(location.url) : { name: evaluatedBy }

/** `calls` runs from the opener outwards. Undefined for what Navscope itself has opened. */
function sourceOf(calls: Traced[]): (Omit<Remains, 'parts'> & { key: string }) | undefined {
  const [opener] = calls
  if (!opener || isTooling(opener)) return undefined
  const at = calls.findIndex(isOwn)
  const own = calls[at]
  const packages = calls.slice(0, own ? at : undefined).flatMap((call) => packageAt(call) ?? [])
  const library = own ? packages.at(-1) : (packages.findLast(({ name }) => !isFramework(name)) ?? packages[0])
  const { url, line, column } = (own ?? opener).location
  const key = own ? `${url}:${line}` : (library?.name ?? `${url}:${line}:${column}`)
  return { key, own, opener, library, keeper: keeperAdding(opener.location.url) }
}

type Item = Remains['parts'][number] & { calls: Traced[] }

function group(items: readonly Item[]) {
  const all = new Map<string, Remains>()
  for (const { kind, what, calls, byVisit } of items) {
    const source = sourceOf(calls)
    if (!source) continue
    const { key, ...fields } = source
    // A library's own lists, such as a router's of its history, grow with no fault of anybody's.
    if (!source.own && (kind === 'entry' || kind === 'data') && !source.keeper) continue
    const groupKey = `${key} ${!!source.keeper}`
    if (!all.has(groupKey)) all.set(groupKey, { ...fields, parts: [] })
    const { parts } = all.get(groupKey)!
    if (!parts.some((part) => part.kind === kind && part.what === what)) parts.push({ kind, what, byVisit: {} })
    const sums = parts.find((part) => part.kind === kind && part.what === what)!.byVisit
    for (const [visit, count] of Object.entries(byVisit)) sums[+visit] = (sums[+visit] ?? 0) + count
  }
  return all
}

/**
 * What is left of each visit from one and the same function. The engine compiles, and takes notes on, other functions
 * in each visit, and a sample does not say whether it is of code or of data.
 */
function recurring(allocated: readonly Item[], visits: readonly number[]): Item[] {
  const placeOf = ({ calls: [call] }: Item) => `${call?.location.url}:${call?.location.line}:${call?.location.column}`
  const placesIn = visits.map((visit) => new Set(allocated.filter(({ byVisit }) => byVisit[visit]).map(placeOf)))
  return allocated.filter((item) => placesIn.every((places) => places.has(placeOf(item))))
}

/** Leaves out a declaration's own callbacks, which the engine may have inlined in one visit and not in another. */
function fromDeclaration(calls: Traced[]): Traced[] {
  const declarationOf = ({ location, text }: Traced) => `${location.url} ${text?.topLevelNameAt(location.line - 1)}`
  const at = calls.findIndex(isOwn)
  const isInner = (call: Traced, index: number) =>
    index === at && !!calls[index + 1] && declarationOf(calls[index + 1]!) === declarationOf(call)
  return calls.some(isInner) ? fromDeclaration(calls.toSpliced(at, 1)) : calls
}

/** What a page had left open and allocated at one moment, by the code that is to blame. */
export class Leftovers {
  readonly #opened: Map<string, Remains>
  readonly #allocated: Item[]
  readonly #bytes: Tally['byVisit'] = {}

  /** `wrapper` is the URL of the script whose frames stand on top of each tally's stack. */
  constructor(tallies: readonly Tally[], allocations: readonly Allocation[], trace: Trace, wrapper: string) {
    const callsOf = (stack: Frame[]) => stack.flatMap((frame) => trace(frame) ?? [])
    this.#opened = group(
      tallies.map(({ stack, ...tally }) => {
        const calls = callsOf(stack.filter(([url]) => url !== wrapper))
        // A replay wraps the page's timers too.
        return { ...tally, calls: tally.kind === 'timer' ? calls.filter((call) => !isTooling(call)) : calls }
      }),
    )
    this.#allocated = allocations.map(({ stack, byVisit }) => ({
      kind: 'data' as const,
      what: 'data',
      calls: fromDeclaration(callsOf(stack)),
      byVisit,
    }))
    for (const { byVisit } of this.#allocated.filter(({ calls }) => sourceOf(calls)))
      for (const [visit, bytes] of Object.entries(byVisit)) this.#bytes[+visit] = (this.#bytes[+visit] ?? 0) + bytes
  }

  /** Of what the app allocated in a visit, how much is alive. */
  bytesOf(visit: number): number {
    return this.#bytes[visit] ?? 0
  }

  /** The data that own code itself made in each of the visits and that is alive, by way of `file` if one is given. */
  ownData(visits: readonly number[], file?: string): Remains[] {
    const passes = ({ calls }: Item) => file === undefined || calls.some(({ location }) => location.url === file)
    const isOwnWork = ({ calls }: Item) => !!calls[0] && isOwn(calls[0])
    return [...group(recurring(this.#allocated.filter(passes).filter(isOwnWork), visits)).values()]
  }

  /**
   * What each of the visits has left something of, by a key that is the same at every moment. Entries are noted only
   * from the visit `entriesFrom` on. Mere bytes do not count if they come from a file that has opened something. With `oldBefore`, something
   * of a visit before that one must be left too, which rules out what ends by itself or makes room for the next.
   */
  leftOfEach(visits: readonly number[], entriesFrom: number, oldBefore = Infinity): Map<string, Remains> {
    const noted = visits.filter((visit) => visit >= entriesFrom)
    const grows = ({ kind, byVisit }: Remains['parts'][number]) => {
      const isLeft = (visit: number) => (byVisit[visit] ?? 0) >= (kind === 'data' ? LEAST_DATA : 1)
      const old = Object.keys(byVisit)
        .map(Number)
        .filter((visit) => visit >= 0 && visit < oldBefore)
      return (kind === 'entry' ? noted : visits).every(isLeft) && old.some(isLeft)
    }
    const growing = (all: Map<string, Remains>) =>
      [...all].flatMap(([key, remains]) => {
        const parts = remains.parts.filter(grows)
        return parts.length > 0 ? [[key, { ...remains, parts }] as const] : []
      })
    const opened = growing(this.#opened)
    const blamed = new Set(opened.flatMap(([, { own, keeper }]) => (!keeper && own?.location.url) || []))
    const unrelated = this.#allocated.filter(({ calls }) => !calls.some(({ location }) => blamed.has(location.url)))
    const data = growing(group(recurring(unrelated, visits))).filter(([, { own }]) => own || opened.length === 0)
    return new Map([...data.map(([key, one]) => [key, { ...one, isBeside: opened.length > 0 }] as const), ...opened])
  }
}
