/* A screen may mount the part that leaks only after its data has arrived, or after that part is scrolled into view. */
import { setTimeout as delay } from 'node:timers/promises'
import { now } from '../../../bridge/clock.ts'
import { LONGEST_SPINNER, MAX_SCROLLS } from '../../../leaks/limits.ts'
import type { AppUnderTest } from '../app-under-test.ts'

const POLL = 25

export const STILL_LOADING = `It still showed that it was loading after ${LONGEST_SPINNER / 1000} s, so its content may not have come.`

/**
 * Runs in the page. With `accepts`, the spinners that show now are ignored from then on, as they may belong to a
 * layout.
 */
function showsSpinner(accepts: boolean): boolean {
  const key = Symbol.for('navscope.lastingSpinners')
  Reflect.defineProperty(globalThis, key, { value: new WeakSet() })
  const lasting = Reflect.get(globalThis, key) as WeakSet<Element>
  const spinners = [
    ...document.querySelectorAll('[aria-busy=true], [role=progressbar]:not([aria-valuenow]), progress:not([value])'),
  ].filter(
    (one) =>
      !lasting.has(one) &&
      one.checkVisibility({ opacityProperty: true, visibilityProperty: true }) &&
      !one.closest('[aria-hidden=true]'),
  )
  if (accepts) for (const spinner of spinners) lasting.add(spinner)
  return spinners.length > 0
}

/**
 * Runs in the page. Scrolls the page and its largest scroller to the end and back, and returns whether that changed the
 * content.
 */
async function scrollThrough(maxScrolls: number): Promise<boolean> {
  const scrolls = (one: Element) =>
    one.scrollHeight > one.clientHeight + 1 && /auto|scroll/.test(getComputedStyle(one).overflowY)
  const [largest] = [...document.querySelectorAll('body, body *')]
    .filter(scrolls)
    .sort((a, b) => b.clientHeight * b.clientWidth - a.clientHeight * a.clientWidth)
  let hasChanged = false
  const observer = new MutationObserver((records) => {
    hasChanged ||= records.some(({ addedNodes, target }) => addedNodes.length > 0 || target.nodeName === 'CANVAS')
  })
  observer.observe(document, { childList: true, attributes: true, subtree: true })
  for (const scroller of [document.scrollingElement, largest]) {
    if (!scroller) continue
    for (let count = 0; count < maxScrolls; count++) {
      const from = scroller.scrollTop
      scroller.scrollBy({ top: scroller.clientHeight, behavior: 'instant' })
      if (scroller.scrollTop === from) break
      // An observer is notified after one frame, and the content that it mounts is there after the next frame.
      for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame)
    }
    scroller.scrollTo({ top: 0, behavior: 'instant' })
  }
  observer.disconnect()
  return hasChanged
}

/**
 * Loads all of a screen's content into the page. Remembers the screens at which scrolling or waiting is not worth the
 * time.
 */
export class ScreenContent {
  /** The routes whose spinner never disappeared. */
  readonly stillLoading = new Set<string>()
  readonly #isWhole = new Set<string>()
  readonly #app: AppUnderTest

  constructor(app: AppUnderTest) {
    this.#app = app
  }

  async load(route: string): Promise<void> {
    await this.#outwaitSpinners(route)
    if (this.#isWhole.has(route)) return
    if (!(await this.#app.page.evaluate(scrollThrough, MAX_SCROLLS))) return void this.#isWhole.add(route)
    await this.#app.settle()
    await this.#outwaitSpinners(route)
  }

  async #outwaitSpinners(route: string): Promise<void> {
    const { page } = this.#app
    const deadline = now() + (this.stillLoading.has(route) ? 0 : LONGEST_SPINNER)
    if (!(await page.evaluate(showsSpinner, false))) return
    do await delay(POLL)
    while (now() < deadline && (await page.evaluate(showsSpinner, false)))
    if (await page.evaluate(showsSpinner, true)) this.stillLoading.add(route)
    else await this.#app.settle()
  }
}
