/* The stages for finished screens that are still in memory. */
import { PERIOD } from '../limits.ts'
import type { Growing, Holder } from './evidence.ts'
import type { Inquiry } from './inquiry.ts'
import { leakOfHolder } from './to-leaks.ts'
import type { Leak } from './verdict.ts'

/** The routes whose screens pile up. More repeats are asked for only where a holder `alone` waits for that. */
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

/** The pile that a holder has a part in. One that keeps only the last screens of a route has none. */
export const pileOf = ({ nodes }: Holder, piles: readonly Growing[]) =>
  piles.find(({ remains }) => nodes.filter(({ route }) => route === remains.key).length >= PERIOD)

/** The list for a holder whose screens do not pile up. It is in none while that is not decided. */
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
  // With maps elsewhere in the app, a holder that has none is taken for own code.
  if (isNodesOwn || (!library && (location?.mapped ?? whyNoMaps === undefined)))
    return { leaks: [isBounded && isDecided ? { ...leak, grows: false } : leak] }
  if (!isDecided) return {}
  // A screen that stays while no more come may have been leaked by something that only a user does.
  const isUsers = !isBounded && (hadUser || nodes.some(({ nodeId }) => nodeId === undefined))
  if (isUsers || !leak.routes.some((route) => measured.includes(route))) return { leaks: [leak] }
  return { kept: [{ ...leak, grows: false, hint: 'Further visits add nothing to it.' }] }
}
