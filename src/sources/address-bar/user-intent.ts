import { now } from '../../bridge/clock.ts'
import type { WireIssuer } from '../../bridge/trail.ts'
import { issuerAt } from '../causes/issuer-now.ts'

/** A router may fetch a link's code or data before it changes the address. */
const AFTER_LINK = 30_000
const AFTER_INPUT = 1_000

/** The clicked link and its URL inside the app. For any other input, both fields are undefined. */
interface Input {
  url?: string | undefined
  link?: WireIssuer | undefined
}

/** Tells whether the user caused an address change, even if the change comes after the input event was handled. */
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

  /**
   * Returns the recent input, if any, and forgets it. Only the first navigation after an input counts as the user's.
   */
  claim(): Input | undefined {
    const last = this.#last
    this.#last = undefined
    return last && now() < last.until ? last : undefined
  }

  #note(event: Event): void {
    const { altKey, ctrlKey, metaKey } = event as Partial<MouseEvent>
    // With these keys, the input opens another tab, or is the browser's own shortcut for Back or Forward.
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
