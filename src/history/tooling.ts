import type { HistoryLayer, ToolingHistory } from '../core/runtime/history-layer.ts'
import { here } from './page/address-bar.ts'
import type { SyncedHistory } from './sync-history.ts'

/** This function is separate from `syncHistory`, so that only an app that imports `navscope/inspect` bundles it. */
export function historyForTooling(layer: HistoryLayer): ToolingHistory {
  const { bar, browser } = layer as SyncedHistory
  const { journal } = browser
  return {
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
      return browser.delta()
    },
    get isBusy() {
      const { going, at, index, current } = journal
      return !!browser.visit() || !!going || at !== index || current.written !== current.revision
    },
  }
}
