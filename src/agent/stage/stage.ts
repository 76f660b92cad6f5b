import { now, pause } from '../../bridge/clock.ts'
import type { ArgsOf, ResultOf } from '../../bridge/methods.ts'
import type { Input } from '../../bridge/wire.ts'
import { undoAll } from '../../core/patch.ts'
import { isPageLoad, tracesOf, type Step, type Traces } from '../../recording/format.ts'
import type { StepResult } from '../../recording/replay.ts'
import { isAction, isPreparation, type Action } from '../../recording/whole/actions.ts'
import type { Bookmark, Span } from '../../recording/whole/answers/answer-book.ts'
import { pageAddress } from '../capture/browser-steps.ts'
import { watchConsole } from '../console-errors.ts'
import { watchPageErrors } from '../page-errors.ts'
import { Activity } from '../replay/activity.ts'
import type { Source } from '../source.ts'
import { shownOverlays } from '../targets/overlays.ts'
import { replacePrompts } from '../user-input.ts'
import { RecordedNetwork, type Recorded } from '../network/recorded-network.ts'
import { ShiftedClock } from './clock.ts'
import { isExpectedAt, missingCommand } from './expectation.ts'
import { imitate } from './imitate.ts'
import { InputGuard } from './input-guard.ts'
import { describeMiss, pointOn, reach, type Reach } from './reach.ts'
import { takeBrowserStep, toInput } from './to-input.ts'

/** What a page leaves for the next. */
export interface StageState {
  bookmark?: Bookmark | undefined
  /** When the recording began, and how far the page's clock is from the real one. */
  clock?: { began: number; offset: number } | undefined
  /** With no end, JSON has null for `to`. */
  span: { from: number; to: number | null }
  /** The number of the step that was last set off, and of the one during which this page loaded. */
  serial: number
  errors: string[]
  unanswered: string[]
  hasEnded?: boolean
}

const POLL = 8
/** How long the page must have been at rest before a fallback is tried, or an answer is given ahead of its turn. */
const AT_REST = 250
/** The most that is waited for a page that never comes to rest. */
const LONGEST_WAIT = 20_000
const MAX_REPORTED = 10

export const firstState = (date: string | undefined): StageState => ({
  clock: date === undefined ? undefined : { began: Date.parse(date), offset: Date.parse(date) - Date.now() },
  span: { from: 0, to: null },
  serial: 0,
  errors: [],
  unanswered: [],
})

/** A page that replays a whole recording. A client sends each step in two halves, and makes the input between them. */
export class Stage {
  readonly #state: StageState
  /** The step during which this page loaded. */
  readonly #bornAt: number
  readonly #clock: ShiftedClock | undefined
  readonly #network: RecordedNetwork | undefined
  #activity: Activity | undefined
  #guard: InputGuard | undefined
  #unwatch = () => {}
  #prompts: Traces['prompts']
  /** The commands since the step before the last began. */
  #commands: { serial: number; step: Step }[] = []
  #isLeaving = false

  constructor(state: StageState, recorded: Recorded | undefined) {
    this.#state = state
    this.#bornAt = state.serial
    this.#clock = state.clock && new ShiftedClock(state.clock.offset)
    this.#network = recorded && new RecordedNetwork(recorded, state.bookmark, (request) => this.sawUnanswered(request))
    if (!state.hasEnded) this.#watch()
    this.#setSpan(state.span.from, state.span.to ?? Infinity)
  }

