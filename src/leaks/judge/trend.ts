/*
 * The one rule for growth. A thing grows if enough repeats have each left some of it, and no series of consecutive
 * repeats has left none.
 */
import { LEAST_BUFFER_BYTES, LEAST_BYTES, LEAST_OWN_BYTES, PERIOD, REPEATS_TO_PROVE } from '../limits.ts'
import type { Part } from '../origins/group-by-origin.ts'
import type { ByRepeat } from '../watch/ledger.ts'

/** A number means that the trend is undecided, and asks for that many more repeats. */
export type Trend = 'grows' | 'none' | number

export const sumIn = (amounts: ByRepeat, repeats: readonly number[]) =>
  repeats.reduce((sum, repeat) => sum + (amounts[repeat] ?? 0), 0)

/**
 * The functions that left data in most of these repeats, or a large amount in total. The others are ignored, because
 * the engine compiles different functions in each repeat, and a sample does not show whether it is code or data.
 */
export const steadySites = ({ sites = [] }: Part, repeats: readonly number[]) =>
  sites.filter(
    ({ byRepeat }) =>
      repeats.filter((repeat) => byRepeat[repeat]).length > repeats.length / 2 ||
      sumIn(byRepeat, repeats) >= repeats.length * LEAST_BYTES,
  )

function isLeftIn(part: Part, run: readonly number[]): boolean {
  if (part.kind !== 'data') return sumIn(part.byRepeat, run) >= (part.kind === 'buffer' ? LEAST_BUFFER_BYTES : 1)
  const sites = steadySites(part, run)
  const bytesOf = (some: typeof sites) => some.reduce((sum, { byRepeat }) => sum + sumIn(byRepeat, run), 0) / run.length
  return bytesOf(sites) >= LEAST_BYTES || bytesOf(sites.filter(({ declaration }) => declaration)) >= LEAST_OWN_BYTES
}

/** The trend of a part over the repeats of one scenario. The part grows if `enough` repeats have left some of it. */
export function trendOf(part: Part, repeats: readonly number[], enough: number): Trend {
  // A cache has either dropped the earliest repeats or stored nothing from the latest. The very first repeat may have
  // created the cache, so the run from the second repeat is checked too.
  const runs = [0, 1, Math.max(repeats.length - enough, 0), repeats.length - PERIOD].map((from) =>
    repeats.slice(from, from + PERIOD),
  )
  if (runs.some((run) => run.length === PERIOD && !isLeftIn(part, run))) return 'none'
  // Ignore a repeat with far fewer bytes than the latest repeats: a cache has dropped its data, and the rest is the
  // engine's. The median ignores a list that is copied on each addition, whose bytes all count for the last repeat.
  const latest = repeats
    .slice(-PERIOD)
    .map((repeat) => part.byRepeat[repeat] ?? 0)
    .sort((a, b) => a - b)
  const least = part.kind === 'data' ? (latest[latest.length >> 1] ?? 0) / PERIOD : 0
  const left = repeats.filter((repeat) => (part.byRepeat[repeat] ?? 0) > least).length
  if (left >= enough) return 'grows'
  if (repeats.length > PERIOD * (enough + 1)) return 'none'
  // If only the last repeat or two are kept, one or two more repeats show that nothing grows.
  if (repeats.length >= PERIOD && repeats.length < REPEATS_TO_PROVE && left < PERIOD) return 1
  const atThisPace = Math.ceil(((enough - left) * Math.max(repeats.length, 1)) / Math.max(left, 1))
  // At most double the repeats so far, so that a small cache is soon recognized.
  return Math.min(atThisPace, Math.max(repeats.length, REPEATS_TO_PROVE))
}
