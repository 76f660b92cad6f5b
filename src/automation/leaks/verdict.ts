import type { GrowthReport } from '../../leaks/explain/describe-growth.ts'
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
export interface Leak extends GrowthReport {
  /** Empty for what grows with no hold on a screen. */
  nodes: LeakedNode[]
}

export const routesOf = (leak: Leak) => [leak.route, ...leak.nodes.map(({ route }) => route)]

/** What one or more leak checks found. It proves the app clean only if it has neither leaks nor doubts. */
export interface Verdict {
  leaks: Leak[]
  /** What a library holds without growth, or lets go by itself. */
  kept: Leak[]
  /** What would have made the check better. */
  notes?: string[]
  /** The routes at which growth was measured. */
  measured?: string[]
  /** How many screens were opened again for that. */
  revisited?: number
  /** Survivors that are not the app's fault. */
  excused: Leak[]
  /** Why something could not be judged, each as a sentence with the fix. */
  doubts: string[]
  /** The route of each node that was judged, with how many there were. */
  judged: Map<string, number>
}

/** The routes of which something is still held. */
export const suspectsIn = ({ leaks }: Verdict) => new Set(leaks.flatMap(routesOf))

export function emptyVerdict(...doubts: string[]): Verdict {
  return { leaks: [], kept: [], excused: [], doubts, judged: new Map() }
}

function mergeLeaks(leaks: Leak[]): Leak[] {
  const bySignature = new Map<string, Leak>()
  for (const leak of leaks) {
    // Two lines of one function have one signature, and are still two leaks.
    const key = `${leak.signature} ${leak.grows ? leak.origin?.line : ''}`
    const known = bySignature.get(key)
    const nodes = [...(known?.nodes ?? []), ...leak.nodes]
    const pending = leak.pending && (known?.pending ?? true)
    const holders = leak.holders && { holders: [...new Set([...(known?.holders ?? []), ...leak.holders])] }
    const growth = known?.growth && {
      growth: { ...known.growth, data: { ...leak.growth?.data, ...known.growth.data } },
    }
    bySignature.set(key, { ...(known ?? leak), ...holders, ...growth, nodes, count: nodes.length, pending })
  }
  const cost = ({ growth }: Leak) => growth?.bytes ?? -1
  return [...bySignature.values()].sort((a, b) => cost(b) - cost(a) || (a.signature < b.signature ? -1 : 1))
}

/** Several checks as one, in which a cause is still one report. What grows most comes first. */
export function mergeVerdicts(verdicts: readonly Verdict[]): Verdict {
  const judged = new Map<string, number>()
  for (const verdict of verdicts) {
    for (const [route, count] of verdict.judged) judged.set(route, (judged.get(route) ?? 0) + count)
  }
  return {
    leaks: mergeLeaks(verdicts.flatMap((verdict) => verdict.leaks)),
    kept: mergeLeaks(verdicts.flatMap((verdict) => verdict.kept)),
    notes: [...new Set(verdicts.flatMap((verdict) => verdict.notes ?? []))],
    measured: [...new Set(verdicts.flatMap((verdict) => verdict.measured ?? []))],
    excused: mergeLeaks(verdicts.flatMap((verdict) => verdict.excused)),
    doubts: [...new Set(verdicts.flatMap((verdict) => verdict.doubts))],
    judged,
  }
}
