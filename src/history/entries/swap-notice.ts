import type { SavedTree } from '../../core/tree/saved-tree.ts'
import { isSwaps, type Swaps } from './entry.ts'
import { readStored, store } from './storage.ts'

/*
 * In Firefox, a page that is restored from the back/forward cache can see an old copy of session storage, and so miss a
 * sign-out. Local storage is always current, so each swap is written there too.
 */

const MAX_TABS = 10

/** A browser tab's swap counts, and its tree after the last swap. */
type Notice = readonly [tabId: number, swaps: Swaps, tree: SavedTree]

export function readNotices(name: string): readonly Notice[] {
  return readStored<Notice[]>('localStorage', name, (all) => all.every(([, swaps]) => isSwaps(swaps))) ?? []
}

/** Params are left out, since local storage outlives the browser tab. */
export function postNotice(name: string, notice: Notice): void {
  const all = [notice, ...readNotices(name).filter(([tabId]) => tabId !== notice[0])].slice(0, MAX_TABS)
  store(
    'localStorage',
    name,
    JSON.stringify(all, (key, value: unknown) => (key === 'params' ? undefined : value)),
  )
}
