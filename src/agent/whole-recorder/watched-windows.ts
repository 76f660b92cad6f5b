import { pause } from '../../bridge/clock.ts'
import { PAGE } from '../../recording/whole/actions.ts'
import { safely } from '../page/safely.ts'
import { ifOwn } from '../page/windows.ts'
import type { Owner, StepRecorder } from './step-recorder.ts'
import type { Preparations } from './input/preparations.ts'

/** The page, or one of its frames or popups, while it is recorded. */
export interface WatchedWindow {
  /**
   * The window's `Document` class. When a window loads another page, the window object stays but its classes change.
   */
  readonly classOfItsPage: unknown
  readonly preparations: Preparations
  finishSecret(): void
  stop(): void
}

/** The gap for a tab or a popup that does not take part in the recording. */
export const OTHER_TAB = 'What was done in another tab.'

const POPUP_POLL = 50

/** The windows that take part in one page's recording. */
export class WatchedWindows {
  /** The window of the page itself. */
  readonly page: Window = window
  readonly #recorder: StepRecorder
  readonly #watched = new Map<Window, WatchedWindow>()
  /** The popups, in the order in which they were opened. Null stands for a popup that the page cannot reach. */
  readonly #popups: (Window | null)[] = []

  constructor(recorder: StepRecorder) {
    this.#recorder = recorder
  }

  get all(): Iterable<WatchedWindow> {
    return this.#watched.values()
  }

  /** Registers a watched window, and stops watching any page that the window had before. */
  join(window: Window, watched: WatchedWindow): void {
    for (const [other, before] of this.#watched) {
      if (other !== window && !other.closed) continue
      safely(() => before.stop())
      this.#watched.delete(other)
    }
    this.#watched.set(window, watched)
  }

  has(window: Window | null): boolean {
    const own = ifOwn(window)
    return !!own && this.#watched.get(own)?.classOfItsPage === Reflect.get(own, 'Document')
  }

  sawPopup(popup: Window | null): void {
    if (popup && this.#popups.includes(popup)) return
    this.#popups.push(popup)
    this.#recorder.note('gaps', OTHER_TAB)
    if (popup) void this.#follow(popup, this.#recorder.last)
  }

  numberOfPopup(window: Window | null): number | undefined {
    return this.#popups.indexOf(window) + 1 || undefined
  }

  /** The next page cannot reach the popups of this one. */
  leave(): void {
    if (this.#popups.some((popup) => popup?.closed === false)) this.#recorder.note('gaps', OTHER_TAB)
  }

  stop(): void {
    for (const watched of this.all) safely(() => watched.stop())
    this.#watched.clear()
  }

  /** A popup counts as a gap until it has joined the recording, and permanently once it has visited another origin. */
  async #follow(popup: Window, opener: Owner): Promise<void> {
    const recorder = this.#recorder
    let hasJoined = false
    for (; recorder.isOn && !popup.closed; await pause(POPUP_POLL)) {
      if (!ifOwn(popup)) return recorder.note('gaps', OTHER_TAB, opener)
      if (hasJoined || !this.has(popup)) continue
      hasJoined = true
      recorder.retract(OTHER_TAB, opener)
    }
    // A popup that closed itself also does so in a replay, where this step then does nothing.
    if (recorder.isOn && hasJoined) recorder.add({ type: 'closePopup', target: PAGE, popup: this.numberOfPopup(popup) })
  }
}
