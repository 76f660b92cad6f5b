import type { LeakReport } from '../../leaks/explain/index.ts'
import type { WatchedLabel } from '../../leaks/watch/watcher.ts'

/** A finished node that is still in memory. */
export interface LeakedNode {
  route: string
  /** Route names from the root: `app/main/shop/deals`. */
  path: string
  /** The command that finished it, in words: `pop`. */
  finishedBy?: string | undefined
  /** What is left of it. */
  survivors: WatchedLabel[]
}

/** One cause, with every finished node that it keeps alive. Plain JSON. */
export interface Leak extends Omit<LeakReport, 'nodes'> {
  nodes: LeakedNode[]
}

/** What one or more leak checks found. It proves the app clean only if it has neither leaks nor doubts. */
export interface Verdict {
  leaks: Leak[]
  /** Survivors that are not the app's fault. */
  excused: Leak[]
  /** Why something could not be judged, each as a sentence with the fix. */
  doubts: string[]
  /** The route of each node that was judged, with how many there were. */
  judged: Map<string, number>
}

export function emptyVerdict(...doubts: string[]): Verdict {
  return { leaks: [], excused: [], doubts, judged: new Map() }
}

function mergeLeaks(leaks: Leak[]): Leak[] {
  const bySignature = new Map<string, Leak>()
  for (const leak of leaks) {
    const known = bySignature.get(leak.signature)
    const nodes = [...(known?.nodes ?? []), ...leak.nodes]
    const pending = leak.pending && (known?.pending ?? true)
    bySignature.set(leak.signature, { ...(known ?? leak), nodes, count: nodes.length, pending })
  }
  return [...bySignature.values()].sort((a, b) => (a.signature < b.signature ? -1 : 1))
}

/** Several checks as one, in which a cause is still one report. */
export function mergeVerdicts(verdicts: readonly Verdict[]): Verdict {
  const judged = new Map<string, number>()
  for (const verdict of verdicts) {
    for (const [route, count] of verdict.judged) judged.set(route, (judged.get(route) ?? 0) + count)
  }
  return {
    leaks: mergeLeaks(verdicts.flatMap((verdict) => verdict.leaks)),
    excused: mergeLeaks(verdicts.flatMap((verdict) => verdict.excused)),
    doubts: [...new Set(verdicts.flatMap((verdict) => verdict.doubts))],
    judged,
  }
}
