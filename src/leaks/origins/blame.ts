import type { SourceLocation, Traced } from '../../source-maps/scripts.ts'
import { isFramework, keeperAdding, packageOf } from '../libraries.ts'
import type { ByRepeat, Frame, OpenedKind, Tally } from '../watch/ledger.ts'
import { callerToBlame } from './helpers.ts'
import { declarationAt, isOwn, toOrigin, type Origin } from './origin.ts'

/** Traces a frame to its source. Undefined for one of the engine's, or of a script that has gone. */
export type Trace = (frame: Frame) => Traced | undefined

/** The bytes that one call stack allocated and that are still alive. */
export type Allocation = Pick<Tally, 'stack' | 'byRepeat'>

/** One sort of thing that is left: so many listeners for one event, so many bytes, or so many finished screens. */
export interface Part {
  kind: Exclude<OpenedKind, 'canvas'> | 'data' | 'buffer' | 'screen'
  what: string
  byRepeat: ByRepeat
  /** The growth watch's tallies that it was counted in. */
  tallies?: number[]
  /** The declarations of own code that called its origin. */
  callers?: string[]
  route?: string | undefined
  /** For data, the functions that allocated it. `declaration` is set for own ones. */
  sites?: { place: string; declaration?: string; byRepeat: ByRepeat }[]
  /** Where the outermost functions of its call stacks begin, which for what a timer makes is the timer's callback. */
  runBy?: string[]
  /** For timers, where their callbacks begin. */
  callbacks?: string[]
}

/** All that one line of own code has left behind, or where there is none, one library. Plain JSON. */
export interface Remains {
  /** The same at every moment. */
  key: string
  origin?: Origin
  /** The nearest own line, where that is in a helper and the origin is its caller. */
  helper?: Origin
  /** Where it was opened. */
  opener?: SourceLocation
  /** The files of the libraries on its call stack, innermost first. */
  files?: string[]
  /** The package that own code called, or else the one that acted by itself. */
  library?: { name: string; version?: string }
  /** Set for a cache that is known to let go by itself, to the reason why that is no leak. */
  keeper?: string
  parts: Part[]
}

const TOOLING = /^navscope:|\/navscope\/dist\/(agent|bridge|leaks|sources)\//
const isTooling = ({ location }: Traced) => TOOLING.test(location.url)

export const packageAt = ({ evaluatedBy, location }: Traced): Remains['library'] =>
  evaluatedBy === undefined ? packageOf(location.url) : { name: evaluatedBy }

export function addTo(sums: ByRepeat, amounts: ByRepeat): void {
  for (const [repeat, amount] of Object.entries(amounts)) sums[+repeat] = (sums[+repeat] ?? 0) + amount
}

const including = (list: string[] = [], item: string) => (list.includes(item) ? list : [...list, item])
const lineOf = ({ location }: Traced) => `${location.url}:${location.line}`

/** Leaves out a declaration's own callbacks, which the engine may have inlined in one repeat and not in another. */
function fromDeclaration(calls: Traced[]): Traced[] {
  const at = calls.findIndex(isOwn)
  const isInner = !!calls[at] && !!calls[at + 1] && declarationAt(calls[at + 1]!) === declarationAt(calls[at]!)
  return isInner ? fromDeclaration(calls.toSpliced(at, 1)) : calls
}

/** Sorts what a page has left open and allocated by the code that is to blame. */
export class Blame {
  /** How much is alive of all that the app allocated. */
  readonly bytes: ByRepeat = {}
  /** How much of that is the pixels of canvases. */
  readonly canvasBytes: ByRepeat = {}
  readonly #all = new Map<string, Remains>()
  readonly #trace: Trace

  constructor(trace: Trace) {
    this.#trace = trace
  }

