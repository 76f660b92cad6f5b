import type { SourceLocation, Traced } from '../../source-maps/scripts.ts'
import { isFramework, keeperAdding, packageOf } from '../libraries.ts'
import type { ByRepeat, Frame, OpenedKind, Tally } from '../watch/ledger.ts'
import { callerToBlame } from './helpers.ts'
import { declarationAt, isOwn, toOrigin, type Origin } from './origin.ts'

/** Traces a frame to its source. Returns undefined for a frame of the engine, or of a script that no longer exists. */
export type Trace = (frame: Frame) => Traced | undefined

/** The bytes that one call stack allocated and that are still alive. `id` is the same in each profile of the page. */
export interface Allocation {
  id: number
  stack: () => Frame[]
  byRepeat: ByRepeat
}

/** One kind of thing that was left behind, with its amounts: listeners for one event, bytes, or finished screens. */
export interface Part {
  kind: Exclude<OpenedKind, 'canvas' | 'answer'> | 'data' | 'buffer' | 'screen'
  what: string
  byRepeat: ByRepeat
  /** The ids of the growth watch's tallies that count this part. */
  tallies?: number[]
  /** The declarations in the app's own code that called this part's origin. */
  callers?: string[]
  route?: string | undefined
  /** For data, the functions that allocated it. `declaration` is set for the app's own functions. */
  sites?: { place: string; declaration?: string; byRepeat: ByRepeat }[]
  /**
   * Where the outermost function of each call stack begins. For something that a timer creates, that is the timer's
   * callback.
   */
  runBy?: string[]
  /** For timers and listeners, where their callbacks begin. */
  callbacks?: string[]
}

/** Everything that one line of the app's code has left behind, or one library if no such line is known. Plain JSON. */
export interface Remains {
  /** Identifies these remains, and stays the same each time that the page is measured. */
  key: string
  origin?: Origin
  /** The nearest line of the app's own code, if that line is in a helper and the origin is the helper's caller. */
  helper?: Origin
  /** The innermost call, which opened or allocated the thing. */
  opener?: SourceLocation
  /** The files of the libraries on its call stack, innermost first. */
  files?: string[]
  /** The package that the app's code called, or else the package that acted without a call from the app. */
  library?: { name: string; version?: string }
  /** The tallies of all its parts. */
  tallies?: number[]
  /** True if neither the app's code nor a framework is on the call stack, so the package did not run as a component. */
  actsAlone?: boolean
  /** Set for a cache that is expected to empty itself. The text says why that is not a leak. */
  keeper?: string
  parts: Part[]
}

const TOOLING = /^navscope:|\/navscope\/dist\/((agent|bridge|leaks|sources)\/|core\/patch\.)/
const isTooling = ({ location }: Traced) => TOOLING.test(location.url)

export const packageAt = ({ evaluatedBy, location }: Traced): Remains['library'] =>
  evaluatedBy === undefined ? packageOf(location.url) : { name: evaluatedBy }

export function addTo(sums: ByRepeat, amounts: ByRepeat): void {
  for (const [repeat, amount] of Object.entries(amounts)) sums[+repeat] = (sums[+repeat] ?? 0) + amount
}

const including = (list: string[] = [], item: string) => (list.includes(item) ? list : [...list, item])
const lineOf = ({ location }: Traced) => `${location.url}:${location.line}`

/**
 * Drops the frames of a declaration's own callbacks, because the engine may inline them in some repeats and not in
 * others.
 */
function fromDeclaration(calls: Traced[]): Traced[] {
  const at = calls.findIndex(isOwn)
  const isInner = !!calls[at] && !!calls[at + 1] && declarationAt(calls[at + 1]!) === declarationAt(calls[at]!)
  return isInner ? fromDeclaration(calls.toSpliced(at, 1)) : calls
}

/** What a call stack shows about which code to blame. */
interface Source {
  remains: Omit<Remains, 'parts'>
  /** The declaration in the app's own code that called the origin. */
  caller: string | undefined
  runBy: string | undefined
  /** The innermost frame, with its declaration if the frame is in the app's own code. */
  site: { place: string; declaration?: string }
}

const isOpenedByApp = (source: Source | string) => typeof source === 'object' && !!source.site.declaration

/** `calls` runs outwards from the call that opened the thing. */
function sourceOf(
  kind: Exclude<Part['kind'], 'buffer' | 'screen'>,
  calls: Traced[],
  outermost: Traced | undefined,
): Source {
  const opener = calls[0]!
  const nearest = calls.findIndex(isOwn)
  const at = nearest < 0 ? nearest : callerToBlame(calls, nearest, kind)
  const own = calls[at]
  const outside = calls.slice(0, own ? nearest : undefined)
  const packages = outside.flatMap((call) => packageAt(call) ?? [])
  const library = own ? packages.at(-1) : (packages.findLast(({ name }) => !isFramework(name)) ?? packages[0])
  const keeper = keeperAdding(opener.location.url)?.reason
  const site = {
    place: `${lineOf(opener)}:${opener.location.column}`,
    ...(isOwn(opener) && { declaration: declarationAt(opener) }),
  }
  const caller = own && calls.slice(at).find((call) => isOwn(call) && declarationAt(call) !== declarationAt(own))
  const remains = {
    key: `${kind === 'data' ? kind : keeper ? 'cache' : 'opened'} ${own ? lineOf(own) : (library?.name ?? site.place)}`,
    ...(own && { origin: toOrigin(own) }),
    ...(at !== nearest && { helper: toOrigin(calls[nearest]!) }),
    ...(library && { library, actsAlone: !own && packages.every(({ name }) => !isFramework(name)) }),
    ...(library && kind !== 'data' && { files: outside.map(({ location }) => location.url) }),
    ...(keeper && { keeper }),
    opener: opener.location,
  }
  return { remains, site, caller: caller && declarationAt(caller), runBy: outermost && lineOf(outermost) }
}

