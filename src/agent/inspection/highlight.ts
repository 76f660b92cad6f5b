import type { Source } from '../source.ts'

/**
 * The attribute that marks Navscope's own elements. They are left out of pictures, and do not count as changes made by
 * the app.
 */
export const OWN_ELEMENT = 'data-navscope-highlight'

let outline: HTMLElement | undefined

function boxOf(source: Source, id: number): DOMRect | undefined {
  const elements = source.elementsOf?.(id) ?? [...document.querySelectorAll(`[data-navscope-id="${id}"]`)]
  const boxes = elements.map((element) => element.getBoundingClientRect()).filter(({ width }) => width > 0)
  // Two navigators on a page use the same ids, so the first visible element is the best guess.
  if (!source.elementsOf || boxes.length === 0) return boxes[0]
  return boxes.reduce((all, box) => {
    const [left, top] = [Math.min(all.left, box.left), Math.min(all.top, box.top)]
    return new DOMRect(left, top, Math.max(all.right, box.right) - left, Math.max(all.bottom, box.bottom) - top)
  })
}

/** Outlines the elements that render a node, as the Elements panel does. Without an id, removes the outline. */
export function highlight(source: Source, id: number | undefined, label: string): void {
  outline?.remove()
  outline = undefined
  if (id === undefined || typeof document === 'undefined') return
  const box = boxOf(source, id)
  if (!box) return
  outline = Object.assign(document.createElement('div'), { popover: 'manual' })
  const tag = outline.appendChild(Object.assign(document.createElement('span'), { textContent: label }))
  tag.style.cssText = 'display:inline-block;padding:2px 6px;background:#1a73e8;color:#fff;font:600 12px system-ui'
  outline.setAttribute(OWN_ELEMENT, '')
  outline.style.cssText = `position:fixed;inset:${box.top}px auto auto ${box.left}px;width:${box.width}px;height:${box.height}px;margin:0;padding:0;line-height:0;box-sizing:border-box;border:2px solid #1a73e8;background:#6fa8dc55;pointer-events:none`
  document.documentElement.append(outline)
  // The top layer is the only place above a modal dialog.
  outline.showPopover?.()
}