  get remains(): Remains[] {
    return [...this.#all.values()]
  }

  /** `wrapper` is the URL of the script whose frames stand on top of the stack. `callback` is the place of a timer's. */
  addTally({ id, kind, what, stack, byRepeat, route }: Tally, wrapper: string, callback?: Frame): void {
    const frames = stack.filter(([url]) => url !== wrapper)
    if (kind === 'canvas') {
      addTo(this.canvasBytes, byRepeat)
      return this.addAllocation({ stack: frames, byRepeat })
    }
    const traced = frames.flatMap((frame) => this.#trace(frame) ?? [])
    // A replay wraps the page's timers too.
    const added = this.#add(
      kind,
      what,
      kind === 'timer' ? traced.filter((call) => !isTooling(call)) : traced,
      frames,
      byRepeat,
    )
    if (!added) return
    Object.assign(added, { tallies: [...(added.tallies ?? []), id], route: added.route ?? route })
    const start = callback && this.#trace(callback)
    if (start) added.callbacks = including(added.callbacks, lineOf(start))
  }

  addAllocation({ stack, byRepeat }: Allocation): void {
    const calls = fromDeclaration(stack.flatMap((frame) => this.#trace(frame) ?? []))
    const [first] = calls
    if (!first || !isTooling(first)) addTo(this.bytes, byRepeat)
    const part = this.#add('data', 'data', calls, stack, byRepeat)
    if (!part || !first) return
    const place = `${lineOf(first)}:${first.location.column}`
    const sites = (part.sites ??= [])
    if (!sites.some((site) => site.place === place))
      sites.push({ place, ...(isOwn(first) && { declaration: declarationAt(first) }), byRepeat: {} })
    addTo(sites.find((site) => site.place === place)!.byRepeat, byRepeat)
  }

  /** `calls` runs from the opener outwards. Undefined for what Navscope itself has opened. */
  #add(
    kind: Exclude<Part['kind'], 'buffer' | 'screen'>,
    what: string,
    calls: Traced[],
    stack: Frame[],
    byRepeat: ByRepeat,
  ) {
    const [opener] = calls
    if (!opener || isTooling(opener)) return undefined
    const nearest = calls.findIndex(isOwn)
    const at = nearest < 0 ? nearest : callerToBlame(calls, nearest, kind)
    const own = calls[at]
    const outside = calls.slice(0, own ? nearest : undefined)
    const packages = outside.flatMap((call) => packageAt(call) ?? [])
    const library = own ? packages.at(-1) : (packages.findLast(({ name }) => !isFramework(name)) ?? packages[0])
    const keeper = keeperAdding(opener.location.url)?.reason
    const place = own ? lineOf(own) : (library?.name ?? `${lineOf(opener)}:${opener.location.column}`)
    const key = `${kind === 'data' ? kind : keeper ? 'cache' : 'opened'} ${place}`
    if (!this.#all.has(key))
      this.#all.set(key, {
        key,
        ...(own && { origin: toOrigin(own) }),
        ...(at !== nearest && { helper: toOrigin(calls[nearest]!) }),
        ...(library && { library, files: outside.map(({ location }) => location.url) }),
        ...(keeper && { keeper }),
        opener: opener.location,
        parts: [],
      })
    const { parts } = this.#all.get(key)!
    if (!parts.some((part) => part.kind === kind && part.what === what)) parts.push({ kind, what, byRepeat: {} })
    const part = parts.find((one) => one.kind === kind && one.what === what)!
    addTo(part.byRepeat, byRepeat)
    const caller = own && calls.slice(at).find((call) => isOwn(call) && declarationAt(call) !== declarationAt(own))
    if (caller) part.callers = including(part.callers, declarationAt(caller))
    const starts = stack.flatMap(
      ([url, line, column, functionLine = line, functionColumn = column]) =>
        this.#trace([url, functionLine, functionColumn]) ?? [],
    )
    const outermost = starts.findLast((call) => !isTooling(call))
    if (outermost) part.runBy = including(part.runBy, lineOf(outermost))
    return part
  }
}
