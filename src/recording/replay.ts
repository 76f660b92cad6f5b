import { describeOutcome, describeStep } from './describe.ts'
import { isWhole, type Recording, type Step } from './format.ts'
import { describeGaps, indexOfBug, recordedGaps, type Gap } from './gaps.ts'
import { isSameError, recordedErrors } from './page-errors.ts'
import { givingSecrets } from './secrets/giving-secrets.ts'
import type { ReplayTarget, StepResult } from './replay-target.ts'
import { isRecordedPath } from './recorded-path.ts'
import { isAssertion, judgeAssertion, type Shown } from './whole/assertion.ts'

export interface ReplayOptions {
  /** The redacted values, by key. */
  secrets?: Readonly<Record<string, string>>
  /** Page errors, unanswered requests and gaps are ignored if this returns true for their text. */
  ignoresError?: (message: string) => boolean
  /**
   * Ignores gaps and assertions. This is for a run that looks for something other than the recorded bug, so a gap
   * cannot hide its result.
   */
  ignoresGaps?: boolean
  /** Awaited before each step, so it can pause the replay. It may return a replacement step, `skip` or `stop`. */
  beforeStep?: (index: number) => Promise<Step | 'skip' | 'stop' | undefined>
  afterStep?: (index: number, result: StepResult) => void
}

/** Why a replay failed. `index` counts steps from 0, and is -1 for the start. */
export interface ReplayFailure {
  /**
   * - `invalid`: a step is invalid, so nothing was replayed.
   * - `no-answer`: the app made a request that has no recorded answer, so the rest of the replay proves nothing.
   * - `could-not-judge`: the recorded bug did not occur, but the replay has a gap before the bug.
   * - `assertion`: the page shows the text that the tester marked as wrong.
   */
  status: 'invalid' | 'diverged' | 'page-error' | 'assertion' | 'no-answer' | 'could-not-judge'
  index: number
  expected?: string | undefined
  actual: string
  /** Set if the page error or the wrong text is the same as in the recording, and every step ran as recorded. */
  reproduced?: true
  /** All of the above, as a sentence. */
  message: string
}

/** `fixed` has a sentence for each assertion whose wrong text is no longer shown. */
export type ReplayReport = { status: 'passed' | 'stopped'; skipped?: number; fixed?: string[] } | ReplayFailure

/** The number of upcoming steps that are passed to the `ReplayTarget` with each step. */
export const LOOKAHEAD = 16
/** The value of a failure's `expected` when an action's target could not be used. */
export const TARGET = 'its target'
const SKIPPED = 'The step, which was skipped.'
const CHECKED_AT_ONCE = 2_000

function placeOf(steps: readonly Step[], index: number): string {
  const step = steps[index]
  return step ? `Step ${index + 1} (${describeStep(step)})` : 'The start'
}

function divergenceOf(wanted: Partial<Step>, result: StepResult): { expected: string; actual: string } | undefined {
  const { status = 'applied', expect } = wanted
  if (wanted.target && result.status === 'rejected') return { expected: TARGET, actual: result.reason ?? '' }
  if (result.status !== status && result.status !== 'queued')
    return { expected: status, actual: result.reason ? `${result.status}. ${result.reason}` : result.status }
  if (expect !== undefined && !isRecordedPath(expect, result.path)) return { expected: expect, actual: result.path }
  if (result.missed === undefined) return undefined
  const commands = result.ledTo?.map(describeOutcome).join(', ') || 'no navigation'
  return { expected: result.missed, actual: `${commands}, with the page at ${result.url ?? result.path}` }
}

/** Compares a run with its recording. Messages quote the recorded `steps`, which contain no secrets. */
class Judge {
  readonly steps: Step[]
  /** The first page error or wrong text that is also in the recording. It is not a divergence, so the run continues. */
  reproduced: ReplayFailure | undefined
  /** The first request that had no recorded answer. It may be the cause of any later failure. */
  unanswered: ReplayFailure | undefined
  readonly gaps: Gap[]
  readonly fixed: string[] = []
  readonly #indexOfBug: number
  readonly #ignoresGaps: boolean
  readonly #recorded: string[]
  readonly #ignores: ReplayOptions['ignoresError']

  constructor(recording: Recording, { ignoresError, ignoresGaps }: ReplayOptions) {
    this.steps = [...recording.steps]
    this.#recorded = recordedErrors(recording)
    this.#ignores = ignoresError
    this.#ignoresGaps = !!ignoresGaps
    this.gaps = recordedGaps(recording)
    this.#indexOfBug = indexOfBug(recording, ignoresError)
  }

