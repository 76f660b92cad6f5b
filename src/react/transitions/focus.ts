import type { Mounted } from '../rendering/mounted.ts'

/**
 * Whether the focus has nowhere to be. Only then is it moved, so a tab bar, a sidebar, an `autoFocus` field and the
 * page around an embedded view all keep it.
 */
function isFocusLost(readsStyles: boolean): boolean {
  // In a frame, `body` is also what is left while the user works in the page around it.
  if (window !== top && !document.hasFocus()) return false
  const focused = document.activeElement
  if (!focused || focused.matches('body,dialog,[inert],[inert] *,[hidden] *,dialog:not([open]) *')) return true
  return readsStyles && focused.checkVisibility?.() === false
}

/** Gives a lost focus to the screen on top: to the control that had it there, or else to the screen itself. */
export function createFocus(nodes: ReadonlyMap<number, Mounted>): (id: number) => void {
  /** The screen that waits for the next frame, or 0. */
  let waitingId = 0

  function offerTo(id: number): void {
    move(id, false)
    // Whether CSS has hidden the control is asked at the frame, which works out the styles anyway.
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
