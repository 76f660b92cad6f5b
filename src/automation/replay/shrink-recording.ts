import { isDeepStrictEqual } from 'node:util'
import { describeStep } from '../../recording/describe.ts'
import { isWhole, wipesPage, type Recording, type Step } from '../../recording/format.ts'
import { errorSignature, recordedErrors } from '../../recording/page-errors.ts'
import { isRecordedPath } from '../../recording/recorded-path.ts'
import { findInvalid, LOOKAHEAD, replay, type ReplayOptions } from '../../recording/replay.ts'
import type { StepResult } from '../../recording/replay-target.ts'
import { givingSecrets } from '../../recording/secrets/giving-secrets.ts'
import { shrinkSteps } from '../../recording/shrink.ts'
import { Take } from '../../recording/take.ts'
import { stepsThatEnterRight } from '../../recording/whole/assertion.ts'
import { leakTitle } from '../leaks/report/describe-leak.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { NavigationReader } from '../causes/navigation-reader.ts'
import { checkingUrl } from './url-check.ts'
import { checkFinished } from '../leaks/check-finished.ts'
import { checkStretch } from '../leaks/check-recording.ts'
import type { Stretch } from '../leaks/scenarios/recorded-steps.ts'
import { namesOf, type Leak, type Verdict } from '../../leaks/judge/verdict.ts'

/** What a recording shows to be wrong. */
export type Failure =
  | { kind: 'page-error'; message: string }
  | { kind: 'assertion'; message: string; index: number }
  | { kind: 'divergence'; message: string; index: number; expected: string; actual: string }
  | { kind: 'leak'; message: string; leak: Leak }

/** The same, or a fault of navigation that `explore` has found. `id` is what makes two of those one. */
export type Shrinkable = Failure | { kind: 'finding'; message: string; id: string }

export interface ShrinkRunOptions extends Pick<ReplayOptions, 'secrets' | 'ignoresError'> {
  /** In milliseconds. */
  grace?: number | undefined
  /** Is asked before each run that could only make it shorter. If true, the shortest so far is given. */
  isOutOfTime?: (() => boolean) | undefined
  /** Is told before each run. */
  onRun?: ((steps: number) => void) | undefined
}

const STEPS_OF_FINDING = 3

export const leakFailure = (leak: Leak): Failure => ({ kind: 'leak', message: leakTitle(leak), leak })

/** How a recording fails, if it does: by a page error, an assertion or a divergence, or else by a leak. Throws if it cannot run. */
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
  // The recorded error may lie beyond a divergence, which this run passes over.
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

/** Whether a run shows a leak that is known. It gathers no more evidence than that leak needs. */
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
  // The leak holds no screen, so no survivor is worth a snapshot.
  const options = { secrets, grace, proved, confirm: leak.signature, covers: () => false, isEnough: isIn }
  const earlier = await app.leaks.explain(0, options.covers)
  if (leak.scenario?.kind === 'actions')
    return isIn(await checkStretch(app, run.recording, run.stretch, earlier, { ...options, isWanted: () => false }))
  return isIn(await checkFinished(app, earlier, { ...options, isWanted: (route) => route === leak.scenario?.route }))
}

/** The step that first opens a leak's route, and the step after it, which are all that most leaks need. */
function visitOf({ route }: Leak, steps: readonly Step[]): Step[] {
  const index = steps.findIndex(({ expect }) => expect?.split('/').includes(route))
  return index < 0 ? [] : steps.slice(index, index + 2)
}

interface Watch {
  isError?: (message: string) => boolean
  /** Whether a step, as it went, is the assertion that is looked for. */
  isAsserted?: (step: Step, result: StepResult) => boolean
  /** Is asked after each step. */
  hasFound?: () => Promise<boolean>
  /** Is asked before each page load, which would wipe the evidence, and with the run at its end. */
  hasLeaked?: ((run?: Run) => Promise<boolean>) | undefined
}

