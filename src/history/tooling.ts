import type { HistoryLayer, ToolingHistory } from '../core/runtime/history-layer.ts'
import { here } from './page/address-bar.ts'
import type { SyncedHistory } from './sync-history.ts'

/** This function is separate from `syncHistory`, so that only an app that imports `navscope/inspect` bundles it. */
export function historyForTooling(layer: HistoryLayer): ToolingHistory {
  const { bar, browser } = layer as SyncedHistory
  const { intended } = browser
  return {
    url: () => bar.meaningOf(here()),
    entries() {
      const [first, last] = [-1, 1].map((step) => intended.reach(step, () => true)) as [number, number]
      const urls = Array.from({ length: last - first + 1 }, (_, offset) => intended.entries.get(first + offset)!.url)
      return { urls, index: intended.index - first }
    },
    go(delta) {
      browser.flush()
      const goal = intended.at + delta
      const isOurs = !!delta && intended.entries.get(goal)?.written !== undefined
      if (isOurs) intended.go(goal, true)
      return isOurs
    },
    get delta() {
      return browser.delta()
    },
    get isBusy() {
      const { going, at, index, current } = intended
      return !!browser.visit() || !!going || at !== index || current.written !== current.revision
    },
  }
}
