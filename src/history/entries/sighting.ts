import { here } from '../page/address-bar.ts'

/**
 * A snapshot of the browser's history state. No event reports another script's `pushState`, so two snapshots are
 * compared to detect it.
 */
export interface Sighting {
  readonly state: unknown
  readonly href: string
  readonly length: number
  /** The entry's key in the Navigation API, if the browser has that API. Replacing an entry keeps its key. */
  readonly key: string | undefined
}

export function sight(): Sighting {
  const key = globalThis.navigation?.currentEntry?.key
  return { state: history.state, href: here(), length: history.length, key }
}

/**
 * Whether the browser is on an entry that was pushed after `seen`. Without the Navigation API, a push that does not
 * change `history.length` is missed. A later traversal then goes back too little rather than too far.
 */
export function isPushedSince(seen: Sighting): boolean {
  const { key, length } = sight()
  return key ? key !== seen.key && !navigation.canGoForward : length !== seen.length
}
