/* The judge's stages for things that the growth watch recorded: listeners, timers, elements, entries and the like. */
import { PERIOD } from '../limits.ts'
import type { Part, Remains } from '../origins/group-by-origin.ts'
import { placeInSignature } from '../origins/origin.ts'
import { isRunBy, type Assessment } from './assess.ts'
import { assessAsCache } from './caches.ts'
import type { Growing, Holder, ScenarioFacts } from './evidence.ts'
import type { Inquiry } from './inquiry.ts'
import { joinHolders } from './to-leaks.ts'
import { sumIn } from './trend.ts'

/** No cache stores these kinds, so a few repeats are enough to prove a leak. */
const ACTIVE = new Set<Part['kind']>(['listener', 'timer', 'observer', 'socket', 'worker', 'root'])

export const BY_TIMEOUT = 'A timeout removes it.'

const hasActive = (parts: readonly Part[]) => parts.some(({ kind }) => ACTIVE.has(kind))

/**
 * Whether the remains are only a side effect of another leak: a library's own work for an instance that the app leaked.
 */
function isEcho(
  { origin, library, actsAlone }: Remains,
  scenarios: readonly ScenarioFacts[],
  leaks: readonly Growing[],
): boolean {
  const isCause = (leak: Growing) =>
    leak.remains.origin &&
    leak.remains.library?.name === library?.name &&
    (actsAlone || leak.scenarios.some((one) => scenarios.includes(one)))
  return !origin && !!library && leaks.some(isCause)
}

/**
 * Whether a library's entries are part of another leak that has the same signature. An instance that is never destroyed
 * adds to the library's lists whenever the same function calls the library again.
 */
function isPartOf({ remains, parts }: Growing, leaks: readonly Growing[]): boolean {
  const { library, origin, keeper } = remains
  const isAlike = ({ remains: other }: Growing) =>
    other.key !== remains.key &&
    !other.keeper &&
    other.library?.name === library!.name &&
    !!other.origin &&
    placeInSignature(other.origin) === placeInSignature(origin!)
  return !!library && !!origin && !keeper && parts.every(({ kind }) => kind === 'entry') && leaks.some(isAlike)
}

/** Whether a growing thing is itself on the retainer path to a finished screen. */
const isOnPathOf = (holders: readonly Holder[], { parts }: Growing) =>
  holders.some(({ nodes }) =>
    nodes.some(({ tallies = [] }) => parts.some((part) => part.tallies?.some((id) => tallies.includes(id)))),
  )

const amountOf = ({ parts, repeats }: Growing) =>
  parts.reduce((sum, { byRepeat }) => sum + sumIn(byRepeat, repeats), 0) / repeats.length

/**
 * Sets `keeper` on things that a timeout from their own repeat may remove, such as toasts. The timeouts are then fired
 * to find out.
 */
function withExpiry(growing: Growing, inquiry: Inquiry): Growing {
  const { remains, parts, repeats } = growing
  const waiting = repeats.filter((repeat) => inquiry.evidence.withTimeouts?.has(repeat))
  const mayExpire = waiting.length >= PERIOD && !hasActive(parts) && !remains.keeper && !inquiry.releaseOf(remains)
  return mayExpire ? { ...growing, remains: { ...remains, keeper: BY_TIMEOUT } } : growing
}

/** Finds the things that each of a few repeats has left open. */
export function suspectOpenThings(inquiry: Inquiry): Growing[] {
  const { remains, released, scenarios } = inquiry.evidence
  function assess(one: Remains): Assessment[] {
    // Skip a library's own lists, such as a router's history. Their growth is not a bug.
    const parts = one.parts.filter(({ kind }) => kind !== 'data' && (kind !== 'entry' || one.origin || one.keeper))
    if (parts.length === 0 || inquiry.releaseOf(one) === 'closed') return []
    // A cache that was made to expire and still has its entries is a leak like any other.
    const { keeper: _keeper, ...lasting } = one
    const mayLeak = scenarios.filter(({ addsContent }) => !addsContent || hasActive(parts))
    return [inquiry.assessor.assess({ ...(inquiry.releaseOf(one) ? lasting : one), parts }, mayLeak)]
  }
  // What a library does without a call from the app is assessed last, because it may be a side effect of another leak.
  const first = inquiry.settle(remains.filter(({ actsAlone }) => !actsAlone).flatMap(assess))
  const causes = [...first, ...released.flatMap(({ growing }) => (growing.parts[0]!.kind === 'data' ? [] : growing))]
  const second = inquiry.settle(remains.filter((one) => one.actsAlone && !isEcho(one, [], causes)).flatMap(assess))
  return [...first, ...second].map((growing) => withExpiry(growing, inquiry))
}

/** The data that the same library allocated for calls from the origin's file, such as a chart's data. */
function dataMadeBy({ origin, library }: Remains, all: readonly Remains[]): Part[] {
  const isAlike = (other: Remains) =>
    !!library && other.library?.name === library.name && other.origin?.url === origin?.url
  return all.filter(isAlike).flatMap(({ parts }) => parts.filter(({ kind }) => kind === 'data'))
}

/**
 * Returns the leaks among the suspects and the released things. Each leak is released in turn, to measure what it
 * holds.
 */
export function proveOpenThings(inquiry: Inquiry, suspects: readonly Growing[], holders: readonly Holder[]): Growing[] {
  const callbacks = inquiry.leakedCallbacks(suspects)
  // The largest comes first, so that it gets the holders inside its library, and stands for what is part of it.
  const ranked = suspects.toSorted((a, b) => +hasActive(b.parts) - +hasActive(a.parts) || amountOf(b) - amountOf(a))
  const { joined } = joinHolders(holders, ranked)
  const proved = inquiry.evidence.released.flatMap(({ growing }) => (growing.parts[0]!.kind === 'data' ? [] : growing))
  const assessments = new Map<Growing, Assessment>()
  for (const growing of ranked) {
    const { remains, parts, scenarios } = growing
    if (parts.every((part) => isRunBy(callbacks, part))) continue
    if (!isOnPathOf(holders, growing) && isPartOf(growing, proved)) continue
    // Two cases need no long cache test. A cache with a keeper is made to expire instead, and a cache that holds
    // finished screens is a leak even if it is bounded.
    const isCache = !hasActive(parts) && joined.get(growing)!.length === 0 && !remains.keeper
    const assessment = isCache ? assessAsCache(inquiry, remains, scenarios) : { growing, wanted: [], suspects: [] }
    assessments.set(growing, assessment)
    if (assessment.growing) proved.push(growing)
  }
  const open = inquiry.settle(suspects.flatMap((growing) => assessments.get(growing) ?? []))
  for (const growing of open)
    inquiry.requests.push({
      type: 'release',
      growing: { ...growing, made: dataMadeBy(growing.remains, inquiry.evidence.remains) },
    })
  const all = [...inquiry.evidence.released.map(({ growing }) => growing), ...open].filter(
    ({ remains }) => !remains.keeper,
  )
  return all.filter(({ remains, scenarios }) => !isEcho(remains, scenarios, all))
}
