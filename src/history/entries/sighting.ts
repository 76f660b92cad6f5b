import { here } from '../page/address-bar.ts'

/** The browser at one moment. No event tells of another script's `pushState`, so we compare two of these. */
export interface Sighting {
  readonly state: unknown
  readonly href: string
  readonly length: number
  /** Names the entry's place, where there is a Navigation API. A replace keeps it. */
  readonly key: string | undefined
}

export function sight(): Sighting {
  const key = globalThis.navigation?.currentEntry?.key
  return { state: history.state, href: here(), length: history.length, key }
}

/**
 * Whether the browser is on an entry that was pushed after `seen`. With no Navigation API, a push that leaves the
 * length as it was is missed, which errs towards going back too little.
 */
export function isPushedSince(seen: Sighting): boolean {
  const { key, length } = sight()
  return key ? key !== seen.key && !navigation.canGoForward : length !== seen.length
}
