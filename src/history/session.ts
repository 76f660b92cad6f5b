import type { SavedTree } from '../core/saved-tree.ts'
import { isEntry, isSwaps, VERSION, type Entry, type Swaps } from './entry.ts'

const MAX_RUNS = 10

type Run = readonly [id: number, entries: readonly (readonly [position: number, entry: Entry])[]]

/** What a page needs to know beyond its own entry, since browsers show it no other. */
export interface Session {
  readonly swaps: Swaps
  /** The tree that was last on screen in this browser tab. */
  readonly tree?: SavedTree
  /** The latest first. */
  readonly runs: readonly Run[]
}

export function readSession(name: string): Session {
  try {
    const session = JSON.parse(sessionStorage.getItem(`navscope:${name}`)!) as Session & { version: unknown }
    const isRun = ([, entries]: Run) =>
      entries.every(([position, entry]) => Number.isInteger(position) && isEntry(entry))
    if (session.version === VERSION && isSwaps(session.swaps) && session.runs.every(isRun)) return session
  } catch {
    // Absent, malformed or forbidden: the same as a new browser tab.
  }
  return { swaps: {}, runs: [] }
}

export function writeSession(name: string, swaps: Swaps, tree: SavedTree | undefined, run: Run): void {
  const runs = [run, ...readSession(name).runs.filter(([id]) => id !== run[0])].slice(0, MAX_RUNS)
  try {
    sessionStorage.setItem(`navscope:${name}`, JSON.stringify({ version: VERSION, swaps, tree, runs }))
  } catch {
    // Full or forbidden. Each entry still restores itself from `history.state`.
  }
}
