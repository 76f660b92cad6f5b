import { isDeepStrictEqual } from 'node:util'
import type { Finding } from '../../findings/finding.ts'
import { describeStep } from '../../recording/describe.ts'
import { isWhole, wipesPage, type Recording, type Step } from '../../recording/format.ts'
import { errorSignature, recordedErrors } from '../../recording/page-errors.ts'
import { isRecordedPath } from '../../recording/recorded-path.ts'
import { findInvalid, LOOKAHEAD, replay, type ReplayOptions } from '../../recording/replay.ts'
import type { StepResult } from '../../recording/replay-target.ts'
import { givingSecrets } from '../../recording/secrets/giving-secrets.ts'
import { shrinkSteps } from '../../recording/shrink.ts'
import { Rerecording } from '../../recording/rerecording.ts'
import { stepsThatEnterRight } from '../../recording/whole/assertion.ts'
import { leakTitle } from '../leaks/report/describe-leak.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { NavigationReader } from '../causes/navigation-reader.ts'
import { checkingUrl } from './url-check.ts'
import { checkFinished } from '../leaks/check-finished.ts'
import { checkStretch } from '../leaks/check-recording.ts'
import type { Stretch } from '../leaks/scenarios/recorded-steps.ts'
import { namesOf, type Leak, type Verdict } from '../../leaks/judge/verdict.ts'

/** The failure that a recording reproduces. */
export type Failure =
  | { kind: 'page-error'; message: string }
  | { kind: 'assertion'; message: string; index: number }
  | { kind: 'divergence'; message: string; index: number; expected: string; actual: string }
  | { kind: 'leak'; message: string; leak: Leak }

/**
 * A `Failure`, or a navigation fault that `explore` has found. Two faults with the same `id` are the same fault.
 * `onSeen` gets the fault as each run shows it, so its last call is for the shrunk recording.
 */
export type Shrinkable = Failure | { kind: 'finding'; message: string; id: string; onSeen(finding: Finding): void }

export interface ShrinkRunOptions extends Pick<ReplayOptions, 'secrets' | 'ignoresError'> {
  /** In milliseconds. */
  grace?: number | undefined
  /**
   * Called before each run that could only make the recording shorter. If it returns true, the shortest recording so
   * far is the result.
   */
  isOutOfTime?: (() => boolean) | undefined
  /** Called before each run. */
  onRun?: ((steps: number) => void) | undefined
}

const STEPS_OF_FINDING = 3

export const leakFailure = (leak: Leak): Failure => ({ kind: 'leak', message: leakTitle(leak), leak })

/**
 * Finds how a recording fails, if it does: by a page error, an assertion or a divergence, or else by a leak. Throws if
 * the recording cannot be run.
 */
export async function findFailure(
  app: ChromeApp,
  recording: Recording,
  { secrets = {}, ignoresError, grace, kind }: ShrinkRunOptions & { kind?: Failure['kind'] | undefined },
): Promise<Failure | undefined> {
  const invalid = await findInvalid(recording.steps, givingSecrets(app.target, secrets))
  if (invalid) throw new Error(invalid.message)
  const doubts: string[] = []
  if (kind !== 'leak') {
    const options = { secrets, ignoresError: kind === 'divergence' || kind === 'assertion' ? () => true : ignoresError }
    const report = await replay(recording, checkingUrl(app), options)
    if (report.status === 'no-answer') throw new Error(report.message)
    if (report.status === 'could-not-judge') doubts.push(report.message)
    if (report.status === 'page-error') return { kind: 'page-error', message: report.actual }
    if (report.status === 'assertion' && (kind ?? 'assertion') === 'assertion')
      return { kind: 'assertion', message: describeStep(recording.steps[report.index]!), index: report.index }
    if (kind === 'assertion' && doubts[0]) throw new Error(doubts[0])
    if (kind === 'assertion') return undefined
    if (report.status === 'diverged' && kind !== 'page-error') {
      const { index, expected = '', actual } = report
      return { kind: 'divergence', message: `Expected: ${expected}. Got: ${actual}`, index, expected, actual }
    }
    if (kind === 'divergence') return undefined
    await app.startAfresh()
  }
  const leaks: Leak[] = []
  async function hasLeaked(run?: Run): Promise<boolean> {
    const verdict = run
      ? await checkStretch(app, run.recording, run.stretch, await app.leaks.explain(grace), { secrets, grace })
      : await app.leaks.check(grace)
    doubts.push(...verdict.doubts)
    return leaks.push(...verdict.leaks) > 0
  }
  let message: string | undefined
  // The recorded error may come after a divergence, so this run continues past divergences.
  const isError = (error: string) => {
    if (kind !== 'page-error' || ignoresError?.(error)) return false
    message = error
    return !!error
  }
  await runUntil(
    app,
    recording,
    { secrets, ignoresError },
    { isError, hasLeaked: kind === 'page-error' ? undefined : hasLeaked },
  )
  if (message !== undefined) return { kind: 'page-error', message }
  if (!leaks[0] && doubts.length > 0) throw new Error(doubts[0])
  return leaks[0] && leakFailure(leaks[0])
}

