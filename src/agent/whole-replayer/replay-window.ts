import type { Input } from '../../bridge/wire.ts'
import { patch, undoAll } from '../../core/patch.ts'
import type { Action, Locator, Point } from '../../recording/whole/actions.ts'
import { watchConsole } from '../page/console-errors.ts'
import type { RecordedNetwork } from '../network/recorded-network.ts'
import { serveRequests } from '../network/serve-requests.ts'
import { watchPageErrors } from '../page/page-errors.ts'
import type { PageRandom } from '../page/page-random.ts'
import { Activity } from '../navigation-replayer/activity.ts'
import { focusedElement } from '../targets/elements.ts'
import { findAll } from '../targets/find.ts'
import { replacePrompts } from '../page/user-input.ts'
import { POPUP_ATTRIBUTE } from '../page/windows.ts'
import type { ReplayClock } from './clock.ts'
import { dragFilesOver, FilePicker } from './give-files.ts'
import { imitate } from './imitate/imitate.ts'
import { InputGuard } from './input-guard.ts'
import { actAsPopup } from './popups.ts'
import { describeMiss, pointOn, reach } from './reach.ts'
import { readAssertion } from './read-assertion.ts'
import type { RecordedWaits } from './recorded-waits.ts'
import { restoreSelection, toInput } from './to-input.ts'

/** What a window needs of the replayer, which all windows of a replay share. */
interface Replayer {
  /** The window of the page itself. */
  readonly window: Window
  readonly clock: ReplayClock
  readonly network: RecordedNetwork | undefined
  readonly waits: RecordedWaits
  readonly random: PageRandom
  /** Whether the page imitates the current step's input, instead of the browser making real input. */
  readonly imitates: boolean
  /** Adds a window to the replay, and stops handling any document that the window had before. */
  join(make: () => ReplayWindow, window: Window): void
  watchPopups(scope: Window): () => void
  answerPrompt(name: string, show: () => unknown): unknown
  sawError(message: string): void
  sawGap(text: string): void
  sawLeaving(): void
}

/** Returns the position of this window's top left corner in the page's viewport. */
function offsetIn(page: Window): Point {
  const offset = { x: 0, y: 0 }
  for (let one: Window = window; one !== page && one.frameElement; one = one.parent) {
    const frame = one.frameElement
    const [box, style] = [frame.getBoundingClientRect(), one.parent.getComputedStyle(frame)]
    offset.x += box.x + frame.clientLeft + parseFloat(style.paddingLeft)
    offset.y += box.y + frame.clientTop + parseFloat(style.paddingTop)
  }
  return offset
}

/** Tracks the scripts that are still loading, such as those of a lazy route. */
function watchScripts(): { loading: Set<Node>; stop(): void } {
  const loading = new Set<Node>()
  const observer = new MutationObserver((records) => {
    for (const node of records.flatMap(({ addedNodes }) => [...addedNodes])) {
      if (!(node instanceof HTMLScriptElement) || !node.src.startsWith(origin) || node.noModule) continue
      loading.add(node)
      for (const type of ['load', 'error']) node.addEventListener(type, () => loading.delete(node))
    }
  })
  const observe = () => document.head && observer.observe(document.head, { childList: true })
  if (document.readyState === 'loading') addEventListener('DOMContentLoaded', observe)
  else observe()
  return { loading, stop: () => observer.disconnect() }
}

/**
 * The page, or one of its frames, in a replay. Each window runs its own copy of this code, because each window has its
 * own DOM classes.
 */
export class ReplayWindow {
  readonly window: Window = window
  readonly activity: Activity
  readonly guard: InputGuard
  readonly picker = new FilePicker()
  readonly scripts = watchScripts()
  readonly stop: () => void
  readonly #page: Window

  /** This window's copies of these functions, which work on this window's document. */
  readonly reach = reach
  readonly readAssertion = readAssertion
  readonly pointOn = pointOn
  readonly describeMiss = describeMiss
  readonly toInput = toInput
  readonly imitate = imitate
  readonly dragFilesOver = dragFilesOver

  constructor(replayer: Replayer) {
    const isPage = window === replayer.window
    const onError = (message: string) => replayer.sawError(message)
    const unwatchTimers = replayer.network && replayer.clock.watchTimers(globalThis)
    this.#page = replayer.window
    this.activity = new Activity()
    this.activity.span = replayer.waits.span
    this.guard = new InputGuard(() => isPage && replayer.sawLeaving())
    this.stop = undoAll(
      () => unwatchTimers?.(),
      this.activity.stop,
      this.guard.stop,
      this.picker.stop,
      () => this.scripts.stop(),
      replayer.random.install(globalThis),
      replayer.watchPopups(window),
      watchPageErrors(onError),
      watchConsole(() => {}, onError),
      replacePrompts((name, show) => replayer.answerPrompt(name, show)),
      patch(Element.prototype as { matches(selector: string): boolean }, 'matches', (matches, selector) => {
        if (replayer.imitates && selector === ':hover')
          replayer.sawGap('Where the pointer rests, which the app asks with `:hover`.')
        return matches(selector)
      }),
      // An editor in a frame may rewrite its document with `document.write`, which removes all listeners.
      patch(Document.prototype, 'close', (close) => {
        close()
        if (!isPage) replayer.join(() => new ReplayWindow(replayer), window)
      }),
    )
  }

  /** Returns the window of the frame that a locator finds in this window. */
  frameAt(locator: Locator): Window | undefined {
    const [frame] = findAll(locator)
    return (frame instanceof HTMLIFrameElement && frame.contentWindow) || undefined
  }

  /**
   * Restores the action's selection before the target is searched for, since a toolbar may appear only while there is a
   * selection.
   */
  async selectFor(action: Action, sawGap: (text: string) => void): Promise<void> {
    const actsOnIt = !/^(type|edit|paste|press)$/.test(action.type)
    if (action.selection && actsOnIt) await restoreSelection(focusedElement(), action.selection, { sawGap })
  }

  /** Converts an input's points from this window's coordinates to the page's, which real input uses. */
  inPage(input: Input): Input {
    const offset = offsetIn(this.#page)
    const move = ({ x, y }: Point) => ({ x: x + offset.x, y: y + offset.y })
    if ('points' in input) return { ...input, points: input.points.map(move) }
    return 'point' in input ? { ...input, point: move(input.point) } : input
  }
}

/** Makes this window a part of a replay. Call it before the window's first script. */
export function replayInWindow(replayer: Replayer): void {
  const key = Symbol.for('navscope.replay-window')
  // A frame starts with an empty document, and the real document reuses the window. Patch the window only once.
  if (Reflect.defineProperty(globalThis, key, { value: {} })) {
    replayer.clock.shiftDate(globalThis)
    replayer.clock.shiftElapsedTime(globalThis)
    if (replayer.network) serveRequests(replayer.network)
  }
  if (frameElement?.hasAttribute(POPUP_ATTRIBUTE)) actAsPopup(window, parent)
  replayer.join(() => new ReplayWindow(replayer), window)
}