/** Everything that a page had left behind at one moment. */
export interface Leftovers {
  remains: Remains[]
  /** The bytes that the app allocated and that are still alive. */
  bytes: ByRepeat
  /** How many of `bytes` are the pixels of canvases. */
  canvasBytes: ByRepeat
}

/** Groups what a page has left open or allocated by the code that is to blame. Each call stack is traced only once. */
export class Blame {
  /**
   * The source of each call stack, or `tooling` for Navscope's own stacks and `unknown` for stacks that cannot be
   * traced.
   */
  readonly #sources = new Map<string, Source | 'tooling' | 'unknown'>()
  readonly #trace: Trace
  readonly #wrapper: string

  /** `wrapper` is the URL of the script whose frames are at the top of each tally's stack. */
  constructor(trace: Trace, wrapper: string) {
    this.#trace = trace
    this.#wrapper = wrapper
  }

  /** `callbacks` has the place of a timer's or a listener's callback, by the id of its tally. */
  sort(
    tallies: readonly Tally[],
    allocations: readonly Allocation[],
    callbacks: ReadonlyMap<number, Frame | undefined>,
  ): Leftovers {
    const [all, sites] = [new Map<string, Remains>(), new Map<string, ByRepeat>()]
    const [bytes, canvasBytes] = [{}, {}]
    function add({ remains, caller, runBy }: Source, kind: Part['kind'], what: string, byRepeat: ByRepeat): Part {
      if (!all.has(remains.key)) all.set(remains.key, { ...remains, parts: [] })
      const { parts } = all.get(remains.key)!
      if (!parts.some((part) => part.kind === kind && part.what === what)) parts.push({ kind, what, byRepeat: {} })
      const part = parts.find((one) => one.kind === kind && one.what === what)!
      addTo(part.byRepeat, byRepeat)
      if (caller) part.callers = including(part.callers, caller)
      if (runBy) part.runBy = including(part.runBy, runBy)
      return part
    }
    const addData = (id: string, kind: 'data' | 'answer', stack: () => Frame[], byRepeat: ByRepeat) => {
      const source = this.#sourceOf(id, kind, stack)
      // The bytes of an answer are also among the samples.
      if (source !== 'tooling' && kind !== 'answer') addTo(bytes, byRepeat)
      if (typeof source === 'string') return
      const [part, key] = [add(source, 'data', 'data', byRepeat), `${source.remains.key} ${source.site.place}`]
      if (!sites.has(key)) {
        sites.set(key, {})
        part.sites ??= []
        part.sites.push({ ...source.site, byRepeat: sites.get(key)! })
      }
      addTo(sites.get(key)!, byRepeat)
    }

    for (const { id, stack, byRepeat } of allocations) addData(`sample ${id}`, 'data', stack, byRepeat)
    for (const { id, kind, what, stack, byRepeat, route } of tallies) {
      const frames = () => stack.filter(([url]) => url !== this.#wrapper)
      if (kind === 'canvas') addTo(canvasBytes, byRepeat)
      // If the app's own code has parsed a text, the heap samples have that line already.
      if (kind === 'answer' && what === 'text' && isOpenedByApp(this.#sourceOf(`tally ${id}`, kind, frames))) continue
      if (kind === 'canvas' || kind === 'answer') {
        addData(`tally ${id}`, kind === 'answer' ? kind : 'data', frames, byRepeat)
        continue
      }
      const source = this.#sourceOf(`tally ${id}`, kind, frames)
      if (typeof source !== 'object') continue
      const part = add(source, kind, what, byRepeat)
      const remains = all.get(source.remains.key)!
      remains.tallies ??= []
      remains.tallies.push(id)
      const callback = callbacks.get(id) && this.#trace(callbacks.get(id)!)
      Object.assign(part, { tallies: [...(part.tallies ?? []), id], route: part.route ?? route })
      // A library may handle all events with one function, which does not show whose listener ran.
      if (callback && (kind === 'timer' || isOwn(callback)))
        part.callbacks = including(part.callbacks, lineOf(callback))
    }
    return { remains: [...all.values()], bytes, canvasBytes }
  }

  #sourceOf(id: string, given: Parameters<typeof sourceOf>[0] | 'answer', stack: () => Frame[]) {
    if (this.#sources.has(id)) return this.#sources.get(id)!
    const [kind, frames] = [given === 'answer' ? 'data' : given, stack()]
    // A test driver's script has no URL. It keeps its own lists, for example of a fake clock's timers.
    if (kind === 'entry' && frames[0]?.[0] === '' && frames[0][1] >= 0) return 'tooling'
    const traced = frames.flatMap((frame) => this.#trace(frame) ?? [])
    // A replay also wraps the page's timers and requests, so Navscope's frames are dropped from their stacks.
    const called = given === 'timer' || given === 'answer' ? traced.filter((call) => !isTooling(call)) : traced
    const calls = kind === 'data' ? fromDeclaration(called) : called
    const startOf = ([url, line, column, functionLine = line, functionColumn = column]: Frame) =>
      this.#trace([url, functionLine, functionColumn])
    const outermost = frames.findLast((frame) => startOf(frame) && !isTooling(startOf(frame)!))
    const source = !calls[0]
      ? 'unknown'
      : isTooling(calls[0])
        ? 'tooling'
        : sourceOf(kind, calls, outermost && startOf(outermost))
    this.#sources.set(id, source)
    return source
  }
}
