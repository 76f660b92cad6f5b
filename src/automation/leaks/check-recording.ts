import { isWhole, wipesPage, type Recording } from '../../recording/format.ts'
import { replay, type ReplayReport } from '../../recording/replay.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { revisit } from './revisit.ts'
import { mergeVerdicts, type Verdict } from './verdict.ts'
import type { LeakRunOptions } from './visitor.ts'

/** Often enough that the watcher never has more finished nodes waiting than it can hold. */
const STEPS_PER_COLLECTION = 1_000

/** Replays a recording, and judges what it finished: at its end, and before each page load, which would wipe the evidence. */
export async function replayForLeaks(
  app: ChromeApp,
  recording: Recording,
  { grace, repeat = 1, ...options }: LeakRunOptions = {},
): Promise<{ report: ReplayReport; verdict: Verdict }> {
  const verdicts: Verdict[] = []
  let steps = 0
  async function beforeStep(index: number) {
    if (wipesPage(recording.steps[index]!, recording)) verdicts.push(await app.leaks.check(grace))
    else if (++steps % STEPS_PER_COLLECTION === 0) await Promise.all([app.collect(), app.leaks.ledger.catchUp()])
    return undefined
  }
  let report: ReplayReport = { status: 'passed' }
  for (let round = 0; round < repeat && report.status === 'passed'; round++) {
    if (round > 0 && isWhole(recording)) verdicts.push(await app.leaks.check(grace))
    report = await replay(recording, app.target, { ...options, ignoresGaps: true, beforeStep })
  }
  if (report.status !== 'invalid') verdicts.push(await app.leaks.check(grace))
  const verdict = mergeVerdicts(verdicts)
  const isComplete = report.status === 'passed' && verdict.doubts.length === 0
  return { report, verdict: isComplete ? await revisit(app, verdict, 'all', { ...options, grace }) : verdict }
}
