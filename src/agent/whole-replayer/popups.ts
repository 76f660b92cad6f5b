import { patch } from '../../core/patch.ts'
import { POPUP_ATTRIBUTE } from '../page/windows.ts'

const STYLE = 'position: fixed; inset: 0; width: 100%; height: 100%; border: 0; background: Canvas; z-index: 2147483647'

/**
 * The popups of the app's own origin. In a replay, each popup is a frame over the page. A frame gets the same input and
 * the same request policy as the page, and a new tab would get neither.
 */
export class Popups {
  /** The popups' frames, in the order of opening. A popup that was left to the browser has no frame. */
  readonly #frames: (HTMLIFrameElement | undefined)[] = []

  /**
   * `wasRecorded` returns whether the recording includes the popups of the current step. Returns a function that stops
   * watching.
   */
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

  /** Shows the popup with this number in front of the page. Without a number, shows the page. */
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

/** Gives a frame the `opener` and `close` of a popup. Call this for each document that the frame loads. */
export function actAsPopup(popup: Window, opener: Window): void {
  const frame = popup.frameElement!
  // The frame is removed in a later task. A closed window's messages are still delivered, but a removed frame's are
  // not.
  Object.assign(popup, { opener, close: () => opener.requestIdleCallback(() => frame.remove(), { timeout: 50 }) })
}
