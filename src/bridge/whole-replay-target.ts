import { isBrowserStep, tracesOf, type Start, type Step } from '../recording/format.ts'
import type { ReplayTarget, StepResult } from '../recording/replay-target.ts'
import { isAction } from '../recording/whole/actions.ts'
import { now } from './clock.ts'
import { AgentGoneError, type AgentClient, type Connection } from './connection.ts'
import type { ResultOf } from './methods.ts'
import { replayTarget } from './replay-target.ts'
import type { Input } from './wire.ts'

/** Decides how long to wait for an idle page to show what a step needs. */
export class Pace {
  /**
   * Set this for runs in which many targets are expected to be missing, as in shrinking. The wait is then based on the
   * longest wait of the earlier runs.
   */
  isHasty = false
  #longest = 0

  /** `pause` is how long the user waited at this point of the recording, for example for a splash screen. */
  patienceFor(pause: number): number {
    const usual = Math.min(Math.max(pause + 1_000, 5_000), 15_000)
    return this.isHasty ? Math.min(400 + this.#longest, usual) : usual
  }

  waited(milliseconds: number): void {
    if (!this.isHasty) this.#longest = Math.max(this.#longest, milliseconds)
  }
}

export interface Driver {
  /** Makes real input through the browser. Without this function, the page imitates the input. */
  make?: ((input: Input) => Promise<void>) | undefined
  /** Reloads the page for a replay. Without this function, the page must already be loaded for the replay. */
  load?: ((agent: AgentClient) => Promise<void>) | undefined
  /** The name that the app gave to `inspect`, on a page with several navigators. */
  name?: string | undefined
  pace?: Pace
}

const LOAD_TIMEOUT = 30_000
/** The limit on attempts. A click that missed its target is tried again. */
const MAX_TRIES = 5

/**
 * Whether to begin a whole replay. A tool that only restarts the app, such as a leak check, passes no URL and no steps.
 */
export const beginsWhole = ({ url }: Start, upcoming: readonly Step[]) => url !== undefined || upcoming.length > 0

const isUserStep = (step: Step) => isAction(step) || isBrowserStep(step)
const pauseBetween = (first: Step | undefined, second: Step | undefined) => (second?.time ?? 0) - (first?.time ?? 0)

/** Drops the content of a step's files, which is sent to the page only when that step needs it. */
const withoutFiles = (step: Step) => (step.files ? { ...step, files: [] } : step)

type Aimed = ResultOf<'aimStep'>

/** Makes the input of one step, part by part. Returns the reason if the step cannot be performed. */
export async function makeAllInput(first: Aimed, aim: () => Promise<Aimed>, make: Driver['make']) {
  for (let aimed = first; ; aimed = await aim()) {
    if (aimed.input) await make!(aimed.input)
    if (!aimed.hasMore) return aimed.reason
  }
}

/**
 * Wraps a page as the target for replaying a whole recording. It switches to the page's new agent after a page load, or
 * when one agent replaces another.
 */
export class WholeReplayTarget implements ReplayTarget {
  agent: AgentClient
  /** The target that runs the steps which are commands. It is recreated for each agent. */
  #inner: ReturnType<typeof replayTarget>
  #isRunning = false
  /** True if the last wait for a target failed, and nothing has been done to the page since. */
  #hasWaited = false
  #serial = 0
  #last: Step | undefined
  readonly #connection: Connection
  readonly #driver: Driver
  readonly #pace: Pace

  constructor(connection: Connection, agent: AgentClient, driver: Driver) {
    this.agent = agent
    this.#inner = replayTarget(connection, agent)
    this.#connection = connection
    this.#driver = driver
    this.#pace = driver.pace ?? new Pace()
  }

  async check(steps: Step[]) {
    const commands = steps.filter((step) => !isUserStep(step))
    const fault = commands.length > 0 ? await this.#retrying(() => this.#inner.check(commands)) : undefined
    return fault && { ...fault, index: steps.indexOf(commands[fault.index]!) }
  }

