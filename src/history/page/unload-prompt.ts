import type { LiveCoordinator } from '../../core/runtime/live-coordinator.ts'

function askFirst(event: Event): void {
  event.preventDefault()
}

/**
 * While a leave guard is registered, makes the browser ask before the page is closed, reloaded or left. The guards
 * themselves are not run: they could not show anything, and the page would not wait for them.
 */
export function createUnloadPrompt(signal: AbortSignal): (changed: Iterable<LiveCoordinator>) => void {
  const guarded = new Set<LiveCoordinator>()

  return (changed) => {
    for (const coordinator of [...guarded, ...changed]) {
      if (coordinator.handlers('leave').length) guarded.add(coordinator)
      else guarded.delete(coordinator)
    }
    // Listen only while needed: in some browsers a `beforeunload` listener keeps the page out of the back/forward
    // cache.
    if (guarded.size) addEventListener('beforeunload', askFirst, { signal })
    else removeEventListener('beforeunload', askFirst)
  }
}
