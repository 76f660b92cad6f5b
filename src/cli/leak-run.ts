import { applyBaseline, type BaselineEntry } from '../automation/leaks/baseline.ts'
import { mergeVerdicts, type Leak, type Verdict } from '../automation/leaks/verdict.ts'
import type { Coverage } from '../automation/leaks/visitor.ts'
import type { HeldBack } from '../automation/network/held-writes.ts'
import type { Status } from './exit-codes.ts'

/** What one recording, or the visit of the routes, came to. */
export interface Scenario {
  file?: string
  verdict: Verdict
  coverage?: Coverage
  heldBack?: HeldBack[] | undefined
}

/** The result of `navscope leaks`, as every reporter gets it and as `--json` prints it. */
export interface LeakRun extends Coverage {
  version: 1
  /** A leak that was proved is a finding, whatever else could not be judged. */
  status: Status
  /** The doubts as one text, if they decided the status. */
  reason?: string
  leaks: Leak[]
  /** What a library holds without growth, or lets go by itself. Under `--strict` these are among the leaks. */
  kept: Leak[]
  notes: string[]
  heldBack: HeldBack[]
  accepted: (Leak & { reason: string })[]
  stale: BaselineEntry[]
  excused: Pick<Leak, 'cause' | 'summary' | 'count'>[]
  doubts: string[]
  /** How many finished nodes were judged. */
  judged: number
  recordings: { file: string; signatures: string[]; doubts: string[] }[]
}

/** `isWhole` says that no option left routes or files out, so that even an entry with no route can be stale. */
export function summarize(
  scenarios: readonly Scenario[],
  baseline: readonly BaselineEntry[],
  isWhole: boolean,
): LeakRun {
  const {
    leaks: found,
    kept,
    notes = [],
    excused,
    doubts,
    judged,
    measured = [],
  } = mergeVerdicts(scenarios.map((scenario) => scenario.verdict))
  const coverage = scenarios.find((scenario) => scenario.coverage)?.coverage
  const isOutOfReach = (route: string) =>
    !coverage ||
    !!coverage.incomplete ||
    [...coverage.unreached, ...coverage.skipped].some((missed) => missed.route === route)
  // The search for holders is bounded, so the entry's leak may lie behind others on its route.
  const leaking = new Set<string | undefined>(found.flatMap(({ nodes }) => nodes.map(({ route }) => route)))
  // A visit of everything also knows of a route that no longer exists.
  const hasGone = (route: string) =>
    isWhole && !isOutOfReach(route) && !judged.has(route) && !coverage?.visited.includes(route)
  // An entry's leak may be one that only grows, so a route counts only if its growth was measured.
  const isAllMeasured = isWhole && measured.length > 0 && [...judged.keys()].every((route) => measured.includes(route))
  const wasLookedFor = ({ route }: BaselineEntry) =>
    doubts.length === 0 &&
    !leaking.has(route) &&
    (route === undefined ? isAllMeasured : measured.includes(route) || hasGone(route))
  const { leaks, accepted, stale } = applyBaseline(found, baseline, wasLookedFor)
  const status = leaks.length > 0 ? 'found' : doubts.length > 0 ? 'could-not-judge' : 'clean'
  return {
    version: 1,
    status,
    ...(status === 'could-not-judge' && { reason: doubts.join(' ') }),
    leaks,
    kept,
    notes,
    heldBack: scenarios.flatMap(({ heldBack = [] }) => heldBack),
    accepted,
    stale,
    excused: excused.map(({ cause, summary, count }) => ({ cause, summary, count })),
    doubts,
    judged: [...judged.values()].reduce((sum, count) => sum + count, 0),
    recordings: scenarios.flatMap(({ file, verdict }) =>
      file === undefined
        ? []
        : [{ file, signatures: verdict.leaks.map((leak) => leak.signature), doubts: verdict.doubts }],
    ),
    visited: [],
    unreached: [],
    skipped: [],
    pageErrors: [],
    ...coverage,
  }
}
