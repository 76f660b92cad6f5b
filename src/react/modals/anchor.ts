/** Ties a dialog to an element. The browser then keeps it there through scrolling and resizing. */
export function anchor(dialog: HTMLElement | undefined, source: HTMLElement, id: number): void {
  const name = source.style.getPropertyValue('anchor-name') || `--navscope-${id}`
  source.style.setProperty('anchor-name', name)
  dialog?.style.setProperty('position-anchor', name)
  dialog?.setAttribute('data-anchored', '')
}

/** The frontmost element of that name, leaving aside covered screens. */
export function findAnchor(name: string): HTMLElement | undefined {
  return [...document.querySelectorAll<HTMLElement>(`[data-navscope-anchor=${CSS.escape(name)}]:not([hidden] *)`)].pop()
}
