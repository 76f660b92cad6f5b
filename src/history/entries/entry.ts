import type { SavedTree } from '../../core/tree/saved-tree.ts'
import { isPlainObject } from '../../core/values/values.ts'
import { here } from '../page/address-bar.ts'

/** Of what is kept in `history.state` and in session storage. Any other version is passed over, and the URL is used. */
export const VERSION = 1

/** By switcher, how many times it has swapped its subtree in this browser tab. */
export type Swaps = Readonly<Record<string, number>>

/** What one history entry shows. */
export interface Entry {
  readonly href: string
  readonly url: string
  /** The routes that lie under and in front on screen, each followed by a slash. */
  readonly trail: string
  /** Of the root and the switchers in its trail. */
  readonly swaps: Swaps
  /** Absent when only session storage has told of this entry. */
  readonly tree?: SavedTree
  /** Random. It tells apart two entries that have one position because we miscounted. */
  readonly id: number
  /** Counts from 1, and grows whenever the rest changes. */
  readonly revision: number
  /** The revision that the browser has: 0 for none, and absent until the browser has the entry at all. */
  readonly written?: number
}

/**
 * `history.state.navscope`. Browsers do not say where in history an entry is, so we number ours. A run is a row of
 * entries whose distances are known: it begins with a page load, or wherever we lose count.
 */
export interface Stamp extends Entry {
  readonly run: number
  readonly position: number
}

export function isSwaps(value: unknown): value is Swaps {
  return isPlainObject(value) && Object.values(value).every(Number.isInteger)
}

export function isEntry(value: unknown): value is Entry {
  return (
    isPlainObject(value) &&
    [value.href, value.url, value.trail].every((text) => typeof text === 'string') &&
    Number.isFinite(value.revision) &&
    isSwaps(value.swaps)
  )
}

/** The stamp on the browser's current entry, if it has a sound one. Its tree is checked by restoring it. */
export function readStamp(): Stamp | undefined {
  const stamp = history.state?.navscope
  const isSound = stamp?.version === VERSION && Number.isFinite(stamp.run) && Number.isSafeInteger(stamp.position)
  return isSound && isEntry(stamp) ? (stamp as Stamp) : undefined
}

/** Pushes or replaces an entry, and tells whether the browser took it. */
export function writeStamp(isNew: boolean, stamp: Stamp): boolean {
  const { written: _, ...fields } = stamp
  const { href } = stamp
  const others = isNew ? {} : (history.state ?? {})
  // Another script's state that is no object has no room for a stamp, and stays for as long as its URL does.
  if (!isPlainObject(others) && href === here()) return true
  const state = { ...(isPlainObject(others) && others), navscope: { ...fields, version: VERSION } }
  try {
    // A path that begins with two slashes would be read as a host.
    history[isNew ? 'pushState' : 'replaceState'](state, '', href.replace(/^\/\//, '/.//'))
  } catch {
    // Past their rate limits Safari and Firefox throw, and Chrome does nothing. The check below covers both.
  }
  const now = readStamp()
  return now?.id === stamp.id && now.revision === stamp.revision && now.position === stamp.position
}