  sawCommand(step: Step): void {
    if (this.#activity) this.#commands.push({ serial: this.#state.serial, step })
  }

  sawUnanswered(request: string): void {
    this.#report('unanswered', request)
  }

  sawError(message: string): void {
    this.#report('errors', message)
  }

  /** Waits until the step's target can be used. Gives the input to make, unless the page has done all by itself. */
  async aim(
    source: Source,
    { step, upcoming, serial, patience, imitates }: ArgsOf<'aimStep'>,
  ): Promise<ResultOf<'aimStep'>> {
    // A new agent may be asked again for what the last one has set off.
    if (serial === this.#state.serial && !this.#guard?.hasMissed) return {}
    const begin = () => this.#beginStep(step, upcoming, serial)
    if (!isAction(step)) return (begin(), { reason: takeBrowserStep(step) })
    let reached!: Reach
    let input: Input | undefined
    let hasHovered = false
    const isReady = await this.#waitFor(
      source,
      isPreparation(step) ? Math.min(patience, 1_000) : patience,
      (isAtRest) => {
        reached = reach(step, isAtRest)
        if ('obstacle' in reached) {
          const point = isAtRest && !imitates && !hasHovered && reached.around && pointOn(reached.around)
          if (point && this.#guard?.mayHover(serial)) input = { kind: 'pointer', point, clicks: 0 }
          return (hasHovered = !!input)
        }
        const wasSubmitted = !!this.#guard?.wasSubmitted(reached.element)
        begin()
        const readied = toInput(step, reached.element, reached.point, wasSubmitted)
        if (readied && 'obstacle' in readied) return ((reached = readied), false)
        this.#guard?.expect(readied?.kind === 'pointer' && readied.clicks > 0 ? reached.element : undefined)
        return ((input = readied), true)
      },
    )
    if (hasHovered) return { input, isDetour: true }
    if (!isReady && 'obstacle' in reached) return this.#giveUp(step, reached, begin)
    if (!input || !imitates) return { input }
    imitate(input)
    return {}
  }

  /** Waits until the step has led where it did, and the page is at rest. Without a step, that is the load. */
  async conclude(
    source: Source,
    { step, upcoming, patience }: ArgsOf<'concludeStep'>,
  ): Promise<ResultOf<'concludeStep'>> {
    if (this.#guard?.hasMissed) return { hasMissed: true }
    const { serial } = this.#state
    if (serial === 0) this.#setSpan(0, upcoming[0]?.time ?? Infinity)
    this.#network?.release()
    const loads = () => !!step && this.#bornAt === serial
    const missed = () => {
      if (step && (tracesOf(step).loads || isPageLoad(step)) && !loads()) return 'a new page'
      const seen = this.#commands.map((one) => one.step)
      return step && missingCommand(step, seen, !!this.#network)
    }
    const isThere = () => !this.#isLeaving && !missed() && (!step || isExpectedAt(source.activePath(), step, upcoming))
    await this.#settle(source)
    if (!isThere() && (await this.#waitFor(source, patience, isThere))) await this.#settle(source)
    const hasClosed = () => !shownOverlays().some((role) => tracesOf(step).closes?.includes(role))
    // One that stays is no divergence by itself. If it matters, the next target is covered.
    if (!hasClosed() && (await this.#waitFor(source, Math.min(patience, 1_000), hasClosed))) await this.#settle(source)
    const ledTo = this.#commands.flatMap((one) => (one.serial === serial ? one.step : []))
    const path = (isThere() && step?.expect) || source.activePath()
    const loadsByItself = (loads() && !isPageLoad(step!)) || undefined
    return { ...this.#result(path), missed: missed(), ledTo, url: pageAddress(), loads: loadsByItself }
  }

  /** The recorded answers go on being given, since the app knows nothing else. */
  async end(source?: Source): Promise<StepResult> {
    this.#setSpan(this.#state.span.from, Infinity)
    this.#network?.release()
    await this.#settle(source)
    this.#unwatch()
    this.#activity = this.#guard = undefined
    this.#commands = []
    this.#state.hasEnded = true
    return this.#result(source?.activePath() ?? '')
  }

  leave(): StageState {
    const clock = this.#state.clock && { ...this.#state.clock, offset: this.#clock!.offset }
    return { ...this.#state, bookmark: this.#network?.bookmark, clock }
  }

  #watch(): void {
    const activity = (this.#activity = new Activity())
    const guard = (this.#guard = new InputGuard(() => (this.#isLeaving = true)))
    const onError = (message: string) => this.sawError(message)
    this.#unwatch = undoAll(
      () => activity.stop(),
      () => guard.stop(),
      watchPageErrors(onError),
      watchConsole(() => {}, onError),
      replacePrompts((name, show) => {
        // A test that takes the steps itself answers for itself too.
        if (!this.#prompts) return show()
        if (name === 'alert') return undefined
        return this.#prompts.length > 0 ? this.#prompts.shift() : name === 'confirm' || null
      }),
    )
  }

  #report(list: 'errors' | 'unanswered', text: string): void {
    const known = this.#state[list]
    if (!this.#state.hasEnded && known.length < MAX_REPORTED && !known.includes(text)) known.push(text)
  }

  #result(path: string): StepResult {
    const { errors, unanswered } = this.#state
    return { status: 'applied', path, errors: errors.splice(0), unanswered: unanswered.splice(0) }
  }

  #giveUp(action: Action, miss: Extract<Reach, { obstacle: string }>, begin: () => void): ResultOf<'aimStep'> {
    if (!isPreparation(action)) return { reason: describeMiss(action, miss) }
    begin()
    return {}
  }

  #beginStep(step: Step, upcoming: readonly Step[], serial: number): void {
    const { clock, span } = this.#state
    this.#commands = this.#commands.filter((one) => one.serial >= serial - 3)
    this.#state.serial = serial
    this.#prompts = [...(tracesOf(step).prompts ?? [])]
    this.#setSpan(step.time ?? span.from, (step.time !== undefined && upcoming[0]?.time) || Infinity)
    if (clock) this.#clock!.catchUp(clock.began + (step.time ?? 0))
  }

  #setSpan(from: number, to: number): void {
    const span: Span = (this.#state.span = { from, to })
    for (const user of [this.#activity, this.#network]) if (user) user.span = span
  }

  #isBusy(source: Source | undefined): boolean {
    const held = this.#network?.held ?? 0
    // A route that waits for an answer which is held back would load for ever.
    return !!this.#activity?.isBusyBeyond(held) || (held === 0 && !!source?.isLoading?.())
  }

  async #settle(source: Source | undefined): Promise<void> {
    await this.#activity?.settle(() => this.#isBusy(source))
  }

  /** False if the page has been at rest for `patience` first. */
  async #waitFor(source: Source, patience: number, isDone: (isAtRest: boolean) => boolean): Promise<boolean> {
    const began = now()
    for (let busyAt = began; ; await pause(Math.min(POLL + (now() - began) / 10, 100))) {
      if (this.#isBusy(source) || this.#isLeaving) busyAt = now()
      const isOver = now() - busyAt > patience || now() - began > LONGEST_WAIT
      const isAtRest = isOver || now() - busyAt > AT_REST
      if (isDone(isAtRest)) return true
      if (isOver) return (this.#isLeaving = false)
      if (isAtRest) this.#network?.release(Infinity)
    }
  }
}
