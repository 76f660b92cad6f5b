/*
 * A page cannot ask where a function is defined, but a function's text is an exact slice of its script. So the page
 * sends a fingerprint of that text, and a client searches the scripts for the fingerprint. A fingerprint is only
 * numbers, so it reveals no secret and keeps no object alive.
 */

export type Fingerprint = [length: number, hash: number]

const BASE = 0x01000193

export function hashOf(text: string): number {
  let hash = 0
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, BASE) + text.charCodeAt(at)) | 0
  return hash
}

export const fingerprintOf = (text: string): Fingerprint => [text.length, hashOf(text)]

/** Returns the offsets at which `text` has a slice with this fingerprint, using the Rabin-Karp search. */
export function offsetsOf(text: string, [length, hash]: Fingerprint): number[] {
  const offsets: number[] = []
  if (length < 1 || length > text.length) return offsets
  let weightOfFirst = 1
  for (let count = 1; count < length; count++) weightOfFirst = Math.imul(weightOfFirst, BASE)
  let rolling = hashOf(text.slice(0, length))
  for (let at = 0; at + length <= text.length; at++) {
    if (rolling === hash) offsets.push(at)
    const withoutFirst = rolling - Math.imul(text.charCodeAt(at), weightOfFirst)
    rolling = (Math.imul(withoutFirst, BASE) + text.charCodeAt(at + length)) | 0
  }
  return offsets
}
