import { decode } from '../../core/values/codec.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { sameValue } from '../../core/values/values.ts'
import { isPageLoad, type GuardAnswer, type EncodedCommand, type Start, type Step } from '../../recording/format.ts'
import type { StepResult } from '../../recording/replay-target.ts'
import type { Source, SourceCommand, SourceCommandEvent, Steering } from '../source.ts'
import { now } from '../../bridge/clock.ts'
import { AmbientTimers } from './ambient-timers.ts'
import { Echoes, type Ran } from './echoes.ts'
import type { NavigationRecorder } from '../navigation-recorder.ts'
import { mayBeSame } from '../../recording/secrets/placeholders.ts'
import type { Redactor } from '../../recording/secrets/redactor.ts'
import { reloadSoon } from '../page/browser-steps.ts'
import { encodeCommand } from '../inspection/command-codec.ts'
import { PATIENCE, until } from './activity.ts'
import { ReplaySession } from './session.ts'
import { commandOf, commandToArrive, faultOf, isSpentBlock } from './step-command.ts'
import type { TabSlot } from '../page/tab-storage.ts'

export interface ReplayerSetup {
  source: Source
  redactor: Redactor
  recorder: NavigationRecorder
  /** Stores the upcoming steps during a page load, so that the next page knows that a replay is running. */
  slot: TabSlot
  loadState?: ((state: unknown) => unknown) | undefined
}

/**
 * For a source whose calls cannot be seen or delayed: how long the app gets to issue one of its own steps before the
 * replay runs that step.
 */
const UNSEEN_CALL = 2_000
/** The longest wait for a route that is known to be loading. A development server may be compiling it. */
const LOADING_PATIENCE = 20_000

/** A test's fake DOM has a `location` too, but cannot reload. */
const isInBrowser = () => typeof location !== 'undefined' && !globalThis.process?.versions?.node

/** Runs a replay's steps in the app, one at a time, as a client sends them. */
export class NavigationReplayer implements Steering {
  /** The step that is being run. */
  step: Step | undefined
  #session: ReplaySession | undefined
  #answers: GuardAnswer[] | 'all yes' = []
  /** The active path that the page's initial URL led to. */
  #loadedPath: string
  /** The command that the replay last issued, and its result once that is known. */
  #own: { command?: SourceCommand; ran?: Ran } = {}
  readonly #ambient = isInBrowser() ? new AmbientTimers() : undefined
  readonly #echoes = new Echoes()
  readonly #setup: ReplayerSetup

  constructor(setup: ReplayerSetup) {
    this.#setup = setup
    this.#loadedPath = setup.source.activePath()
    const upcoming = setup.slot.take()
    if (Array.isArray(upcoming)) this.#open(upcoming as Step[])
  }

  isReplaying(): boolean {
    return !!this.#session
  }

  holds(command: SourceCommand, release: (run: boolean) => void): boolean {
    return this.#echoes.holds(encodeCommand(command), release)
  }

