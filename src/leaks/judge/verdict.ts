import type { Origin } from '../origins/origin.ts'
import type { Holder, ScenarioFacts } from './evidence.ts'

/** What one repeat adds. A count is absent if it would be zero. */
export interface Growth {
  /**
   * The memory that this leak keeps alive. The part in the JavaScript heap is estimated from samples. A screen that two
   * leaks hold may count for both.
   */
  bytes: number
  /** How many of `bytes` are in array buffers and canvases. */
  outsideHeap?: number
  listeners?: number
  timers?: number
  observers?: number
  sockets?: number
  workers?: number
  objectUrls?: number
  elements?: number
  rules?: number
  entries?: number
  roots?: number
  /** Running totals: the bytes left by the first measured repeat, by the first two, and so on. */
  byVisit: number[]
  /**
   * The bytes of the app's own data that count for this leak, by the declaration that allocated them:
   * `rows.ts#makeRows`.
   */
  data?: Record<string, number>
}

/** One cause, with every finished node that it keeps alive. A leak that grows may keep no node alive. Plain JSON. */
export interface Leak extends Holder {
  /** Every route at which the leak was seen, `route` first. */
  routes: string[]
  /** What was repeated to show that the leak grows. */
  scenario?: Pick<ScenarioFacts, 'kind' | 'route'>
  /** Absent if no repeats were made, or if they gave no answer. */
  grows?: boolean
  growth?: Growth
  origin?: Origin
  /** The line of the app's own helper that the origin called. */
  helper?: Origin
  /** The declarations in the app's own code that called the origin. */
  callers?: string[]
  /** The signatures that the leak's holders have in a check that does not measure growth. */
  holders?: string[]
  /** The signatures that the leak has in a check that finds no holder, and the signatures that name its helper. */
  aliases?: string[]
}

/** Every signature by which another check may know a leak. */
export const namesOf = ({ signature, holders = [], aliases = [] }: Pick<Leak, 'signature' | 'holders' | 'aliases'>) => [
  signature,
  ...holders,
  ...aliases,
]

/** What one or more leak checks found. */
export interface Verdict {
  leaks: Leak[]
  /** What a library holds without growth, or releases without help. */
  kept: Leak[]
  /** Survivors that are not the app's fault. */
  excused: Leak[]
  /** Why something could not be judged, each as a sentence with the fix. */
  doubts: string[]
  /** What was not measured, and what would have made the check better. */
  notes: string[]
  /** The routes at which growth was measured. */
  measured: string[]
  /** For each route, how many of its nodes were judged. */
  judged: Map<string, number>
}

export type Status = 'clean' | 'found' | 'could-not-judge'

/** The one rule for passing. A proved leak gives `found` even if something else could not be judged. */
export const statusOf = ({ leaks, doubts }: { leaks: readonly unknown[]; doubts: readonly string[] }): Status =>
  leaks.length > 0 ? 'found' : doubts.length > 0 ? 'could-not-judge' : 'clean'

export function emptyVerdict(...doubts: string[]): Verdict {
  return { leaks: [], kept: [], excused: [], doubts, notes: [], measured: [], judged: new Map() }
}

export const distinct = <Item>(items: readonly Item[]) => [...new Set(items)]

/** Two lines of one function share a signature but are separate leaks, so the lines are compared too. */
const isSame = (a: Leak, b: Leak) =>
  a.grows && b.grows
    ? a.origin?.line === b.origin?.line &&
      [a.signature, a.aliases?.[0]].some((name) => name && [b.signature, b.aliases?.[0]].includes(name))
    : namesOf(a).includes(b.signature) || namesOf(b).includes(a.signature)

function mergeLeaks(all: readonly Leak[]): Leak[] {
  const merged: Leak[] = []
  // Reports that show growth come first, so that the most informative report represents its duplicates.
  for (const leak of all.toSorted((a, b) => +!!b.grows - +!!a.grows)) {
    const known = merged.find((other) => isSame(other, leak))
    const nodes = [...(known?.nodes ?? []), ...leak.nodes]
    const joined = (list: 'routes' | 'holders' | 'callers') =>
      leak[list] && { [list]: distinct([...(known![list] ?? []), ...leak[list]]) }
    if (known)
      Object.assign(
        known,
        { nodes, count: nodes.length, pending: known.pending && leak.pending },
        joined('routes'),
        joined('holders'),
        joined('callers'),
      )
    else merged.push({ ...leak })
  }
  const cost = ({ growth }: Leak) => growth?.bytes ?? -1
  return merged.sort((a, b) => cost(b) - cost(a) || (a.signature < b.signature ? -1 : 1))
}

/** Merges several verdicts into one, with one report for each cause. The leak that grows most comes first. */
export function mergeVerdicts(verdicts: readonly Verdict[]): Verdict {
  const judged = new Map<string, number>()
  for (const [route, count] of verdicts.flatMap((verdict) => [...verdict.judged]))
    judged.set(route, (judged.get(route) ?? 0) + count)
  const leaksIn = (list: 'leaks' | 'kept' | 'excused') => mergeLeaks(verdicts.flatMap((verdict) => verdict[list]))
  const textsIn = (list: 'doubts' | 'notes' | 'measured') => distinct(verdicts.flatMap((verdict) => verdict[list]))
  return {
    leaks: leaksIn('leaks'),
    kept: leaksIn('kept'),
    excused: leaksIn('excused'),
    doubts: textsIn('doubts'),
    notes: textsIn('notes'),
    measured: textsIn('measured'),
    judged,
  }
}
