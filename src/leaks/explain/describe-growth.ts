import { HINTS, type AppCause } from './causes.ts'
import type { LeakReport } from './explain-leaks.ts'
import type { Remains } from './growth.ts'
import { cleanupOf } from './libraries.ts'
import type { Origin as Traced, SourceLocation } from './scripts.ts'
import { fileInSignature } from './suspect.ts'
import { printable, quoted } from './trail.ts'

/** The line of own code that made a leaked thing. */
export interface Origin extends SourceLocation {
  /** The declarations around it, from the component or the hook inwards: `Deals.connect`. */
  within?: string
  /** That line and those around it, where the source map has the text. */
  excerpt?: { line: number; text: string }[]
}

/** What one visit adds. A count is absent where there is none of it. */
export interface Growth {
  /** Of the JavaScript heap, by sampling. Leaks of one route share its bytes equally. */
  bytes: number
  listeners?: number
  timers?: number
  observers?: number
  sockets?: number
  workers?: number
  objectUrls?: number
  elements?: number
  entries?: number
  roots?: number
  /** The bytes that were left of the measured visits: of the first, of the first two, and so on. */
  byVisit: number[]
  /** The bytes of own data that are counted with it, by the declaration that made them: `rows.ts#makeRows`. */
  data?: Record<string, number>
}

/** A report with what further visits have shown. Plain JSON. */
export interface GrowthReport extends Omit<LeakReport, 'nodes'> {
  /** Absent where further visits were not made, or did not tell. */
  grows?: boolean
  growth?: Growth
  origin?: Origin
  /** The signatures that its holders have in a check which does not measure growth. */
  holders?: string[]
}

export type Counts = Omit<Growth, 'bytes' | 'byVisit' | 'data'>
type Part = Remains['parts'][number]

const [AROUND, LONGEST_LINE] = [2, 200]

/** The most telling first. */
const KINDS: [kind: Part['kind'], count: keyof Counts | undefined, cause: AppCause][] = [
  ['root', 'roots', 'root'],
  ['worker', 'workers', 'worker'],
  ['socket', 'sockets', 'socket'],
  ['timer', 'timers', 'interval'],
  ['listener', 'listeners', 'listener'],
  ['observer', 'observers', 'observer'],
  ['objectUrl', 'objectUrls', 'object-url'],
  ['element', 'elements', 'element'],
  ['entry', 'entries', 'list'],
  ['data', undefined, 'data'],
]

export const median = (numbers: readonly number[]) => numbers.toSorted((a, b) => a - b)[(numbers.length - 1) >> 1] ?? 0

export function toOrigin({ location, text }: Traced): Origin {
  const within = text?.namesAround(location.line - 1).join('.')
  const excerpt = Array.from({ length: 2 * AROUND + 1 }, (_, at) => location.line - AROUND + at).flatMap((line) => {
    const written = text?.line(line - 1)
    return written === undefined ? [] : { line, text: written.slice(0, LONGEST_LINE) }
  })
  return { ...location, ...(within && { within }), ...(excerpt.length > 0 && { excerpt }) }
}

/** The counts of what one visit adds. */
export function countsIn(parts: readonly Part[], visits: readonly number[]): Counts {
  const counts = KINDS.flatMap(([kind, name]) => {
    const ofKind = parts.filter((part) => part.kind === kind)
    const count = median(visits.map((visit) => ofKind.reduce((sum, { byVisit }) => sum + (byVisit[visit] ?? 0), 0)))
    return name && count > 0 ? [[name, count] as const] : []
  })
  return Object.fromEntries(counts)
}

/** Less than this is not worth a line in a baseline. */
const LEAST_LISTED = 1_000

/** What one visit adds of each declaration's data. */
export function dataIn(all: readonly Remains[], visits: readonly number[]): Record<string, number> {
  const data: Record<string, number> = {}
  for (const { own, parts } of all) {
    const { location, text } = own!
    const name = `${fileInSignature(location)}#${printable(text?.topLevelNameAt(location.line - 1) ?? '(top)')}`
    const bytes = median(visits.map((visit) => parts[0]!.byVisit[visit] ?? 0))
    if (bytes >= LEAST_LISTED) data[name] = (data[name] ?? 0) + bytes
  }
  return data
}

function nameOf({ kind, what }: Part): string {
  if (kind === 'listener') return `a listener for ${quoted(what)}`
  if (kind === 'element') return `an element ${quoted(what)} in the document`
  if (kind === 'entry') return `an entry in ${/^[ao]/.test(what) ? 'an' : 'a'} ${what}`
  return kind === 'data' ? 'data' : `${/^[aeio]/i.test(what) ? 'an' : 'a'} ${what}`
}

function adviceFor({ own, library, keeper }: Remains, cause: AppCause): string {
  if (keeper) return keeper.reason
  const cleanup = library && cleanupOf(library.name)
  if (own && cleanup && cause !== 'root') return `Call \`${cleanup}\` when the screen finishes.`
  if (library && !own)
    return `The fault is inside ${quoted(library.name)}. Update it, or end what it made when the screen finishes.`
  if (cause === 'list') return 'Remove the entry when the screen finishes, or use the same key on each visit.'
  if (library && cause !== 'root')
    return `End what this call of ${quoted(library.name)} has made when the screen finishes.`
  return HINTS[cause]
}

/** The words for what grows. `origin` is that of `own`, or else the own component that uses the library. */
export function describeGrowth(remains: Remains, origin: Origin | undefined) {
  const { parts, library, opener } = remains
  const [kind, , plainCause] = KINDS.find(([one]) => parts.some((part) => part.kind === one))!
  const part = parts.filter((one) => one.kind === kind).sort((a, b) => (a.what < b.what ? -1 : 1))[0]!
  const cause = part.what === 'animation loop' ? 'animation-frame' : plainCause
  const isItsOwn = library && kind !== 'root'
  // The same whichever of a library's insides happen to grow in this build.
  const sort = isItsOwn
    ? `library(${printable(library.name)})`
    : kind === 'listener'
      ? `listener(${printable(part.what)})`
      : kind
  const place = origin ?? (library ? undefined : opener?.location)
  const causes = KINDS.flatMap(([one, , its]) => (parts.some((each) => each.kind === one) ? its : []))
  return {
    cause,
    causes,
    signature: `${sort}:${place ? placeInSignature(place) : ''}`,
    summary: `leaving behind ${nameOf(part)} on each visit${isItsOwn ? `, in ${quoted(library.name)}` : ''}`,
    hint: adviceFor(remains, cause),
  }
}

/** Minified code has no name to go by, only its position. */
export function placeInSignature(place: Origin): string {
  const name = place.mapped ? printable(place.within ?? '(top)') : `@${place.line}:${place.column}`
  return `${fileInSignature(place)}#${name}`
}
