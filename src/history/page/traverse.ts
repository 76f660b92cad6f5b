/**
 * Moves the browser by `delta` entries. The Navigation API is used where there is one, because `history.go` also
 * counts the entries of iframes, and adds to a Back that is already under way.
 */
export function traverse(delta: number): void {
  const current = globalThis.navigation?.currentEntry
  if (!current) return history.go(delta)
  const goal = navigation.entries()[current.index + delta]
  // The caller gives up on a traversal that does not arrive, whatever the cause.
  if (goal) navigation.traverseTo(goal.key).committed?.catch(() => {})
}