/** A recording as it has just been run, with its steps since the last page load. */
interface Run {
  recording: Recording
  stretch: Stretch
}

/** Whether a run shows a known leak. It gathers only the evidence that this leak needs. */
async function showsLeak(
  app: ChromeApp,
  leak: Leak,
  run: Run | undefined,
  { secrets, grace }: ShrinkRunOptions,
): Promise<boolean> {
  const proved = namesOf(leak)
  const isIn = ({ leaks }: Verdict) =>
    leaks.some((other) => namesOf(other).includes(leak.signature) || leak.holders?.includes(other.signature))
  app.leaks.assumeLasting(leak.pending ? [] : proved)
  if (leak.nodes.length > 0 && leak.scenario?.kind !== 'polls')
    return isIn(await app.leaks.check(grace, (route) => leak.routes.includes(route)))
  if (!run) return false
  // The leak holds no screen, so no heap snapshot is needed.
  const options = { secrets, grace, proved, confirm: leak.signature, covers: () => false, isEnough: isIn }
  const earlier = await app.leaks.explain(0, options.covers)
  if (leak.scenario?.kind === 'actions')
    return isIn(await checkStretch(app, run.recording, run.stretch, earlier, { ...options, isWanted: () => false }))
  return isIn(await checkFinished(app, earlier, { ...options, isWanted: (route) => route === leak.scenario?.route }))
}

/** The step that first opens a leak's route, and the step after it. Most leaks need only these two steps. */
function visitOf({ route }: Leak, steps: readonly Step[]): Step[] {
  const index = steps.findIndex(({ expect }) => expect?.split('/').includes(route))
  return index < 0 ? [] : steps.slice(index, index + 2)
}

interface Watch {
  isError?: (message: string) => boolean
  /** Whether a step and its result are the failed assertion that is looked for. */
  isAsserted?: (step: Step, result: StepResult) => boolean
  /** Called after each step. */
  hasFound?: () => Promise<boolean>
  /** Called before each page load, which would destroy the evidence. Called once more at the end, with the `run`. */
  hasLeaked?: ((run?: Run) => Promise<boolean>) | undefined
}

/**
 * Runs the steps of a recording that can be run. Returns the steps as they were taken, up to the failure. Returns
 * undefined if the failure did not occur.
 */
async function runUntil(
  app: ChromeApp,
  recording: Recording,
  { secrets, ignoresError }: ShrinkRunOptions,
  { isError = () => false, isAsserted, hasFound, hasLeaked }: Watch,
): Promise<Recording | undefined> {
  const { start, steps } = recording
  const rerecording = new Rerecording(checkingUrl(app), start, secrets)
  let lacksAnswer = false
  function showsFailure({ errors, unanswered = [] }: StepResult): boolean {
    lacksAnswer ||= unanswered.some((request) => !ignoresError?.(request))
    return errors.some(isError)
  }
  let hasFailed = showsFailure(await rerecording.begin(steps.slice(0, LOOKAHEAD)))
  let since = { index: 0, url: '' }
  for (let index = 0; index < steps.length && !hasFailed && !lacksAnswer; index++) {
    const step = steps[index]!
    if (hasLeaked && (index === 0 || wipesPage(steps[index - 1]!, recording)))
      since = { index: rerecording.steps.length, url: (await app.agent.call('status', {})).url }
    if (wipesPage(step, recording) && (await hasLeaked?.())) hasFailed = true
    else {
      const result = await rerecording.run(step, steps.slice(index + 1, index + 1 + LOOKAHEAD))
      hasFailed = showsFailure(result) || !!isAsserted?.(step, result)
    }
    hasFailed ||= !!(await hasFound?.())
  }
  hasFailed = showsFailure(await rerecording.end()) || hasFailed || !!(await hasFound?.())
  // A run with an unanswered request does not count: that request may have caused the failure, and the run would not
  // replay.
  const taken = { ...recording, start: undefined, ...(hasFound ? rerecording.attempted : rerecording.recording) }
  const stretch = {
    steps: taken.steps.slice(since.index).filter((step) => !wipesPage(step, recording)),
    url: since.url,
  }
  return !lacksAnswer && (hasFailed || (await hasLeaked?.({ recording: taken, stretch }))) ? taken : undefined
}

/**
 * Returns a function that runs a recording. If the run fails as `failure` does, that function returns the recording to
 * save.
 */
