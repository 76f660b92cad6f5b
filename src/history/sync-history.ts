import type { Unsubscribe } from '../core/events.ts'
import { engineOf, type Navigator } from '../core/navigator.ts'
import { createAddressBar, here, type HistoryOptions } from './address-bar.ts'
import { BrowserHistory } from './browser-history.ts'
import { createUnloadPrompt } from './unload-prompt.ts'

let isSyncing = false

function wasReloaded(): boolean {
  return (performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined)?.type === 'reload'
}

/**
 * Takes the navigator to the page's URL, and from then on keeps the URL and the browser's history in step with it.
 * Call it before the first render. Returns its undo.
 */
export function syncHistory(nav: Navigator, options: HistoryOptions = {}): Unsubscribe {
  if (typeof history === 'undefined') {
    throw new Error('Cannot sync history outside a browser. On a server, use nav.openLink(url).')
  }
  if (isSyncing) throw new Error('Cannot sync history twice: a page has one. Undo the first syncHistory.')
  const engine = engineOf(nav)
  const bar = createAddressBar(engine.table, options)
  const browser = new BrowserHistory(nav, bar)
  const { journal } = browser
  const controller = new AbortController()
  const { signal } = controller
  const reviewGuards = createUnloadPrompt(signal)

  function undo(): void {
    if (signal.aborted) return
    controller.abort()
    unsubscribe()
    browser.stop()
    engine.history = undefined
    isSyncing = false
  }

  isSyncing = true
  engine.history = {
    href: (url) => bar.hrefOf(url),
    url: () => bar.meaningOf(here()),
    entries() {
      const [first, last] = [-1, 1].map((step) => journal.reach(step, () => true)) as [number, number]
      const urls = Array.from({ length: last - first + 1 }, (_, offset) => journal.entries.get(first + offset)!.url)
      return { urls, index: journal.index - first }
    },
    go(delta) {
      browser.flush()
      const goal = journal.at + delta
      const isOurs = !!delta && journal.entries.get(goal)?.written !== undefined
      if (isOurs) journal.go(goal, true)
      return isOurs
    },
    get delta() {
      return browser.delta
    },
    get isBusy() {
      return !!browser.visit || journal.isBusy
    },
    guardsChanged: (coordinator) => reviewGuards([coordinator]),
  }
  const unsubscribe = nav.subscribe((event) => {
    if (!engine.coordinators.size) return undo()
    if (event.type === 'command') reviewGuards([])
    browser.onEvent(event)
  })

  addEventListener('popstate', () => browser.onArrival(false), { signal })
  addEventListener('pageshow', ({ persisted }) => persisted && browser.onArrival(true), { signal })
  addEventListener('pagehide', () => browser.saveSession(), { signal })
  reviewGuards(engine.coordinators.values())
  browser.onArrival(!wasReloaded())
  return undo
}
