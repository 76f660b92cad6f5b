/* The frames and popups of the app's own origin, which are recorded and replayed as parts of its page. */
import type { Locator } from '../../recording/whole/actions.ts'

/** In a replay, the frame that stands in for a popup has this attribute. */
export const POPUP_ATTRIBUTE = 'data-navscope-popup'

/** Returns the window if it has the same origin as this window, and otherwise undefined. */
export function ifOwn(other: Window | null): Window | undefined {
  try {
    return other?.document ? other : undefined
  } catch {
    return undefined
  }
}

/** Yields this window's ancestors and openers, nearest first. Stops at the first window of another origin. */
export function* windowsAbove(): Generator<Window> {
  const seen = new Set<Window>([window])
  const above = (one: Window) => ifOwn(one.parent === one ? (one.opener as Window | null) : one.parent)
  for (let one = above(window); one && !seen.has(one); one = above(one)) {
    seen.add(one)
    yield one
  }
}

function nameFrame(frame: Element): Locator {
  const all = [...frame.ownerDocument.querySelectorAll('iframe')]
  for (const name of ['data-testid', 'title', 'name']) {
    const value = frame.getAttribute(name)
    const isOnly = all.filter((one) => one.getAttribute(name) === value).length === 1
    if (value && isOnly && /^[^"\\\n\d]+$/.test(value)) return { css: `iframe[${name}="${value}"]` }
  }
  return { css: 'iframe', index: Math.max(all.indexOf(frame as HTMLIFrameElement), 0) }
}

/** Returns locators for the frames that lead to this window from `outermost`, or from a popup's top window. */
export function framesFrom(outermost: Window): Locator[] {
  const frames: Locator[] = []
  for (let one: Window = window; one !== outermost && one.frameElement; one = one.parent)
    frames.unshift(nameFrame(one.frameElement))
  return frames
}
