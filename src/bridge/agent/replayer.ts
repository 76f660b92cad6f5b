import { decode, type Json } from '../../core/codec.ts'
import { messageOf } from '../../core/rejection.ts'
import {
  commandIn,
  isBrowserStep,
  type Answer,
  type EncodedCommand,
  type Start,
  type Step,
} from '../../recording/format.ts'
import type { StepResult } from '../../recording/replay.ts'
import type { Source, SourceCommand, SourceCommandEvent, Steering } from '../source.ts'
import { Activity, nextFrame, pause } from './activity.ts'
import { decodeCommand } from './decode-command.ts'
import { Echoes } from './echoes.ts'
import type { Redactor } from './redactor.ts'
import type { TabSlot } from './tab-storage.ts'
import { replacePrompts } from './user-input.ts'

type Ran = Omit<StepResult, 'errors'>

/** The longest that a step waits for the app to settle, or for a guard to answer. */
const PATIENCE = 5_000
const POLL = 4

export interface ReplayerSetup {
  source: Source
  redactor: Redactor
  /** Carries "a replay is under way" over a `reload` step. */
  slot: TabSlot
  loadState?: ((state: unknown) => unknown) | undefined
}

/** Runs a replay's steps in the app, one at a time, as a client sends them. */
export class Replayer implements Steering {
  /** The step that is being run. */
  step: Step | undefined
  #session: { activity: Activity; restorePrompts: () => void } | undefined
  #answers: Answer[] | 'all yes' = []
  #errors: string[] = []
  #lastHistoryResult: Ran | undefined
  /** Gets the result of the command that the replay last issued. */
  #own: { ran?: Ran } = {}
  readonly #echoes = new Echoes()
  readonly #setup: ReplayerSetup

  constructor(setup: ReplayerSetup) {
    this.#setup = setup
    const upcoming = setup.slot.take()
    if (Array.isArray(upcoming)) this.#open(upcoming as Step[])
  }

  isReplaying(): boolean {
    return !!this.#session
  }

  holds(command: SourceCommand, release: (run: boolean) => void): boolean {
    return this.#echoes.holds(this.#setup.redactor.command(command), release)
  }