  async begin(start: Start, upcoming: Step[]): Promise<StepResult> {
    if (!beginsWhole(start, upcoming)) return this.#inner.begin(start, upcoming)
    if (this.#driver.load) {
      const before = this.#connection.agents
      await this.#driver.load(this.agent)
      await this.#follow(before)
    }
    this.#isRunning = true
    this.#hasWaited = false
    this.#last = undefined
    return (await this.#conclude(undefined, upcoming, start))!
  }

  /** Lets the same page run steps again after `end`. Rewinds the recording's time and answers to before `first`. */
  async rewind(first: Step): Promise<void> {
    await this.#inner.end()
    await this.agent.call('rewindWholeReplay', { time: first.time ?? 0 })
    this.#isRunning = true
    this.#hasWaited = false
    this.#last = undefined
  }

  async run(step: Step, upcoming: Step[]): Promise<StepResult> {
    if (!this.#isRunning) return this.#inner.run(step, upcoming)
    if (!isUserStep(step)) return this.#runCommand(step)
    const patience = this.#hasWaited ? 0 : this.#pace.patienceFor(pauseBetween(this.#last, step))
    const args = {
      step,
      upcoming: upcoming.slice(0, 1).map(withoutFiles),
      serial: ++this.#serial,
      patience,
      imitates: !this.#driver.make,
    }
    this.#last = step
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const began = now()
      const aim = () => this.#retrying(() => this.agent.call('aimStep', args))
      const first = await aim()
      if (first.reason === undefined) this.#pace.waited(now() - began)
      const reason = await makeAllInput(first, aim, this.#driver.make)
      this.#hasWaited = reason !== undefined
      if (reason !== undefined) return this.#refuse(reason)
      const result = await this.#conclude(step, upcoming, step)
      if (result) return first.shown ? { ...result, shown: first.shown } : result
    }
    return this.#refuse('Its target moved away each time that it was about to be clicked.')
  }

  async end(): Promise<StepResult> {
    if (!this.#isRunning) return this.#inner.end()
    this.#isRunning = false
    return this.#retrying(() => this.agent.call('endWholeReplay', {}))
  }

  async #runCommand(step: Step): Promise<StepResult> {
    const result = await this.#retrying(() => this.#inner.run(step, []))
    const { errors, path } = await this.#inner.end()
    return { ...result, path, errors: [...result.errors, ...errors] }
  }

  /** Returns undefined if the input missed its target and was therefore hidden from the app. */
  async #conclude(step: Step | undefined, upcoming: Step[], part?: Step | Start): Promise<StepResult | undefined> {
    const patience = this.#pace.patienceFor(pauseBetween(step, upcoming[0]))
    const awaited = part?.errors && { errors: part.errors, time: tracesOf(part).errorTime }
    const args = {
      step: step && withoutFiles(step),
      upcoming: upcoming.slice(0, 3).map(withoutFiles),
      awaited,
      patience,
    }
    const result = await this.#retrying(() => this.agent.call('concludeStep', args))
    return 'hasMissed' in result ? undefined : result
  }

  /** Rejects a step. The result includes the problems during the wait, which may explain why the target is missing. */
  async #refuse(reason: string): Promise<StepResult> {
    const { errors, unanswered, gaps, path } = (await this.#conclude(undefined, []))!
    return { status: 'rejected', reason, path, errors, unanswered, gaps }
  }

  async #retrying<Result>(call: () => Promise<Result>): Promise<Result> {
    for (let tries = 1; ; tries++) {
      try {
        return await call()
      } catch (error) {
        if (!(error instanceof AgentGoneError) || tries === MAX_TRIES) throw error
        await this.#follow([this.agent])
      }
    }
  }

  async #follow(gone: readonly AgentClient[]): Promise<void> {
    const connection = this.#connection
    const next = await connection.waitForAgent(
      LOAD_TIMEOUT,
      ({ id, name, frame }) =>
        !frame && (this.#driver.name ?? name) === name && !gone.some(({ info }) => info.id === id),
    )
    if (!next)
      throw new Error(connection.refusal ?? `The page showed no app within ${LOAD_TIMEOUT / 1000} s of loading.`)
    this.agent = next
    this.#inner = replayTarget(connection, next)
  }
}
