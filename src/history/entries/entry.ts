import type { SavedTree } from '../../core/tree/saved-tree.ts'
import { isPlainObject } from '../../core/values/values.ts'
import { here } from '../page/address-bar.ts'

/**
 * The format version of the data in `history.state` and session storage. Data with any other version is ignored, and
 * the URL is used instead.
 */
export const VERSION = 1

/** For each switcher, how many times it has swapped its subtree in this browser tab. */
export type Swaps = Readonly<Record<string, number>>

/** What one history entry shows. */
export interface Entry {
  readonly href: string
  readonly url: string
  /** The routes that the user came through to reach the top screen, each followed by a slash. See `spellTrail`. */
  readonly trail: string
  /** The swap counts of the root, and of the switchers in the trail. */
  readonly swaps: Swaps
  /** May be absent if this entry is known only from session storage, which leaves out most trees. */
  readonly tree?: SavedTree
  /** A random id. It distinguishes two entries that were given the same position because entries were miscounted. */
  readonly id: number
  /** Starts at 1, and increases whenever the entry's content changes. */
  readonly revision: number
  /**
   * The revision that is in the browser's history. 0 if the browser's entry has no stamp yet, and absent if the entry
   * has not been pushed yet.
   */
  readonly written?: number
}

/**
 * The value of `history.state.navscope`. Browsers do not say where in the history an entry is, so Navscope numbers its
 * entries. A run is a sequence of entries whose distances from each other are known. A new run begins with a page load,
 * or whenever the count is lost.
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

/**
 * Returns the stamp of the browser's current entry, if it is valid. The stamp's tree is checked later, when it is
 * restored.
 */
export function readStamp(): Stamp | undefined {
  const stamp = history.state?.navscope
  const isSound = stamp?.version === VERSION && Number.isFinite(stamp.run) && Number.isSafeInteger(stamp.position)
  return isSound && isEntry(stamp) ? (stamp as Stamp) : undefined
}

/** Pushes or replaces an entry. Returns whether the browser accepted the write. */
export function writeStamp(isNew: boolean, stamp: Stamp): boolean {
  const { written: _, ...fields } = stamp
  const { href } = stamp
  const others = isNew ? {} : (history.state ?? {})
  // If another script's state is not a plain object, a stamp cannot be added. Keep that state until the URL changes.
  if (!isPlainObject(others) && href === here()) return true
  const state = { ...(isPlainObject(others) && others), navscope: { ...fields, version: VERSION } }
  try {
    // A path that begins with two slashes would be read as a host.
    history[isNew ? 'pushState' : 'replaceState'](state, '', href.replace(/^\/\//, '/.//'))
  } catch {
    // When their rate limit is exceeded, Safari and Firefox throw, and Chrome does nothing. The check below covers both
    // cases.
  }
  const now = readStamp()
  return now?.id === stamp.id && now.revision === stamp.revision && now.position === stamp.position
}
