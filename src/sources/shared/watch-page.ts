import { safely } from '../../agent/page/safely.ts'

const REFRESH_DELAY = 50
// Taken now, so that a replay does not wait for it.
const { setTimeout, clearTimeout } = globalThis

/** Calls `refresh` soon after the page has changed, since any render may bring or take routes. Returns its own undo. */
export function watchPage(refresh: () => void): () => void {
  if (typeof document === 'undefined') return () => {}
  let timer: ReturnType<typeof setTimeout> | undefined
  const observer = new MutationObserver(() => {
    timer ??= setTimeout(() => {
      timer = undefined
      safely(refresh)
    }, REFRESH_DELAY)
  })
  observer.observe(document, { childList: true, subtree: true })
  return () => {
    observer.disconnect()
    clearTimeout(timer)
  }
}
