import { patch } from '../../core/patch.ts'
import { POPUP_ATTRIBUTE } from '../page/windows.ts'

const STYLE = 'position: fixed; inset: 0; width: 100%; height: 100%; border: 0; background: Canvas; z-index: 2147483647'

/**
 * The popups of the app's own origin. In a replay each is a frame over the page, since a frame gets the same input and
 * the same policy for its requests as the page, and a new tab would get neither.
 */
export class Popups {
  /** In the order in which they were opened. One that was left to the browser has no frame. */
  readonly #frames: (HTMLIFrameElement | undefined)[] = []

  /** `wasRecorded` says whether the recording has the popups of the step under way. Returns its own undo. */
  watch(scope: Window, wasRecorded: () => boolean): () => void {
    return patch(scope, 'open', (open, url = '', target = '', features = '') => {
      const address = URL.parse(url || 'about:blank', scope.document.baseURI)
      if (/^_(self|top|parent)$/.test(target)) return open(url, target, features)
      const isOwn = address && (address.origin === origin || address.href === 'about:blank')
      if (isOwn && !/noopener|noreferrer/.test(features) && wasRecorded())
        return this.#open(scope, address.href, target)
      this.#frames.push(undefined)
      return open(url, target, features)
    })
  }

  /** Puts one popup in front of the page, or with no number the page. */
  show(number: number | undefined): HTMLIFrameElement | undefined {
    for (const [at, frame] of this.#frames.entries())
      if (frame) frame.style.visibility = at + 1 === number ? 'visible' : 'hidden'
    const frame = number ? this.#frames[number - 1] : undefined
    return frame?.isConnected ? frame : undefined
  }

  #open(opener: Window, url: string, target: string): Window {
    const name = target === '_blank' ? '' : target
    let frame = this.#frames.find((one) => name && one?.isConnected && one.name === name)
    if (!frame) {
      frame = Object.assign(document.createElement('iframe'), { name })
      frame.setAttribute(POPUP_ATTRIBUTE, '')
      frame.style.cssText = `${STYLE}; visibility: hidden`
      this.#frames.push(frame)
      document.documentElement.append(frame)
    }
    const popup = frame.contentWindow!
    actAsPopup(popup, opener)
    if (url !== 'about:blank') popup.location.replace(url)
    return popup
  }
}

/** Call it for each of the frame's documents. */
export function actAsPopup(popup: Window, opener: Window): void {
  const frame = popup.frameElement!
  // After the task, as a window's messages outlast it and a frame's do not.
  Object.assign(popup, { opener, close: () => opener.requestIdleCallback(() => frame.remove(), { timeout: 50 }) })
}
