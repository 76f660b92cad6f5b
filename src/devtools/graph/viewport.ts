import type { Rect } from './layout.ts'

/** Where the graph's origin is on screen, and its scale. */
export interface Viewport {
  x: number
  y: number
  zoom: number
}

type Size = Pick<Rect, 'width' | 'height'>

export const MIN_ZOOM = 0.1
/** Below this the labels are hard to read, so following pans instead. */
export const READABLE_ZOOM = 0.75
const MARGIN = 14

/** All of the graph, from the top left corner, so that it stays put as it grows. */
export function fitted(bounds: Rect, pane: Size): Viewport {
  const zoom = Math.min(1, (pane.width - 2 * MARGIN) / bounds.width, (pane.height - 2 * MARGIN) / bounds.height)
  return { x: MARGIN, y: MARGIN, zoom: Math.max(zoom, MIN_ZOOM) }
}

/** `viewport`, moved no further than it takes to show `target`. */
export function revealing(viewport: Viewport, target: Rect, pane: Size): Viewport {
  const { zoom } = viewport
  const slide = (offset: number, start: number, length: number, room: number) =>
    Math.max(MARGIN - start * zoom, Math.min(offset, room - MARGIN - (start + length) * zoom))
  return {
    x: slide(viewport.x, target.x, target.width, pane.width),
    y: slide(viewport.y, target.y, target.height, pane.height),
    zoom,
  }
}

/** `viewport`, back at the graph's left edge, where the ancestors are. */
export const leftmost = (viewport: Viewport): Viewport => ({ ...viewport, x: MARGIN })

/** The whole graph if it can be read at that size, and otherwise the part that has `target`. */
export function following(viewport: Viewport, bounds: Rect, target: Rect, pane: Size): Viewport {
  const whole = fitted(bounds, pane)
  if (whole.zoom >= READABLE_ZOOM) return whole
  // Only the user zooms in past 1, and that is kept.
  const zoom = viewport.zoom > 1 ? viewport.zoom : READABLE_ZOOM
  // No empty space to the right of the graph or under it, while a part of it is cut off on the other side.
  const pulled = (offset: number, length: number, room: number) =>
    Math.min(MARGIN, Math.max(offset, room - MARGIN - length * zoom))
  const start = { x: pulled(viewport.x, bounds.width, pane.width), y: pulled(viewport.y, bounds.height, pane.height) }
  return revealing({ ...start, zoom }, target, pane)
}
