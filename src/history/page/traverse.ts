/**
 * Moves the browser by `delta` entries. Prefers the Navigation API, because `history.go` also counts the entries of
 * iframes, and adds its distance to a Back that is already in progress.
 */
export function traverse(delta: number): void {
  const current = globalThis.navigation?.currentEntry
  if (!current) return history.go(delta)
  const goal = navigation.entries()[current.index + delta]
  // Errors can be ignored, because the caller has a timeout for a traversal that does not complete.
  if (goal) navigation.traverseTo(goal.key).committed?.catch(() => {})
}