function judgeFor(app: ChromeApp, original: Recording, failure: Shrinkable, options: ShrinkRunOptions) {
  const { secrets } = options
  switch (failure.kind) {
    case 'page-error': {
      const isError = (error: string) => errorSignature(error) === errorSignature(failure.message)
      return (recording: Recording) => runUntil(app, recording, options, { isError })
    }
    case 'assertion': {
      const { target, wrong, expect } = original.steps[failure.index]!
      const isAsserted = (step: Step, { shown, path }: StepResult) =>
        shown?.is === 'wrong' &&
        isDeepStrictEqual([step.target, step.wrong], [target, wrong]) &&
        isRecordedPath(expect ?? path, path)
      const needed = stepsThatEnterRight(original.steps, failure.index).map(({ time }) => time)
      return async (recording: Recording) => {
        const hasNeeded = ({ steps }: Recording) => needed.every((time) => steps.some((step) => step.time === time))
        const taken = hasNeeded(recording) ? await runUntil(app, recording, options, { isAsserted }) : undefined
        return taken && hasNeeded(taken) ? taken : undefined
      }
    }
    case 'leak': {
      const hasLeaked = (run?: Run) => showsLeak(app, failure.leak, run, options)
      return (recording: Recording) => runUntil(app, recording, options, { hasLeaked })
    }
    case 'finding':
      return async (recording: Recording) => {
        let reader: NavigationReader | undefined
        async function hasFound(): Promise<boolean> {
          // The reader is created late, because only now is it known which tab the run uses.
          reader ??= new NavigationReader(app)
          await reader.trace()
          const finding = failure.kind === 'finding' && reader.findings.get(failure.id)
          if (finding) failure.onSeen(finding)
          return !!finding
        }
        return runUntil(app, recording, options, { hasFound }).finally(() => reader?.stop())
      }
    case 'divergence': {
      // The remaining steps must run as they were recorded, or the last step's `expect` would mean nothing.
      const last = original.steps.slice(Math.max(failure.index, 0), failure.index + 1)
      return async (recording: Recording) => {
        const whole = { ...recording, steps: [...recording.steps, ...last] }
        const report = await replay(whole, app.target, { secrets, ignoresError: () => true })
        if (report.status !== 'diverged' || report.index !== whole.steps.length - 1) return undefined
        return report.expected === failure.expected && report.actual === failure.actual ? whole : undefined
      }
    }
  }
}

/**
 * Shrinks a recording until no step can be removed while it still fails in the same way in a freshly loaded app.
 * Returns undefined if the failure cannot be reproduced.
 */
export async function shrinkRecording(
  app: ChromeApp,
  recording: Recording,
  failure: Shrinkable,
  options: ShrinkRunOptions = {},
): Promise<Recording | undefined> {
  const judge = judgeFor(app, recording, failure, options)
  const isStrict = failure.kind === 'divergence'
  let saved: Recording | undefined
  const attempt = (isFresh: boolean) => async (steps: Step[]) => {
    options.onRun?.(steps.length + Number(isStrict))
    if (isFresh) await app.startAfresh()
    const failing = await judge({ ...recording, steps })
    if (failing && isFresh) saved = failing
    return failing && (isStrict ? steps : failing.steps)
  }
  const [quickly, afresh] = [attempt(false), attempt(true)]

  await app.startAfresh()
  app.pace.isHasty = true
  const startPath = (await new Rerecording(app.target, recording.start, options.secrets).begin()).path
  const whole = isStrict ? recording.steps.slice(0, Math.max(failure.index, 0)) : recording.steps
  const shrink = (steps: Step[], run: typeof afresh) =>
    shrinkSteps(steps, run, { startPath, isStrict, isOutOfTime: options.isOutOfTime })
  async function guessShortest(): Promise<Step[] | undefined> {
    // The quick runs in one page do not suit a leak, which would stay for all later runs. Nor do they suit a whole
    // recording, which always loads a new page.
    if (failure.kind === 'leak') return afresh(visitOf(failure.leak, whole))
    // A finding is caused by the last few steps. In a single page, the log would keep the finding for every later run.
    if (failure.kind === 'finding') return afresh(whole.slice(-STEPS_OF_FINDING))
    // Loading the app takes most of a short run's time, so first shrink within one page. State from an earlier run may
    // mislead, so the result counts only once it has also failed in a new page.
    return isWhole(recording) ? undefined : afresh(await shrink(whole, quickly))
  }
  const guess = await guessShortest()
  const confirmed = guess ?? (await afresh(whole))
  if (!confirmed) return undefined
  const steps = await shrink(confirmed, afresh)
  // Run once more: a run that stopped at its failure wrote its last `expect` while looking ahead to steps that are now
  // removed.
  if (!isStrict && recordedErrors(saved!).length > 0) await afresh(steps)
  return saved
}