/** Runs what can be run of a recording. Gives it as it went, up to the failure, or undefined if that did not come. */
async function runUntil(
  app: ChromeApp,
  recording: Recording,
  { secrets, ignoresError }: ShrinkRunOptions,
  { isError = () => false, isAsserted, hasFound, hasLeaked }: Watch,
): Promise<Recording | undefined> {
  const { start, steps } = recording
  const take = new Take(checkingUrl(app), start, secrets)
  let lacksAnswer = false
  function showsFailure({ errors, unanswered = [] }: StepResult): boolean {
    lacksAnswer ||= unanswered.some((request) => !ignoresError?.(request))
    return errors.some(isError)
  }
  let hasFailed = showsFailure(await take.begin(steps.slice(0, LOOKAHEAD)))
  let since = { index: 0, url: '' }
  for (let index = 0; index < steps.length && !hasFailed && !lacksAnswer; index++) {
    const step = steps[index]!
    if (hasLeaked && (index === 0 || wipesPage(steps[index - 1]!, recording)))
      since = { index: take.steps.length, url: (await app.agent.call('status', {})).url }
    if (wipesPage(step, recording) && (await hasLeaked?.())) hasFailed = true
    else {
      const result = await take.run(step, steps.slice(index + 1, index + 1 + LOOKAHEAD))
      hasFailed = showsFailure(result) || !!isAsserted?.(step, result)
    }
    hasFailed ||= !!(await hasFound?.())
  }
  hasFailed = showsFailure(await take.end()) || hasFailed || !!(await hasFound?.())
  // What follows a request with no answer may be its doing, and would not replay.
  const taken = { ...recording, start: undefined, ...(hasFound ? take.attempted : take.recording) }
  const stretch = {
    steps: taken.steps.slice(since.index).filter((step) => !wipesPage(step, recording)),
    url: since.url,
  }
  return !lacksAnswer && (hasFailed || (await hasLeaked?.({ recording: taken, stretch }))) ? taken : undefined
}

/** Gives a recording as it should be saved if it fails as `failure` does. */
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
          // Only by now is it known which tab the run is in.
          reader ??= new NavigationReader(app)
          await reader.trace()
          return failure.kind === 'finding' && reader.findings.has(failure.id)
        }
        return runUntil(app, recording, options, { hasFound }).finally(() => reader?.stop())
      }
    case 'divergence': {
      // The steps that stay must go as they were recorded, or the last one's `expect` would mean nothing.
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
 * Cuts a recording to one that fails in the same way in a freshly loaded app, and from which no step can be removed.
 * Undefined if the failure does not come again.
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
  const startPath = (await new Take(app.target, recording.start, options.secrets).begin()).path
  const whole = isStrict ? recording.steps.slice(0, Math.max(failure.index, 0)) : recording.steps
  const shrink = (steps: Step[], run: typeof afresh) =>
    shrinkSteps(steps, run, { startPath, isStrict, isOutOfTime: options.isOutOfTime })
  async function guessShortest(): Promise<Step[] | undefined> {
    // A leak would outlast every run in the same page, and a whole recording always loads a new one.
    if (failure.kind === 'leak') return afresh(visitOf(failure.leak, whole))
    // A finding is made by the last few steps, and the log of one page would keep it for every later run.
    if (failure.kind === 'finding') return afresh(whole.slice(-STEPS_OF_FINDING))
    // Loading the app is most of a short run, so one page is tried first. What an earlier run left in it may mislead,
    // so the result only counts once it has failed in a new one.
    return isWhole(recording) ? undefined : afresh(await shrink(whole, quickly))
  }
  const guess = await guessShortest()
  const confirmed = guess ?? (await afresh(whole))
  if (!confirmed) return undefined
  const steps = await shrink(confirmed, afresh)
  // A run that was cut short at its failure wrote its last `expect` with steps in view that are now gone.
  if (!isStrict && recordedErrors(saved!).length > 0) await afresh(steps)
  return saved
}
