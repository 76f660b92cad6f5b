/**
 * Whether the focus has nowhere to be. Only then is it moved, so a tab bar, a sidebar, an `autoFocus` field and the
 * page around an embedded view all keep it.
 */
export function isFocusLost(): boolean {
  // In a frame, `body` is also what is left while the user works in the page around it.
  if (window !== top && !document.hasFocus()) return false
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
