let outline: HTMLElement | undefined

/** Outlines the element that the views marked with a node's id, as the Elements panel does. With no id, removes it. */
export function highlight(id: number | undefined, label: string): void {
  outline?.remove()
  outline = undefined
  if (id === undefined || typeof document === 'undefined') return
  // Two navigators on a page use the same ids, so the one that is on screen is the best guess.
  const box = [...document.querySelectorAll(`[data-navscope-id="${id}"]`)]
    .map((element) => element.getBoundingClientRect())
    .find(({ width }) => width > 0)
  if (!box) return
  outline = Object.assign(document.createElement('div'), { popover: 'manual', textContent: label })
  outline.dataset.navscopeHighlight = ''
  outline.style.cssText = `position:fixed;inset:${box.top}px auto auto ${box.left}px;width:${box.width}px;height:${box.height}px;margin:0;padding:4px 6px;box-sizing:border-box;border:2px solid #1a73e8;background:#6fa8dc55;color:#0b3d91;font:600 12px system-ui;pointer-events:none`
  document.documentElement.append(outline)
  // The top layer is the only place above a modal dialog.
  outline.showPopover?.()
}
