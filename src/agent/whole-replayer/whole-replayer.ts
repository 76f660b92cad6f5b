import { now, pause } from '../../bridge/clock.ts'
import type { ArgsOf, ResultOf } from '../../bridge/methods.ts'
import { isPageLoad, tracesOf, type Step, type Traces } from '../../recording/format.ts'
import { isSameError } from '../../recording/page-errors.ts'
import type { StepResult } from '../../recording/replay-target.ts'
import { isAction, type Action } from '../../recording/whole/actions.ts'
import type { Bookmark } from '../../recording/whole/answers/answer-book.ts'
import type { ReplaySetup } from '../../recording/whole/replay-setup.ts'
import { pageAddress } from '../page/browser-steps.ts'
import { OTHER_TAB } from '../whole-recorder/watched-windows.ts'
import { RecordedNetwork, type Recorded } from '../network/recorded-network.ts'
import { PageRandom } from '../page/page-random.ts'
import { until } from '../navigation-replayer/activity.ts'
import { safely } from '../page/safely.ts'
import type { Source } from '../source.ts'
import { shownOverlays } from '../targets/overlays.ts'
import { ActionTaker } from './action-taker.ts'
import { takeBrowserStep } from './browser-step.ts'
import { ReplayClock, type ClockState } from './clock.ts'
import { isExpectedAt, missingAddress, missingCommand } from './expectation.ts'
import { Popups } from './popups.ts'
import { replayInWindow, type ReplayWindow } from './replay-window.ts'
import { LONGEST_WAIT, RecordedWaits } from './recorded-waits.ts'

/** The replayer's state that a page saves for the next page. */
export interface ReplayerState extends Pick<ReplaySetup, 'seed' | 'loadTime' | 'answerTimes'> {
  bookmark?: Bookmark | undefined
  clock?: ClockState | undefined
  /** The times of the current step and of the next step. Without a next step, `to` is null, since this is JSON. */
  span: { from: number; to: number | null }
  /** The number of the step that began last. In a new page, this is also the step during which the page loaded. */
  serial: number
  errors: string[]
  unanswered: string[]
  gaps: string[]
  hasEnded?: boolean
}

const POLL = 8
/** How many milliseconds the page must be idle before a fallback is tried, or an answer is delivered early. */
const AT_REST = 250
/** An app sets its first timers about this many milliseconds before all of its page's scripts have run. */
const BEFORE_LOAD = 100
/** How much later than in the recording an error may come. */
const ERROR_LEEWAY = 250
/** An older recording has no time for its error. This many milliseconds are then skipped after the last step. */
const UNTIMED_ERROR = 30_000
const MAX_REPORTED = 10

export const firstState = ({ date, seed, loadTime, firstStepTime, answerTimes }: ReplaySetup): ReplayerState => ({
  clock: date === undefined ? undefined : { began: Date.parse(date), offset: Date.parse(date) - Date.now() },
  span: { from: 0, to: firstStepTime ?? null },
  seed,
  loadTime,
  answerTimes,
  serial: 0,
  errors: [],
  unanswered: [],
  gaps: [],
})

/** A page that replays a whole recording. A client sends each step in two halves, and makes the input between them. */
export class WholeReplayer {
  readonly window: Window = window
  readonly clock: ReplayClock
  readonly network: RecordedNetwork | undefined
  readonly waits: RecordedWaits
  readonly random: PageRandom
  readonly popups = new Popups()
  /** Whether the page imitates the current step's input, instead of the browser making real input. */
  imitates = false
  readonly #state: ReplayerState
  /** The step during which this page loaded. */
  readonly #bornAt: number
  readonly #windows = new Map<Window, ReplayWindow>()
  #source: Source | undefined
  #taker: ActionTaker | undefined
  /** The recorded traces of the current step. Undefined while a test performs the steps itself. */
  #traces: Traces | undefined
  /** The commands of the current step and of the few steps before it. */
  #commands: { serial: number; step: Step }[] = []
  readonly #allErrors = new Set<string>()
  #isLeaving = false