  /** Returns the final failure of a run, if any. `failure` is the failure that ended the run, if there was one. */
  conclude(failure: ReplayFailure | undefined): ReplayFailure | undefined {
    const found = failure ?? this.unanswered ?? this.reproduced
    if (this.reproduced || this.unanswered || this.#ignoresGaps) return found
    const gaps = this.gaps
      .filter(({ index, text }) => index <= (failure?.index ?? this.#indexOfBug) && !this.#ignores?.(text))
      .sort((a, b) => a.index - b.index)
    if (!gaps[0]) return failure
    const outcome =
      failure?.message ??
      this.fixed[0] ??
      (this.#recorded.length > 0 ? 'The recorded page error did not come.' : 'No error came.')
    const message = `Could not judge. ${describeGaps(gaps)} ${outcome}`
    return { status: 'could-not-judge', index: gaps[0].index, actual: gaps[0].text, message }
  }

  failureOf(index: number, wanted: Partial<Step>, result: StepResult): ReplayFailure | undefined {
    for (const text of result.gaps ?? []) this.gaps.push({ index, cause: 'not repeated', text })
    const [request, ...more] = (result.unanswered ?? []).filter((one) => !this.#ignores?.(one))
    if (request !== undefined && !this.reproduced) {
      const others = more.length > 0 ? `, nor to ${more.length} more` : ''
      const message = `${placeOf(this.steps, index)}: the recording has no answer to ${request}${others}.`
      this.unanswered ??= { status: 'no-answer', index, actual: request, message }
    }
    const failure = this.#faultOf(index, wanted, result)
    return failure && (this.unanswered ?? failure)
  }

  #faultOf(index: number, wanted: Partial<Step>, result: StepResult): ReplayFailure | undefined {
    const place = () => placeOf(this.steps, index)
    for (const actual of result.errors) {
      if (this.#ignores?.(actual)) continue
      const failure = { status: 'page-error', index, actual } as const
      if (!this.#recorded.some((recorded) => isSameError(recorded, actual)))
        return { ...failure, message: `${place()} led to a page error: ${actual}` }
      const message = `${place()} reproduced the recorded page error: ${actual}`
      this.reproduced ??= { ...failure, reproduced: true, message }
    }
    const divergence = divergenceOf(wanted, result)
    if (!divergence) return result.shown && this.#faultOfAssertion(index, result.shown)
    const how =
      divergence.expected === TARGET ? divergence.actual : `Expected: ${divergence.expected}. Got: ${divergence.actual}`
    const message = `${place()} diverged. ${how}`
    return { status: 'diverged', index, ...divergence, message }
  }

  #faultOfAssertion(index: number, shown: Shown): ReplayFailure | undefined {
    const step = this.steps[index]!
    if (!isAssertion(step) || this.#ignoresGaps) return undefined
    const { status, words } = judgeAssertion(step, shown)
    const failure = { index, expected: step.right, actual: shown.text, message: `Step ${index + 1} ${words}` }
    if (status === 'fixed') this.fixed.push(failure.message)
    else if (status === 'reproduced') this.reproduced ??= { status: 'assertion', ...failure, reproduced: true }
    else if (status === 'neither') return { status: 'diverged', ...failure }
    else return { status, ...failure, message: `Could not judge. ${failure.message}` }
    return undefined
  }
}

/** Returns a failure for the first step that the app could never run, or undefined if all steps are valid. */
export async function findInvalid(steps: Step[], target: ReplayTarget): Promise<ReplayFailure | undefined> {
  for (let from = 0; from < steps.length; from += CHECKED_AT_ONCE) {
    const fault = await target.check(steps.slice(from, from + CHECKED_AT_ONCE))
    if (!fault) continue
    const index = from + fault.index
    return {
      status: 'invalid',
      index,
      actual: fault.reason,
      message: `Step ${index + 1}: ${fault.reason} Nothing was replayed.`,
    }
  }
  return undefined
}

/** Replays a recording up to its first divergence or new page error. Throws only if the app cannot be reached. */
export async function replay(
  recording: Recording,
  app: ReplayTarget,
  options: ReplayOptions = {},
): Promise<ReplayReport> {
  const { secrets = {}, beforeStep, afterStep } = options
  const { start = {}, steps } = recording
  const target = givingSecrets(app, secrets)
  const invalid = await findInvalid(steps, target)
  if (invalid) return invalid

  const judge = new Judge(recording, options)
  let last: { index: number; expect?: string } = { index: -1 }
  let skipped = 0
  const walk = async (): Promise<ReplayReport | undefined> => {
    const failure = judge.failureOf(-1, {}, await target.begin(start, steps.slice(0, LOOKAHEAD)))
    if (failure) return failure
    for (let index = 0; index < steps.length; index++) {
      const chosen = await beforeStep?.(index)
      if (chosen === 'stop') return { status: 'stopped' }
      if (chosen === 'skip') {
        // The app may continue by itself after a skipped step, so there is no longer an expected final path.
        last = { index }
        skipped++
        if (indexOfBug(recording) !== Infinity) judge.gaps.push({ index, cause: 'not repeated', text: SKIPPED })
        continue
      }
      if (chosen) judge.steps[index] = chosen
      const step = chosen ?? steps[index]!
      const result = await target.run(step, steps.slice(index + 1, index + 1 + LOOKAHEAD))
      afterStep?.(index, result)
      const failure = judge.failureOf(index, step, result)
      if (failure) return failure
      // A whole recording has no expected final path: each step is checked when it ends, and the app may continue after
      // the last step, because the user left before that point.
      last = { index, expect: isWhole(recording) ? undefined : step.expect }
    }
    return undefined
  }

  let report: ReplayReport | undefined
  try {
    report = await walk()
  } catch (error) {
    await target.end().catch(() => {})
    throw error
  }
  const ended = await target.end()
  if (report && !('index' in report)) return report
  const failure = judge.conclude(report ?? judge.failureOf(last.index, { expect: last.expect }, ended))
  return (
    failure ?? {
      status: 'passed',
      ...(skipped > 0 && { skipped }),
      ...(judge.fixed.length > 0 && { fixed: judge.fixed }),
    }
  )
}
