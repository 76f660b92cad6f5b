import type { MountedNode } from '../rendering/mounted.ts'

/**
 * Whether no usable element has the focus. The focus is moved only in that case, so a tab bar, a sidebar, an
 * `autoFocus` field and the page around an embedded view all keep the focus.
 */
function isFocusLost(readsStyles: boolean): boolean {
  // In a frame, `body` is also the active element while the user works in the surrounding page.
  if (window !== top && !document.hasFocus()) return false
  const focused = document.activeElement
  if (!focused || focused.matches('body,dialog,[inert],[inert] *,[hidden] *,dialog:not([open]) *')) return true
  return readsStyles && focused.checkVisibility?.() === false
}

/**
 * Returns a function that moves a lost focus to screen `id`: to the control that last had the focus there, or else to
 * the screen itself.
 */
export function createFocus(nodes: ReadonlyMap<number, MountedNode>): (id: number) => void {
  /** The id of the screen whose focus is checked again in the next frame, or 0. */
  let waitingId = 0

  function offerTo(id: number): void {
    move(id, false)
    // Check in the next frame whether CSS has hidden the focused control, since the browser computes styles then
    // anyway.
    if (!waitingId) {
      globalThis.requestAnimationFrame?.(() => {
        const latest = waitingId
        waitingId = 0
        move(latest, true)
      })
    }
    waitingId = id
  }

  function move(id: number, readsStyles: boolean): void {
    const front = nodes.get(id)
    for (const target of [front?.trigger?.deref(), front?.element]) {
      if (isFocusLost(readsStyles)) target?.focus({ preventScroll: true })
    }
  }

  return offerTo
}
