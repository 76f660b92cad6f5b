import { pause } from '../../bridge/clock.ts'
import type { ArgsOf, ResultOf } from '../../bridge/methods.ts'
import type { Input } from '../../bridge/wire.ts'
import { isPreparation, type Action } from '../../recording/whole/actions.ts'
import type { Assertion, Shown } from '../../recording/whole/assertion.ts'
import { until } from '../navigation-replayer/activity.ts'
import type { Popups } from './popups.ts'
import type { Reach } from './reach.ts'
import type { ReplayWindow } from './replay-window.ts'
import type { RecordedWaits } from './recorded-waits.ts'
import type { InputSequence, Readied, StepContext } from './to-input.ts'

/** What taking an action needs of the replayer. */
interface Replayer {
  readonly popups: Popups
  readonly waits: RecordedWaits
  windowFor(action: Action): ReplayWindow | undefined
  /** Whether the window is still open and a part of the replay. */
  has(window: ReplayWindow | undefined): boolean
  /** Whether a request, a script or a route is still loading. */
  isLoading(): boolean
  /** Polls until `isDone` returns true. Returns false if the page has been idle for `patience` milliseconds first. */
  waitFor(patience: number, isDone: (isAtRest: boolean) => boolean): Promise<boolean>
  sawGap(text: string): void
}

type Aimed = ResultOf<'aimStep'>
type Options = Pick<ArgsOf<'aimStep'>, 'serial' | 'patience' | 'imitates'> & { begin: () => void }

/** A `detour` is a hover that may show a hidden target. */
type Attempt = Readied | { detour: Input }

const FRAME_POLL = 50
const NO_WINDOW = 'Its target is in a frame or a popup that is not there, or that this replay cannot reach.'

/** Finds the target of one action, and produces the input that performs the action. */
export class ActionTaker {
  /** The window of the target. */
  window: ReplayWindow | undefined
  #sequence: InputSequence | undefined
  readonly #replayer: Replayer
  readonly #action: Action & { time?: number | undefined }
  readonly #options: Options

  constructor(replayer: Replayer, action: Action, options: Options) {
    this.#replayer = replayer
    this.#action = action
    this.#options = options
  }

  get hasMore(): boolean {
    return !!this.#sequence
  }

  /** Waits until the target can be used. Returns the first input, unless the page has performed the whole action. */
  async first(): Promise<Aimed> {
    const [replayer, action, { patience, begin }] = [this.#replayer, this.#action, this.#options]
    if (action.type === 'closePopup') {
      begin()
      replayer.popups.show(action.popup)?.remove()
      return {}
    }
    if (action.type === 'assert') return this.#assert(action)
    this.window = replayer.windowFor(action)
    await this.#unlessGone(this.window?.selectFor(action, (text) => replayer.sawGap(text)))
    let outcome = undefined as Attempt
    await replayer.waitFor(isPreparation(action) ? Math.min(patience, 1_000) : patience, (isAtRest) => {
      outcome = this.#attempt(isAtRest)
      return !outcome || !('obstacle' in outcome)
    })
    if (outcome && 'obstacle' in outcome) return this.#giveUp(outcome)
    if (outcome && 'detour' in outcome) return { input: this.window!.inPage(outcome.detour), hasMore: true }
    if (outcome && !('kind' in outcome)) this.#sequence = outcome
    return outcome && 'kind' in outcome ? this.#give(outcome) : this.next()
  }

  async next(): Promise<Aimed> {
    for (;;) {
      const { value: input } = (await this.#unlessGone(this.#sequence?.next())) ?? {}
      if (!input) this.#sequence = undefined
      const aimed = input ? await this.#give(input) : {}
      if (!input || aimed.input) return aimed
    }
  }

  /**
   * Checks an assertion only on an idle page, since a loading page may briefly show the wrong or the right text. If the
   * page shows any other text, waits for that text to change.
   */
  async #assert(assertion: Assertion): Promise<Aimed> {
    const replayer = this.#replayer
    let shown: Shown | undefined
    await replayer.waitFor(this.#options.patience, (isAtRest) => {
      shown = isAtRest ? replayer.windowFor(assertion)?.readAssertion(assertion) : undefined
      return !!shown && shown.is !== 'other'
    })
    if (shown) this.#options.begin()
    if (shown) return { shown }
    const [window, miss] = [
      replayer.windowFor(assertion),
      { obstacle: 'is not on the page, or is there more than once' },
    ]
    return { reason: window?.describeMiss(assertion, miss) ?? NO_WINDOW }
  }

