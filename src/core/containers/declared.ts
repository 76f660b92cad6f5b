/*
 * Whether the app has declared tabs, a split or a switcher. Where nothing does, a minifier sees that the flag stays false, and
 * drops the code behind it. They are for what a `Container` cannot hold: a view, or a step of the runtime.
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