  answer(guard: 'enter' | 'leave', route: string): unknown {
    if (this.#answers === 'all yes') return true
    const index = this.#answers.findIndex((given) => given.guard === guard && given.route === route)
    return index < 0 ? undefined : decode(this.#answers.splice(index, 1)[0]!.answer)
  }

  sawCommand(event: SourceCommandEvent, command: EncodedCommand): void {
    const { cause, status, reason, code, delta } = event
    // The user has taken over, for example after a client disconnected in the middle of a replay.
    if (cause.by === 'user') this.stop()
    if (!this.#session) return
    const result = { status, reason, path: this.#setup.source.activePath() }
    if (cause.by === 'replay') {
      // An earlier step that was waiting for a guard may end now too.
      const own = this.#own.command
      if (event.command === own || (command.type === own?.type && code !== 'stale')) this.#own.ran ??= result
    } else if (cause.by === 'history' && delta) {
      this.#echoes.appRan({ command: { type: delta < 0 ? 'browserBack' : 'browserForward' } }, result)
    } else if (cause.by === 'history' && status === 'applied') this.#loadedPath = result.path
    else if (cause.by !== 'panel' && status !== 'rejected')
      this.#echoes.appRan({ command, isChained: cause.parent !== undefined }, result)
  }

  /** The page errors that have occurred so far during the current step. */
  get errors(): string[] {
    return this.#session?.errors ?? []
  }

  sawError(message: string): void {
    this.#session?.addError(message)
  }

  faultIn(step: Step): string | undefined {
    const fault = faultOf(step, this.#setup.source)
    // The redactor must see the step's secrets first, or it could not remove them from the fault's text.
    if (fault) this.#setup.redactor.part(step)
    return fault
  }

  async begin(start: Start, upcoming: Step[]): Promise<StepResult> {
    const { recorder, loadState } = this.#setup
    this.#echoes.forget()
    this.#close()
    this.#open(upcoming).setClock(0, upcoming)
    const rewind = async () => {
      if (start.state !== undefined) await loadState?.(decode(start.state))
      recorder.replaying = 'start'
      recorder.followReplay(start)
    }
    const ran = await rewind()
      .then(() => this.#reset(start.tree, rewind))
      .catch((thrown: unknown) => this.#refuse(`Cannot load the recording's start: ${messageOf(thrown)}`))
    return this.#conclude(ran)
  }

  async run(step: Step, upcoming: Step[]): Promise<StepResult | { reloads: true }> {
    const { slot, recorder, redactor } = this.#setup
    this.#open([step, ...upcoming]).setClock(step.time, upcoming)
    const rest = this.#echoes.upcoming.slice(1)
    if (step.type === 'reload' && isInBrowser() && slot.leave(redactor.part(rest))) {
      reloadSoon()
      return { reloads: true }
    }
    this.step = step
    recorder.replaying = step
    this.#answers = [...(step.answers ?? [])]
    const ran = isPageLoad(step) ? await this.#load(step, rest) : await this.#runOnce(step)
    this.#echoes.expect(rest)
    const result = await this.#conclude(ran)
    return result.errors.length > 0 || !this.#session
      ? result
      : { ...result, ...(await this.#session.awaitError(step)) }
  }

  /** The second half of a `reload` step, in the new page. */
  resume(upcoming: Step[]): Promise<StepResult> {
    this.#open(upcoming)
    return this.#conclude({ status: 'applied', path: this.#loadedPath })
  }

  async end(): Promise<StepResult> {
    const { source } = this.#setup
    const session = this.#session
    this.#echoes.finish()
    session?.setClock(undefined, [])
    await session?.settle()
    const ended = { path: source.activePath(), errors: session?.takeErrors() ?? [] }
    this.#close()
    if (!source.isBusy()) return { status: 'applied', ...ended }
    return { status: 'blocked', reason: 'A guard is still waiting for an answer that no step gives.', ...ended }
  }

  stop(): void {
    this.#echoes.finish()
    this.#echoes.forget()
    this.#close()
  }

  #open(upcoming: Step[]): ReplaySession {
    const { source, slot, redactor } = this.#setup
    // The app may reload the page by itself, as it did in the recording. Save the remaining steps for the next page.
    this.#session ??= new ReplaySession(source, this.#ambient, () => {
      const index = this.#echoes.upcoming.slice(0, 2).findIndex(isPageLoad)
      if (index >= 0) slot.leave(redactor.part(this.#echoes.upcoming.slice(index + 1)))
    })
    this.#echoes.expect(upcoming.map(({ tree: _large, ...step }) => step))
    return this.#session
  }

  #close(): void {
    this.#session?.close()
    this.#session = undefined
  }

  async #conclude({ status, reason, path }: Ran): Promise<StepResult> {
    const { source, recorder } = this.#setup
    this.step = undefined
    recorder.replaying = undefined
    this.#answers = []
    await this.#session?.settle()
    this.#ambient?.sawScreen(source.activePath())
    return {
      status,
      reason,
      path: this.#echoes.isAhead ? path : source.activePath(),
      errors: this.#session?.takeErrors() ?? [],
    }
  }

  /**
   * Resets the app to a saved tree. No guard is asked, since the app has been at this tree before. The screens start
   * again, and may repeat what they did long before the tree was saved. If so, the tree is restored once more, and
   * `rewind` restores the app's own state.
   */
  async #reset(tree: unknown, rewind?: () => Promise<void>): Promise<Ran> {
    const { source } = this.#setup
    const force = (command: SourceCommand) => {
      // A command that a guard redirected earlier would otherwise be retried now, when no guard is asked.
      source.cancelResumes?.()
      this.#answers = tree === undefined ? [] : 'all yes'
      const ran = this.#dispatch(command)
      this.#answers = []
      return ran
    }
    const widen = tree !== undefined ? this.#echoes.narrow() : undefined
    const ran = await force(source.commandToReset(tree))
    if (tree !== undefined && ran.status === 'applied') await this.#session?.outwait()
    const { hasStrayed } = this.#echoes
    widen?.()
    if (tree === undefined && ran.status === 'blocked') {
      // A redirect from the first screen counts as the app's start. Signing in later must not resume the reset.
      source.cancelResumes?.()
      return { status: 'applied', path: ran.path }
    }
    if (tree === undefined || ran.status !== 'applied') return ran
    if (!hasStrayed || sameValue(source.save(), tree)) return ran
    this.#echoes.forgetRan()
    await rewind?.()
    return force({ type: 'restore', tree, force: true } as SourceCommand)
  }

  /**
   * Simulates a page load when there is no browser, or when the step loads another address, which a replay never opens.
   */
  #load(step: Step, rest: Step[]): Promise<Ran> {
    const { source } = this.#setup
    this.#echoes.forgetRan()
    this.#echoes.expect(rest)
    if (step.type === 'reload' || step.tree !== undefined) return this.#reset(step.tree ?? source.save())
    return this.#arrive(step, 'It needs the "url" to go to.')
  }

  async #runOnce(step: Step): Promise<Ran> {
    const { source, recorder } = this.#setup
    const echoes = this.#echoes
    let ran = echoes.claim(step)
    const isIdle = () => !source.isBusy() && !source.isLoading?.()
    const hasRun = () => {
      ran ??= echoes.claim(step)
      return !!ran
    }
    const mayBeComing = !ran && step.cause === 'app' && !!source.isOnlyObserved
    if (mayBeComing) await until(hasRun, now() + UNSEEN_CALL)
    if (!ran && (mayBeComing || echoes.release(step))) await until(() => hasRun() || isIdle())
    if (ran) return ran
    echoes.preempt(step)
    if (isSpentBlock(step, source.activePath())) {
      recorder.addStep(step)
      return { status: 'blocked', path: source.activePath() }
    }
    if (step.type === 'browserBack' || step.type === 'browserForward') return this.#traverse(step)
    const fromId = step.at === undefined ? undefined : source.nodeAt(step.at, step.behind ?? 0)
    if (step.at !== undefined && fromId === undefined)
      return this.#refuse(`Nothing is running at ${step.at}, which issued it.`)
    const fault = this.faultIn(step)
    return fault ? this.#refuse(fault) : this.#dispatch(commandOf(step, source), fromId)
  }

  async #traverse(step: Step): Promise<Ran> {
    const { source } = this.#setup
    const { history } = source
    if (!history) return this.#arrive(step, 'The app does not use the browser history.')
    const delta = (step.type === 'browserBack' ? -1 : 1) * Number(step.count ?? 1)
    const { urls, index } = history.entries()
    const isRecordedEntry = typeof step.url !== 'string' || mayBeSame(step.url, urls[index + delta])
    const isRecordedTry = step.status === 'blocked' && step.tree !== undefined
    if (!isRecordedEntry || isRecordedTry || !history.go(delta))
      return this.#arrive(step, "The app's history has no such entry.")
    await until(() => !history.isBusy || source.isBusy())
    const ran = this.#echoes.claim({ type: step.type })
    return ran ?? { status: source.isBusy() ? 'queued' : 'applied', path: source.activePath() }
  }

  async #arrive(step: Step, otherwise: string): Promise<Ran> {
    const command = commandToArrive(step)
    return command ? this.#dispatch(command) : this.#refuse(otherwise)
  }

  #refuse(reason: string): Ran {
    return { status: 'rejected', reason, path: this.#setup.source.activePath() }
  }

  /**
   * Issues a command. The result has the active path from when the command ends, before any commands that it triggers,
   * because a step's `expect` holds that path.
   */
  async #dispatch(command: SourceCommand, fromId?: number): Promise<Ran> {
    const { source } = this.#setup
    const before = source.activePath()
    const own: { command: SourceCommand; ran?: Ran } = { command }
    this.#own = own
    const outcome = source.dispatch(command, { by: 'replay' }, fromId)
    if (outcome.status !== 'queued') return own.ran ?? { status: outcome.status, reason: outcome.reason, path: before }
    // An adapter may report the command in a different form than it was given, so `sawCommand` may not match it.
    void outcome.settled.then(({ status, reason }) => {
      own.ran ??= { status, reason, path: source.activePath() }
    })
    // A guard that shows a screen of its own is answered by the steps that follow.
    const hasMoved = () => !!own.ran || source.activePath() !== before
    await until(hasMoved)
    await until(() => hasMoved() || !source.isLoading?.(), now() + LOADING_PATIENCE - PATIENCE)
    if (hasMoved()) return own.ran ?? { status: 'queued', path: source.activePath() }
    const reason = source.isLoading?.()
      ? `The route did not load within ${LOADING_PATIENCE / 1000} s.`
      : `A guard gave no answer within ${PATIENCE / 1000} s.`
    return { status: 'blocked', reason, path: before }
  }
}
