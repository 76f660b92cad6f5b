import { now } from '../../bridge/clock.ts'
import type { WireIssuer } from '../../bridge/trail.ts'
import { issuerAt } from '../causes/issuer-now.ts'

/** A router may fetch a link's code or data before it changes the address. */
const AFTER_LINK = 30_000
const AFTER_INPUT = 1_000

/** The link that was clicked, with the app's own URL for it. Other input has neither. */
interface Input {
  url?: string | undefined
  link?: WireIssuer | undefined
}

/** Tells whether a change of the address is the user's doing, though it comes after the input event has been handled. */
export class UserIntent {
  #last: (Input & { until: number }) | undefined
  readonly #urlOf: (address: URL) => string | undefined

  constructor(urlOf: (address: URL) => string | undefined) {
    this.#urlOf = urlOf
  }

  listen(signal: AbortSignal): void {
    for (const type of ['click', 'keydown', 'submit', 'change'])
      addEventListener(type, (event) => this.#note(event), { capture: true, passive: true, signal })
  }

  /** The first navigation after an input is the user's. */
  claim(): Input | undefined {
    const last = this.#last
    this.#last = undefined
    return last && now() < last.until ? last : undefined
  }

  #note(event: Event): void {
    const { altKey, ctrlKey, metaKey } = event as Partial<MouseEvent>
    // These open another tab, or are the browser's own Back and Forward.
    const isForBrowser = altKey || ctrlKey || metaKey
    const link = event.type === 'click' && event.composedPath().find((one) => one instanceof HTMLAnchorElement)
    const leads = link && URL.canParse(link.href) && link.href.replace(/#$/, '') !== location.href.replace(/#$/, '')
    const url = leads && link.getAttribute('href') !== '#' ? this.#urlOf(new URL(link.href)) : undefined
    const until = now() + (url === undefined ? AFTER_INPUT : AFTER_LINK)
    this.#last =
      event.isTrusted && !isForBrowser
        ? { until, url, link: link && url !== undefined ? issuerAt(link) : undefined }
        : undefined
  }
}
