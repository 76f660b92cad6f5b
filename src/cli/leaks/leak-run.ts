import { applyBaseline, type BaselineEntry } from '../../automation/leaks/report/baseline.ts'
import type { ReportedLeak } from '../../automation/leaks/report/describe-leak.ts'
import type { RouteCheck } from '../../automation/leaks/check-routes.ts'
import type { HeldBack } from '../../automation/network/held-writes.ts'
import { mergeVerdicts, statusOf, type Leak, type Status } from '../../leaks/judge/verdict.ts'

/** The result of checking one recording, or of visiting the routes. */
export type Checked = Pick<RouteCheck, 'verdict'> & Partial<RouteCheck> & { file?: string }

/** The result of `navscope leaks`, as every reporter gets it and as `--json` prints it. */
export type LeakRun = RouteCheck['coverage'] & {
  version: 1
  status: Status
  /** The doubts as one text. It is present only when the status is `could-not-judge`. */
  reason?: string
  leaks: ReportedLeak[]
  /**
   * What a library holds without growth, or releases without help. With `--strict` these are listed in `leaks` instead.
   */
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
  /** The URL at which each route was seen. */
  urls: Record<string, string>
  /** Under `--confirm`, the signature that was looked for. */
  confirms?: string
}

/** `run` with the status that its leaks and doubts give. */
export function withStatus({ reason: _reason, ...run }: LeakRun): LeakRun {
  const status = statusOf(run)
  return { ...run, status, ...(status === 'could-not-judge' && { reason: run.doubts.join(' ') }) }
}

/**
 * `isWhole` means that no option excluded routes or files, so that even a baseline entry with no route can be stale.
 */
export function summarize(all: readonly Checked[], baseline: readonly BaselineEntry[], isWhole: boolean): LeakRun {
  const {
    leaks: found,
    kept,
    notes,
    excused,
    doubts,
    judged,
    measured,
  } = mergeVerdicts(all.map(({ verdict }) => verdict))
  const coverage = all.find((one) => one.coverage)?.coverage
  const isOutOfReach = (route: string) =>
    !coverage ||
    !!coverage.incomplete ||
    [...coverage.unreached, ...coverage.skipped].some((missed) => missed.route === route)
  // The search for holders is bounded, so other leaks on a route may hide a baseline entry's leak.
  const leaking = new Set<string | undefined>(found.flatMap(({ nodes }) => nodes.map(({ route }) => route)))
  // A run that visits everything can also tell that a route no longer exists.
  const hasGone = (route: string) =>
    isWhole && !isOutOfReach(route) && !judged.has(route) && !coverage?.visited.includes(route)
  // An entry's leak may show only as growth, so a route counts only if its growth was measured.
  const isAllMeasured = isWhole && measured.length > 0 && [...judged.keys()].every((route) => measured.includes(route))
  const wasLookedFor = ({ route }: BaselineEntry) =>
    doubts.length === 0 &&
    !leaking.has(route) &&
    (route === undefined ? isAllMeasured : measured.includes(route) || hasGone(route))
  const { leaks, accepted, stale } = applyBaseline(found, baseline, wasLookedFor)
  return withStatus({
    version: 1,
    status: 'clean',
    leaks,
    kept,
    notes,
    heldBack: all.flatMap(({ heldBack = [] }) => heldBack),
    accepted,
    stale,
    excused: excused.map(({ cause, summary, count }) => ({ cause, summary, count })),
    doubts,
    judged: [...judged.values()].reduce((sum, count) => sum + count, 0),
    recordings: all.flatMap(({ file, verdict }) =>
      file === undefined
        ? []
        : [{ file, signatures: verdict.leaks.map((leak) => leak.signature), doubts: verdict.doubts }],
    ),
    urls: Object.fromEntries(all.flatMap(({ urls = {} }) => Object.entries(urls)).filter(([, url]) => url !== '')),
    visited: [],
    unreached: [],
    skipped: [],
    pageErrors: [],
    ...coverage,
  })
}