  constructor(state: ReplayerState, recorded: Recorded | undefined) {
    const { span, seed, loadTime = 0, answerTimes = [] } = state
    this.#state = state
    this.#bornAt = state.serial
    this.clock = new ReplayClock(state.clock)
    this.network = recorded && new RecordedNetwork(recorded, state.bookmark, this.clock, this)
    this.waits = new RecordedWaits(this.clock, this.network, answerTimes, this)
    this.random = new PageRandom(() => seed)
    this.waits.beginStep(span.from, span.to ?? Infinity)
    this.clock.moveTo(loadTime - BEFORE_LOAD)
    if (state.hasEnded) this.waits.release()
    replayInWindow(this)
  }

  /** Adds a window to the replay, and stops handling any document that the window had before. */
  join(make: () => ReplayWindow, window: Window): void {
    safely(() => this.#windows.get(window)?.stop())
    if (!this.#state.hasEnded) this.#windows.set(window, make())
  }

  has(replayWindow: ReplayWindow | undefined): boolean {
    return this.#openWindows().some((one) => one === replayWindow)
  }

  windowFor({ popup, frames = [] }: Action): ReplayWindow | undefined {
    const frame = this.popups.show(popup)
    const windowOf = (one: Window | null | undefined) => (one ? this.#windows.get(one) : undefined)
    return frames.reduce(
      (outer, locator) => windowOf(outer?.frameAt(locator)),
      windowOf(popup ? frame?.contentWindow : window),
    )
  }

  watchPopups(scope: Window): () => void {
    return this.popups.watch(scope, () => !this.#traces?.gaps?.includes(OTHER_TAB))
  }

  /**
   * Answers a prompt as it was answered in the recording. A test that performs the steps itself also answers the
   * prompts itself.
   */
  answerPrompt(name: string, show: () => unknown): unknown {
    const prompts = this.#traces && (this.#traces.prompts ?? [])
    if (!prompts) return show()
    if (name === 'alert') return undefined
    return prompts.length > 0 ? prompts.shift() : name === 'confirm' || null
  }

  sawCommand(step: Step): void {
    if (!this.#state.hasEnded) this.#commands.push({ serial: this.#state.serial, step })
  }

  sawUnanswered(request: string): void {
    this.#report('unanswered', request)
  }

  sawGap(text: string): void {
    this.#report('gaps', text)
  }

  sawError(message: string): void {
    this.#report('errors', message)
    if (this.#allErrors.size < 1_000) this.#allErrors.add(message)
  }

  sawLeaving(): void {
    this.#isLeaving = true
  }

  /** Waits until the step's target can be used, and returns the step's input, one part for each call. */
  async aim(
    source: Source | undefined,
    { step, upcoming, ...options }: ArgsOf<'aimStep'>,
  ): Promise<ResultOf<'aimStep'>> {
    this.#source = source
    this.imitates = options.imitates
    const isBegun = options.serial === this.#state.serial
    if (isBegun && this.#taker?.hasMore) return this.#taker.next()
    // A client may ask a new agent for a step that the previous agent has already begun.
    if (isBegun && !this.hasMissed) return {}
    const begin = () => this.#beginStep(step, upcoming, options.serial)
    this.#taker = isAction(step) ? new ActionTaker(this, step, { ...options, begin }) : undefined
    if (this.#taker) return this.#taker.first()
    begin()
    return { reason: takeBrowserStep(step) }
  }

  /** Whether the last click missed its target, and was therefore hidden from the app. */
  get hasMissed(): boolean {
    return !!this.#taker?.window?.guard.hasMissed
  }

  /**
   * Waits until the step has had its recorded result, and the page is as the tester saw it before the next step.
   * Without a step, waits for the result of the page load.
   */
  async conclude(
    source: Source,
    { step, upcoming, awaited, patience }: ArgsOf<'concludeStep'>,
  ): Promise<ResultOf<'concludeStep'>> {
    if (this.hasMissed) return { hasMissed: true }
    const { serial } = this.#state
    this.#source = source
    this.#taker = undefined
    if (serial === 0) this.#setSpan(0, upcoming[0]?.time ?? Infinity)
    const loads = () => !!step && this.#bornAt === serial
    const missed = () => {
      if (step && (tracesOf(step).loads || isPageLoad(step)) && !loads()) return 'a new page'
      const seen = this.#commands.map((one) => one.step)
      return step && (missingAddress(step) ?? missingCommand(step, seen, !!this.network))
    }
    const isThere = () => !this.#isLeaving && !missed() && (!step || isExpectedAt(source.activePath(), step, upcoming))
    if (step) this.clock.resumeFrom()
    this.waits.release()
    await this.settle()
    await this.#returnTo(tracesOf(step).returnsTo)
    if (!this.#isLeaving) await this.waits.catchUp(patience)
    if (!isThere() && (await this.waitFor(patience, isThere))) await this.settle()
    const hasClosed = () => !shownOverlays().some((role) => tracesOf(step).closes?.includes(role))
    // An overlay that stays open is not a divergence by itself. If it matters, it will cover the next target.
    if (!hasClosed() && (await this.waitFor(Math.min(patience, 1_000), hasClosed))) await this.settle()
    if (awaited) await this.awaitError(awaited, patience)
    const ledTo = this.#commands.flatMap((one) => (one.serial === serial ? one.step : []))
    const path = (isThere() && step?.expect) || source.activePath()
    const loadsByItself = (loads() && !isPageLoad(step!)) || undefined
    return { ...this.#result(path), missed: missed(), ledTo, url: pageAddress(), loads: loadsByItself }
  }

  /**
   * For a test that performs the steps itself. Lets the app do what it did until `time`, when the tester acted next.
   * Without a time, only waits until the page is idle.
   */
  async waitUntil(time: number | undefined, patience: number): Promise<void> {
    this.#setSpan(this.#state.span.from, time ?? Infinity)
    this.clock.resumeFrom()
    if (time === undefined) this.network?.deliveries.release()
    else this.waits.release()
    await this.settle()
    this.#traces = undefined
    this.popups.show(undefined)
    if (time === undefined) return
    await this.waits.catchUp(patience)
    this.#setSpan(time, Infinity)
    this.waits.beginStep(time, Infinity)
  }

  /** A step without a seed did not call `Math.random`. If a new build does, the previous step's sequence continues. */
  seedRandom(seed: string | undefined): void {
    this.#state.seed = this.network && seed
    if (this.network && seed !== undefined) this.random.beginStep(() => seed)
  }

  /**
   * Waits for a recorded error as long as it took in the recording. Timers are fired early, but other causes, such as
   * an animation, need real time.
   */
  async awaitError({ errors, time }: NonNullable<ArgsOf<'concludeStep'>['awaited']>, patience: number): Promise<void> {
    const hasCome = () => [...this.#allErrors].some((seen) => errors.some((error) => isSameError(error, seen)))
    const isLast = this.clock.limit === Infinity
    if (!hasCome() && isLast && this.network)
      await this.waits.skipTo(time === undefined ? this.clock.position + UNTIMED_ERROR : time + ERROR_LEEWAY)
    if (time !== undefined) this.clock.moveTo(time)
    if (!hasCome() && time !== undefined) await this.waits.outlastPlayback(time + ERROR_LEEWAY, hasCome)
    const rest = time === undefined ? 0 : this.waits.realTimeUntil(time + ERROR_LEEWAY)
    await until(hasCome, now() + Math.min(rest, this.network ? patience : LONGEST_WAIT))
    if (!hasCome() && !this.network && rest > LONGEST_WAIT)
      this.sawGap(`A wait of more than ${LONGEST_WAIT / 1000} s for the error.`)
  }

  /** Ends the replay. Requests still get the recorded answers afterwards, since the app has known no other server. */
  async end(source?: Source): Promise<StepResult> {
    this.#source = source
    this.#setSpan(this.#state.span.from, Infinity)
    this.waits.release()
    await this.settle()
    for (const replayWindow of this.#windows.values()) safely(() => replayWindow.stop())
    this.#windows.clear()
    this.#taker = undefined
    this.#source = undefined
    this.#commands = []
    this.#state.hasEnded = true
    return this.#result(source?.activePath() ?? '')
  }

  /**
   * Prepares to run steps again after `end`, from `time` in the recording, with the answers that this page began with.
   */
  async rewind(time: number): Promise<void> {
    this.#state.hasEnded = false
    this.clock.resumeFrom(time)
    await this.network?.rewind()
    replayInWindow(this)
  }

  leave(): ReplayerState {
    return { ...this.#state, bookmark: this.network?.bookmark }
  }

  /** Whether a request, a script or a route is still loading. */
  isLoading(): boolean {
    const { held = 0, isRunning } = this.network?.deliveries ?? {}
    const windows = this.#openWindows()
    const requests = windows.reduce((sum, { activity }) => sum + activity.requests, 0)
    // A route that waits for a held answer would load forever, so the route is ignored while answers are held.
    const isRouting = held === 0 && !!this.#source?.isLoading?.()
    return !!isRunning || requests > held || isRouting || windows.some(({ scripts }) => scripts.loading.size > 0)
  }

  async settle(): Promise<void> {
    if ((await this.#windows.get(window)?.activity.settle(() => this.#isBusy())) !== false) return
    for (const { activity, scripts } of this.#openWindows()) {
      activity.forget()
      scripts.loading.clear()
    }
  }

  /** Polls until `isDone` returns true. Returns false if the page has been idle for `patience` milliseconds first. */
  async waitFor(patience: number, isDone: (isAtRest: boolean) => boolean): Promise<boolean> {
    const began = now()
    for (let busyAt = began; ; await pause(Math.min(POLL + (now() - began) / 10, 100))) {
      if (this.#isBusy() || this.#isLeaving) busyAt = now()
      const isOver = now() - busyAt > patience || now() - began > LONGEST_WAIT
      const isAtRest = isOver || now() - busyAt > AT_REST
      if (isDone(isAtRest)) return true
      if (isOver) this.#isLeaving = false
      if (isOver) return false
      if (isAtRest) this.network?.deliveries.releaseEarly()
    }
  }

  #openWindows(): ReplayWindow[] {
    for (const [one, replayWindow] of this.#windows)
      if (one.closed && this.#windows.delete(one)) safely(() => replayWindow.stop())
    return [...this.#windows.values()]
  }

  #isBusy(): boolean {
    const isAtWork = ({ activity, window: one }: ReplayWindow) =>
      activity.hasTimersDue || (one !== window && one.document.readyState === 'loading')
    return this.isLoading() || this.#openWindows().some(isAtWork)
  }

  async #returnTo(what: Traces['returnsTo']): Promise<void> {
    if (!what) return
    if (what === 'tab') document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))
    dispatchEvent(new FocusEvent('focus'))
    await this.settle()
  }

  #report(list: 'errors' | 'unanswered' | 'gaps', text: string): void {
    const known = this.#state[list]
    if (!this.#state.hasEnded && known.length < MAX_REPORTED && !known.includes(text)) known.push(text)
  }

  #result(path: string): StepResult {
    const { errors, unanswered, gaps } = this.#state
    return { status: 'applied', path, errors: errors.splice(0), unanswered: unanswered.splice(0), gaps: gaps.splice(0) }
  }

  #beginStep(step: Step, upcoming: readonly Step[], serial: number): void {
    const { seed, loadTime, prompts = [], gaps } = tracesOf(step)
    const [from, to] = [step.time ?? this.#state.span.from, (step.time !== undefined && upcoming[0]?.time) || Infinity]
    this.#commands = this.#commands.filter((one) => one.serial >= serial - 3)
    this.#traces = { prompts: [...prompts], gaps }
    Object.assign(this.#state, { serial, loadTime, span: { from, to } })
    this.waits.beginStep(from, to)
    this.seedRandom(seed)
  }

  #setSpan(from: number, to: number): void {
    this.#state.span = { from, to }
    this.waits.setSpan(from, to)
  }
}