  /**
   * Waits for `work`, or until the target's window is gone. A frame that is removed or loads another page never settles
   * its promises.
   */
  async #unlessGone<Result>(work: Promise<Result> | undefined): Promise<Result | undefined> {
    let hasEnded = false
    const awaitGoing = async () => {
      do await pause(FRAME_POLL)
      while (!hasEnded && this.#replayer.has(this.window))
      return undefined
    }
    return Promise.race([work, awaitGoing()]).finally(() => {
      hasEnded = true
    })
  }

  #attempt(isAtRest: boolean): Attempt {
    const [replayer, action, { imitates, serial, begin }] = [this.#replayer, this.#action, this.#options]
    const window = replayer.windowFor(action)
    this.window = window
    if (!window) return { obstacle: '' }
    const reached = window.reach(action, isAtRest)
    if ('obstacle' in reached) {
      if (isAtRest && action.type === 'dropFiles') window.dragFilesOver(action)
      const point = isAtRest && !imitates && reached.around && window.pointOn(reached.around)
      const detour: Input | undefined = point ? { kind: 'pointer', point, clicks: 0 } : undefined
      return detour && window.guard.mayHover(serial) ? { detour } : reached
    }
    const { element } = reached
    // The frame may be outside the page's viewport, even though the target is inside the frame's viewport.
    if (reached.point && action.frames)
      element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' })
    const point =
      reached.point && action.frames
        ? window.pointOn(element, 'position' in action ? action.position : undefined)
        : reached.point
    const context = this.#contextIn(window, element)
    begin()
    const readied = window.toInput(action, element, point, context)
    const isPressed = !!readied && !('obstacle' in readied) && !!point && !/^(hover|wheel|dropFiles)$/.test(action.type)
    window.guard.expect(isPressed ? element : undefined)
    return readied
  }

  #contextIn({ guard, picker }: ReplayWindow, element: Element): StepContext {
    const replayer = this.#replayer
    const { waits } = replayer
    const { time } = this.#action
    return {
      guard,
      picker,
      wasSubmitted: guard.wasSubmitted(element),
      time: time ?? waits.span.from,
      moveTo: (to) => waits.holdAt(to),
      async waitUntil(to) {
        waits.release(to)
        await waits.skipTo(to)
        await until(() => !replayer.isLoading())
      },
      sawGap: (text) => replayer.sawGap(text),
    }
  }

  async #give(input: Input): Promise<Aimed> {
    if (!this.#options.imitates) return { input: this.window!.inPage(input), hasMore: this.hasMore }
    const gap = await this.#unlessGone(this.window!.imitate(input))
    if (gap) this.#replayer.sawGap(gap)
    return {}
  }

  /**
   * Handles a target that cannot be used. A preparation is skipped, since the next action may work without it. If the
   * preparation caused an error in the recording, skipping it is a gap.
   */
  #giveUp(miss: Extract<Reach, { obstacle: string }>): Aimed {
    const action = this.#action
    const reason = this.window?.describeMiss(action, miss) ?? NO_WINDOW
    if (!isPreparation(action)) return { reason }
    if ('errors' in action && action.errors) this.#replayer.sawGap(reason)
    this.#options.begin()
    return {}
  }
}
