import { safely } from '../../agent/page/safely.ts'

const REFRESH_DELAY = 50
// Save the real timers now, so that a replay does not wait for this file's timeout.
const { setTimeout, clearTimeout } = globalThis

/**
 * Calls `refresh` soon after the DOM changes, because any render may add or remove routes. Returns a function that
 * stops watching.
 */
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
