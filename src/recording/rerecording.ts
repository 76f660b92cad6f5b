import type { Recording, Start, Step } from './format.ts'
import type { ReplayOptions } from './replay.ts'
import type { ReplayTarget, StepResult } from './replay-target.ts'
import { givingSecrets } from './secrets/giving-secrets.ts'
import { isAction } from './whole/actions.ts'

/**
 * Runs steps in a new order, and records their results. The new recording can be replayed: a step that cannot run is
 * left out, and each `expect`, `at`, `status` and `errors` comes from this run.
 */
export class Rerecording {
  readonly steps: Step[] = []
  readonly #start: Start
  readonly #target: ReplayTarget
  #lastRejected: Step | undefined

  constructor(target: ReplayTarget, { errors: _stale, ...start }: Start = {}, secrets: ReplayOptions['secrets'] = {}) {
    this.#target = givingSecrets(target, secrets)
    this.#start = start
  }

  get recording(): Recording {
    const hasStart = Object.keys(this.#start).length > 0
    const recording = { start: hasStart ? this.#start : undefined, steps: this.steps }
    return JSON.parse(JSON.stringify(recording)) as Recording
  }

  /** Like `recording`, but includes the last step even if it was rejected, for example for a redirect loop. */
  get attempted(): Recording {
    const { recording } = this
    return { ...recording, steps: recording.steps.concat(this.#lastRejected ?? []) }
  }

  async begin(upcoming: Step[] = []): Promise<StepResult> {
    return this.#keepErrors(await this.#target.begin(this.#start, upcoming))
  }

  async run(step: Step, upcoming: Step[] = []): Promise<StepResult> {
    const result = await this.#target.run(step, upcoming)
    const { status, path } = result
    this.#lastRejected = status === 'rejected' ? step : undefined
    if (status !== 'rejected') {
      const traces = result.ledTo && { ledTo: result.ledTo.length > 0 ? result.ledTo : undefined, loads: result.loads }
      const address = isAction(step) && { url: result.ledTo?.length || result.loads ? result.url : undefined }
      this.steps.push({
        ...step,
        ...traces,
        ...address,
        expect: path,
        status: status === 'blocked' ? status : undefined,
        errors: undefined,
      })
    } else if (step.at !== undefined) {
      // The issuing node may have been created by a step that was removed. Try again from the node in front.
      this.#keepErrors(result)
      const second = await this.run({ ...step, at: undefined, behind: undefined }, upcoming)
      return { ...second, errors: [...result.errors, ...second.errors] }
    }
    return this.#keepErrors(result)
  }

  async end(): Promise<StepResult> {
    return this.#keepErrors(await this.#target.end())
  }

  #keepErrors(result: StepResult): StepResult {
    const owner = this.steps.at(-1) ?? this.#start
    if (result.errors.length > 0) owner.errors = [...(owner.errors ?? []), ...result.errors]
    return result
  }
}
