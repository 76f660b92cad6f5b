import type { Rect } from './layout.ts'

/** Where the graph's origin is on screen, and its scale. */
export interface Viewport {
  x: number
  y: number
  zoom: number
}

type Size = Pick<Rect, 'width' | 'height'>

export const MIN_ZOOM = 0.1
/** Below this zoom the labels are hard to read, so following the active node pans instead of zooming out further. */
export const READABLE_ZOOM = 0.75
const MARGIN = 14

/**
 * Returns a viewport that shows the whole graph. It is aligned top left, so that the graph stays in place as it grows.
 */
export function fitted(bounds: Rect, pane: Size): Viewport {
  const zoom = Math.min(1, (pane.width - 2 * MARGIN) / bounds.width, (pane.height - 2 * MARGIN) / bounds.height)
  return { x: MARGIN, y: MARGIN, zoom: Math.max(zoom, MIN_ZOOM) }
}

/** Moves `viewport` by the smallest distance that shows `target`. */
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

/** Moves `viewport` to the graph's left edge, where the ancestors are. */
export const leftmost = (viewport: Viewport): Viewport => ({ ...viewport, x: MARGIN })

/** Returns a viewport that shows the whole graph if that is readable, and otherwise the part that contains `target`. */
export function following(viewport: Viewport, bounds: Rect, target: Rect, pane: Size): Viewport {
  const whole = fitted(bounds, pane)
  if (whole.zoom >= READABLE_ZOOM) return whole
  // A zoom above 1 can only come from the user, so keep it.
  const zoom = viewport.zoom > 1 ? viewport.zoom : READABLE_ZOOM
  // Avoid empty space to the right of the graph or below it while the opposite side is cut off.
  const pulled = (offset: number, length: number, room: number) =>
    Math.min(MARGIN, Math.max(offset, room - MARGIN - length * zoom))
  const start = { x: pulled(viewport.x, bounds.width, pane.width), y: pulled(viewport.y, bounds.height, pane.height) }
  return revealing({ ...start, zoom }, target, pane)
}
