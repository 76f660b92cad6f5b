/**
 * Whether the app has declared a split. Where nothing calls `split`, a minifier sees that this stays false, and drops
 * what stands behind it. It is for code that a split cannot bring along, such as its view: the core has no DOM.
 */
export let hasSplits = false

export function noteSplit(): void {
  hasSplits = true
}
