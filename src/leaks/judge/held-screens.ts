/* The judge's stages for finished screens that are still in memory. */
import { PERIOD } from '../limits.ts'
import type { Growing, Holder } from './evidence.ts'
import type { Inquiry } from './inquiry.ts'
import { leakOfHolder } from './to-leaks.ts'
import type { Leak } from './verdict.ts'

/**
 * Finds the routes whose finished screens accumulate. More repeats are requested only for the routes of the holders in
 * `alone`, which belong to no growing thing.
 */
export function findPiles(inquiry: Inquiry, alone: readonly Holder[]): Growing[] {
  const { screens, scenarios } = inquiry.evidence
  const waiting = new Set(alone.flatMap(({ nodes }) => nodes.map(({ route }) => route)))
  return inquiry.settle(
    screens.map((part) => {
      const assessment = inquiry.assessor.assess({ key: part.what, parts: [part] }, scenarios)
      return waiting.has(part.what) ? assessment : { ...assessment, wanted: [] }
    }),
  )
}

/**
 * Finds the accumulating screens that a holder keeps alive. Returns undefined if it keeps only a route's last screens.
 */
export const pileOf = ({ nodes }: Holder, piles: readonly Growing[]) =>
  piles.find(({ remains }) => nodes.filter(({ route }) => route === remains.key).length >= PERIOD)

/** Puts a holder whose screens do not accumulate into `leaks` or `kept`. Returns neither while that is undecided. */
export function judgeHolder(inquiry: Inquiry, holder: Holder, hadUser: boolean): { leaks?: Leak[]; kept?: Leak[] } {
  const { startedIn, alive, measured, whyNoMaps } = inquiry.evidence
  const { nodes, library, location } = holder
  const leak = leakOfHolder(holder)
  const isDecided = inquiry.requests.length === 0
  const wasRepeated = nodes.some(({ nodeId }) => startedIn.has(nodeId!))
  const isBounded = wasRepeated || nodes.every(({ nodeId }) => nodeId !== undefined && !alive.has(nodeId))
  const isNodesOwn = nodes.some(({ survivors }) =>
    survivors.some(({ kind }) => /^(coordinator|model|watched)$/.test(kind)),
  )
  // If the app has source maps elsewhere, a holder without a location is treated as the app's own code.
  if (isNodesOwn || (!library && (location?.mapped ?? whyNoMaps === undefined)))
    return { leaks: [isBounded && isDecided ? { ...leak, grows: false } : leak] }
  if (!isDecided) return {}
  // A screen that stays alive although repeats add no more may have been leaked by an action that only a user takes.
  const isUsers = !isBounded && (hadUser || nodes.some(({ nodeId }) => nodeId === undefined))
  if (isUsers || !leak.routes.some((route) => measured.includes(route))) return { leaks: [leak] }
  return { kept: [{ ...leak, grows: false, hint: 'Further visits add nothing to it.' }] }
}
