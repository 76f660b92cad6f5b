/**
 * Whether the focus has nowhere to be. Only then is it moved, so a tab bar, a sidebar, an `autoFocus` field and the
 * page around an embedded view all keep it.
 */
export function isFocusLost(): boolean {
  const focused = document.activeElement
  return !focused || focused.matches('body,dialog,[inert],[inert] *') || focused.checkVisibility?.() === false
}

/** Ties a popover to its source. The browser then keeps it there through scrolling and resizing. */
export function anchor(dialog: HTMLElement | undefined, source: HTMLElement, id: number): void {
  const name = source.style.getPropertyValue('anchor-name') || `--navscope-${id}`
  source.style.setProperty('anchor-name', name)
  dialog?.style.setProperty('position-anchor', name)
  dialog?.setAttribute('data-anchored', '')
}
