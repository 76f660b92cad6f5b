/** Anchors a dialog to `source`. The browser then keeps the dialog next to `source` during scrolling and resizing. */
export function anchor(dialog: HTMLElement | undefined, source: HTMLElement, id: number): void {
  const name = source.style.getPropertyValue('anchor-name') || `--navscope-${id}`
  source.style.setProperty('anchor-name', name)
  dialog?.style.setProperty('position-anchor', name)
  dialog?.setAttribute('data-anchored', '')
}

/** Returns the frontmost element with this `data-navscope-anchor` name, ignoring covered screens. */
export function findAnchor(name: string): HTMLElement | undefined {
  return [...document.querySelectorAll<HTMLElement>(`[data-navscope-anchor=${CSS.escape(name)}]:not([hidden] *)`)].pop()
}