  answer(guard: 'enter' | 'leave', route: string): unknown {
    if (this.#answers === 'all yes') return true
    const index = this.#answers.findIndex((given) => given.guard === guard && given.route === route)
    return index < 0 ? undefined : decode(this.#answers.splice(index, 1)[0]!.answer)
  }

  sawCommand({ cause, status, reason }: SourceCommandEvent, command: EncodedCommand): void {
    // The user has taken over, as after a client that went away in the middle of a replay.
    if (cause.by === 'user') this.stop()
    if (!this.#session) return
    const result = { status, reason, path: this.#setup.source.activePath() }
    if (cause.by === 'history') this.#lastHistoryResult = result
    else if (cause.by === 'replay') this.#own.ran = result
    else if (cause.by === 'app' && status !== 'rejected') this.#echoes.appRan(command, result)
  }

  sawError(message: string): void {
    if (this.#session && this.#errors.length < 10) this.#errors.push(message)
  }

  faultIn(step: Step): string | undefined {
    if (isBrowserStep(step)) {
      const { count = 1 } = step
      return Number.isInteger(count) && (count as number) > 0
        ? undefined
        : `Cannot ${step.type}: "count" must be a whole number from 1.`
    }
    try {
      const fault = this.#setup.source.faultIn(decodeCommand(commandIn(step)))
      return fault && this.#setup.redactor.text(fault)
    } catch (thrown) {
      return `Cannot ${step.type}: ${messageOf(thrown)}`
    }
  }

  async begin({ tree, state }: Start, upcoming: Step[]): Promise<StepResult> {
    this.#echoes.forget()
    this.#open(upcoming)
    if (state !== undefined) await this.#setup.loadState?.(decode(state))
    return this.#conclude(await this.#reset(tree))
  }

  async run(step: Step, upcoming: Step[]): Promise<StepResult | { reloads: true }> {
    this.#open([step, ...upcoming])
    if (step.type === 'reload' && typeof location !== 'undefined' && this.#setup.slot.leave(this.#redact(upcoming))) {
      // Late enough for the answer to leave the page. A prompt on closing would hang the run.
      addEventListener('beforeunload', (event) => event.stopImmediatePropagation(), { capture: true })
      void pause(50).then(() => location.reload())
      return { reloads: true }
    }
    this.step = step
    this.#answers = [...(step.answers ?? [])]
    const ran = await (step.type === 'reload'
      ? this.#reset(step.tree ?? this.#setup.source.save())
      : isBrowserStep(step)
        ? this.#traverse(step)
        : this.#runCommand(step))
    this.#echoes.upcoming = this.#echoes.upcoming.slice(1)
    return this.#conclude(ran)
  }

  /** The second half of a `reload` step, in the new page. */
  async resume(upcoming: Step[]): Promise<StepResult> {
    this.#open(upcoming)
    await this.#settle()
    return this.#conclude({ status: 'applied', path: this.#lastHistoryResult?.path ?? this.#setup.source.activePath() })
  }

  async end(): Promise<StepResult> {
    this.#echoes.finish()
    await this.#settle()
    const { source } = this.#setup
    const stuck =
      source.isBusy() &&
      ({ status: 'blocked', reason: 'A guard is still waiting for an answer that no step gives.' } as const)
    const result: StepResult = {
      status: 'applied',
      ...stuck,
      path: source.activePath(),
      errors: this.#errors.splice(0),
    }
    this.#close()
    return result
  }

  stop(): void {
    this.#echoes.finish()
    this.#echoes.forget()
    this.#close()
  }

  #open(upcoming: Step[]): void {
    this.#echoes.upcoming = this.#redact(upcoming)
    // With no recorded answer, a prompt is accepted, as by a user who wants to go on.
    this.#session ??= {
      activity: new Activity(),
      restorePrompts: replacePrompts((name) => (name === 'confirm' ? true : null)),
    }
  }

  #close(): void {
    this.#session?.activity.stop()
    this.#session?.restorePrompts()
    this.#session = undefined
    this.#errors = []
  }

  #redact(steps: Step[]): Step[] {
    return steps.map(({ tree: _large, ...step }) => this.#setup.redactor.json(step as Json) as Step)
  }

  async #conclude({ reason, ...ran }: Ran): Promise<StepResult> {
    this.step = undefined
    this.#answers = []
    await this.#settle()
    return { ...ran, reason: reason && this.#setup.redactor.text(reason), errors: this.#errors.splice(0) }
  }

  /** The app was once at this tree, so no guard is asked on the way there. */
  #reset(tree: unknown): Promise<Ran> {
    if (tree !== undefined) this.#answers = 'all yes'
    const ran = this.#dispatch(this.#setup.source.commandToReset(tree))
    this.#answers = []
    return ran
  }

  async #runCommand(step: Step): Promise<Ran> {
    const { source } = this.#setup
    const echoes = this.#echoes
    const [redacted] = echoes.upcoming as [Step]
    let ran = echoes.claim(redacted)
    if (!ran && echoes.release(redacted))
      await this.#until(() => !!(ran ??= echoes.claim(redacted)) || !source.isBusy())
    if (ran) return ran
    echoes.preempt(redacted)
    const fromId = step.at === undefined ? undefined : source.nodeAt(step.at, step.behind ?? 0)
    if (step.at !== undefined && fromId === undefined)
      return this.#refuse(`Nothing is running at ${step.at}, which issued it.`)
    const fault = this.faultIn(step)
    return fault ? this.#refuse(fault) : this.#dispatch(decodeCommand(commandIn(step)), fromId)
  }

  async #traverse(step: Step): Promise<Ran> {
    const { source, redactor } = this.#setup
    const { history } = source
    const delta = (step.type === 'browserBack' ? -1 : 1) * Number(step.count ?? 1)
    const { urls, index } = history?.entries() ?? { urls: [], index: 0 }
    const there = urls[index + delta]
    this.#echoes.preempt({ type: step.type })
    this.#lastHistoryResult = undefined
    const isRecordedEntry =
      step.tree === undefined || (there !== undefined && redactor.url(there) === redactor.url(String(step.url)))
    if (isRecordedEntry && step.status !== 'blocked' && history?.go(delta)) {
      await this.#until(() => !history.isBusy || source.isBusy())
      return this.#lastHistoryResult ?? { status: source.isBusy() ? 'queued' : 'applied', path: source.activePath() }
    }
    if (step.tree === undefined)
      return this.#refuse(
        history ? "The app's history has no such entry." : 'The app does not use the browser history.',
      )
    return this.#dispatch({ type: 'restore', tree: step.tree, keepHiddenTabs: true } as SourceCommand)
  }

  #refuse(reason: string): Ran {
    return { status: 'rejected', reason, path: this.#setup.source.activePath() }
  }

  /** The path is taken as the command ends, before any that it leads to, for that is what a step's `expect` holds. */
  async #dispatch(command: SourceCommand, fromId?: number): Promise<Ran> {
    const { source } = this.#setup
    const before = source.activePath()
    const own: { ran?: Ran } = (this.#own = {})
    const outcome = source.dispatch(command, { by: 'replay' }, fromId)
    if (outcome.status !== 'queued') return own.ran ?? { status: outcome.status, reason: outcome.reason, path: before }
    // A guard that shows a screen of its own is answered by the steps that follow.
    await this.#until(() => !!own.ran || source.activePath() !== before)
    if (own.ran || source.activePath() !== before) return own.ran ?? { status: 'queued', path: source.activePath() }
    return { status: 'blocked', reason: `A guard gave no answer within ${PATIENCE / 1000} s.`, path: before }
  }

  async #settle(): Promise<void> {
    const { source } = this.#setup
    const isIdle = () => !this.#session?.activity.isBusy && (!source.history?.isBusy || source.isBusy())
    const deadline = performance.now() + PATIENCE
    await nextFrame()
    while (!isIdle()) {
      if (!(await this.#until(isIdle, deadline))) return this.#session?.activity.forget()
      // What has just ended may start something else, as a response does when its body is read.
      await nextFrame()
    }
  }

  async #until(isDone: () => boolean, deadline = performance.now() + PATIENCE): Promise<boolean> {
    while (!isDone() && performance.now() < deadline) await pause(POLL)
    return isDone() && performance.now() < deadline
  }
}
