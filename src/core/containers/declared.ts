/*
 * These flags say whether the app has declared tabs, a split or a switcher. If the app declares none of a kind, a
 * minifier sees that the flag stays false and removes the code that the flag guards. The flags are for code that cannot
 * be part of a `Container` object: a view, or a step of the runtime.
 */

export let hasTabs = false
export let hasSplits = false
export let hasSwitchers = false

export function noteTabs(): void {
  hasTabs = true
}

export function noteSplit(): void {
  hasSplits = true
}

export function noteSwitcher(): void {
  hasSwitchers = true
}
