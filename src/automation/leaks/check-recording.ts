import type { Survival } from '../../leaks/judge/evidence.ts'
import { judge } from '../../leaks/judge/judge.ts'
import { mergeVerdicts, type Verdict } from '../../leaks/judge/verdict.ts'
import { MAX_REPEATED_STEPS, STEPS_PER_COLLECTION } from '../../leaks/limits.ts'
import { isWhole, wipesPage, type Recording } from '../../recording/format.ts'
import { replay, type ReplayOptions, type ReplayReport } from '../../recording/replay.ts'
import { isAction } from '../../recording/whole/actions.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { checkFinished, type FinishedOptions } from './check-finished.ts'
import { outOfTimeAt } from './check-scenarios.ts'
import { recordedSteps, type Stretch } from './scenarios/recorded-steps.ts'

export interface RecordingOptions extends FinishedOptions, Pick<ReplayOptions, 'afterStep'> {
  /** How many times to replay the recording in the same page. The default is 1. */
  repeat?: number | undefined
}

const TOO_LONG = `The recording has more than ${MAX_REPEATED_STEPS} steps in a row, so only its screens were opened again. What grows by an action was not seen.`
const NOT_REPEATED = 'The steps before the last page load were not repeated, as that would send their writes again.'

/** Merges several survivals into one. Nodes of unloaded pages lose their ids, which no longer mean anything. */
function joined(ofGonePages: readonly Survival[], last: Survival): Survival {
  const withoutIds = (holders: Survival['leaks']) =>
    holders.map((holder) => ({ ...holder, nodes: holder.nodes.map((node) => ({ ...node, nodeId: undefined })) }))
  const listOf = (list: 'leaks' | 'kept' | 'excused') => [
    ...ofGonePages.flatMap((one) => withoutIds(one[list])),
    ...last[list],
  ]
  const { doubts, judged } = mergeVerdicts([...ofGonePages, last].map((survival) => judge({ survival }).verdict))
  return { leaks: listOf('leaks'), kept: listOf('kept'), excused: listOf('excused'), doubts, judged }
}

/** Judges a page in which `stretch` has just been replayed, by opening its screens again and repeating its steps. */
export async function checkStretch(
  app: ChromeApp,
  recording: Recording,
  stretch: Stretch,
  earlier: Survival,
  options: RecordingOptions,
) {
  // A recording of commands can be run again from its start in any page.
  if (!isWhole(recording)) stretch = { steps: recording.steps.filter((step) => !wipesPage(step, recording)), url: '' }
  const { length } = stretch.steps
  const again =
    length > 0 && length <= MAX_REPEATED_STEPS ? recordedSteps(app, recording, stretch, options.secrets) : undefined
  const wasHasty = app.pace.isHasty
  app.pace.isHasty = true
  const verdict = await checkFinished(app, earlier, {
    ...options,
    hadUser: !again,
    more: again && [again.scenario],
  }).finally(() => {
    app.pace.isHasty = wasHasty
  })
  return { ...verdict, notes: [...verdict.notes, ...(again?.notes() ?? (length > 0 ? [TOO_LONG] : []))] }
}

/** Replays a recording, and judges each stretch of it between two page loads. */
export async function replayForLeaks(
  app: ChromeApp,
  recording: Recording,
  options: RecordingOptions = {},
): Promise<{ report: ReplayReport; verdict: Verdict & { urls?: Record<string, string> } }> {
  const { grace, repeat = 1, secrets, ignoresError, afterStep } = options
  const { steps } = recording
  const ofGonePages: Survival[] = []
  /** The stretches, by the index of their first step. */
  const stretches = new Map<number, Stretch>()
  let [stretch, count] = [undefined as Stretch | undefined, 0]
  async function beforeStep(index: number) {
    const step = steps[index]!
    if (options.isOutOfTime?.()) return 'stop'
    if (wipesPage(step, recording)) {
      ofGonePages.push(await app.leaks.explain(grace))
      stretch = undefined
      return undefined
    }
    if (++count % STEPS_PER_COLLECTION === 0) await app.leaks.survivors()
    if (!stretch || index === 0) {
      stretch = { steps: [], url: (await app.agent.call('status', {})).url }
      stretches.set(index, stretch)
    }
    stretch.steps.push(step)
    return undefined
  }
  const replayOptions = { secrets, ignoresError, ignoresGaps: true }
  let report: ReplayReport = { status: 'passed' }
  for (let round = 0; round < repeat && report.status === 'passed'; round++) {
    if (round > 0 && isWhole(recording)) ofGonePages.push(await app.leaks.explain(grace))
    report = await replay(recording, app.target, { ...replayOptions, afterStep, beforeStep })
  }
  const earlier = joined(ofGonePages, await app.leaks.explain(grace))
  if (report.status === 'stopped') earlier.doubts.push(outOfTimeAt(['its last steps']))
  if (report.status !== 'passed' || earlier.doubts.length > 0) return { report, verdict: judge({ earlier }).verdict }
  const last = await checkStretch(app, recording, stretch ?? { steps: [], url: '' }, earlier, options)
  const verdicts: Verdict[] = [last]
  for (const [from, one] of stretches) {
    if (!isWhole(recording) || one === stretch || !one.steps.some(isAction)) continue
    if (!app.isOffline) last.notes.push(NOT_REPEATED)
    else if (
      (await replay({ ...recording, steps: steps.slice(0, from + one.steps.length) }, app.target, replayOptions))
        .status === 'passed'
    )
      verdicts.push(await checkStretch(app, recording, one, await app.leaks.explain(grace), options))
  }
  return { report, verdict: { ...mergeVerdicts(verdicts), urls: last.urls } }
}
