import type { Unsubscribe } from '../core/commands/events.ts'
import { engineOf, type Navigator } from '../core/navigator.ts'
import type { HistoryLayer } from '../core/runtime/history-layer.ts'
import { createAddressBar, here, type AddressBar, type HistoryOptions } from './page/address-bar.ts'
import { createBrowserHistory, type BrowserHistory } from './browser-history.ts'
import { treeAfter } from './entries/entry-command.ts'
import { coveredTargetOf } from './page/fragment.ts'
import { createUnloadPrompt } from './page/unload-prompt.ts'

export interface SyncedHistory extends HistoryLayer {
  readonly bar: AddressBar
  readonly browser: BrowserHistory
}

/** Undoes the latest `syncHistory`. A page has only one history, so each call takes over from the previous call. */
let undoLatest: Unsubscribe | undefined

function wasReloaded(): boolean {
  return (performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined)?.type === 'reload'
}

/**
 * Takes the navigator to the page's URL, and from then on keeps the URL and the browser's history in sync with the
 * navigator. Call it before the first render. Returns a function that stops the sync. A second call, as in a hot
 * update, continues from where the first call was.
 */
export function syncHistory(nav: Navigator, options: HistoryOptions = {}): Unsubscribe {
  if (typeof history === 'undefined') {
    throw new Error('Cannot sync history outside a browser. On a server, use nav.openLink(url).')
  }
  const engine = engineOf(nav)
  const bar = createAddressBar(engine.table, { ...options, base: options.base ?? engine.options.links?.base })
  const isTakeover = !!undoLatest
  undoLatest?.()
  const controller = new AbortController()
  const { signal } = controller
  const browser = createBrowserHistory(nav, bar, signal)
  const reviewGuards = createUnloadPrompt(signal)

  function undo(): void {
    if (signal.aborted) return
    controller.abort()
    unsubscribe()
    browser.stop()
    engine.history = undefined
    undoLatest = undefined
  }

  undoLatest = () => {
    browser.flush()
    undo()
  }
  const layer: SyncedHistory = {
    served: !bar.isHash && (treeAfter(engine, { type: 'openLink', url: bar.urlIn(here())! }) ?? nav.state.root),
    bar,
    browser,
    guardsChanged: (coordinator) => reviewGuards([coordinator]),
  }
  engine.history = layer
  const unsubscribe = nav.subscribe((event) => {
    if (!engine.coordinators.size) return undo()
    if (event.type === 'command') reviewGuards([])
    browser.onEvent(event)
  })

  addEventListener('popstate', () => browser.onArrival(false), { signal })
  addEventListener('pageshow', ({ persisted }) => persisted && browser.onArrival(true), { signal })
  addEventListener('pagehide', browser.saveSession, { signal })
  addEventListener(
    'click',
    (event) => {
      const fragment = coveredTargetOf(event)
      if (!fragment) return
      event.preventDefault()
      nav.dispatch({ type: 'setParams', params: {}, fragment })
    },
    { signal },
  )
  reviewGuards(engine.coordinators.values())
  browser.onArrival(!isTakeover && !wasReloaded())
  return undo
}
