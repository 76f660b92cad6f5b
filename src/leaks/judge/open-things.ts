/* The stages for what the growth watch saw being opened or added: listeners, timers, elements, entries and the like. */
import { PERIOD } from '../limits.ts'
import type { Part, Remains } from '../origins/blame.ts'
import { isRunBy, type Assessment } from './assess.ts'
import type { Growing, Holder, ScenarioFacts } from './evidence.ts'
import type { Inquiry } from './inquiry.ts'
import { joinHolders } from './to-leaks.ts'

/** No cache is made of these, so a few repeats prove them. */
const ACTIVE = new Set<Part['kind']>(['listener', 'timer', 'observer', 'socket', 'worker', 'root'])

export const BY_TIMEOUT = 'A timeout removes it.'

const hasActive = (parts: readonly Part[]) => parts.some(({ kind }) => ACTIVE.has(kind))

/** Whether remains are what a library does by itself, where own code has left an instance of it. */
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

/** Gives a keeper to what may end by a timeout of its own repeat, as a toast does. Those timeouts are then fired, to see. */
function withExpiry(growing: Growing, inquiry: Inquiry): Growing {
  const { remains, parts, repeats } = growing
  const waiting = repeats.filter((repeat) => inquiry.evidence.withTimeouts?.has(repeat))
  const mayExpire = waiting.length >= PERIOD && !hasActive(parts) && !remains.keeper && !inquiry.releaseOf(remains)
  return mayExpire ? { ...growing, remains: { ...remains, keeper: BY_TIMEOUT } } : growing
}

/** The things that a few repeats have each left open. */
export function suspectOpenThings(inquiry: Inquiry): Growing[] {
  const { remains, released, scenarios } = inquiry.evidence
  function assess(one: Remains): Assessment[] {
    // A library's own lists, such as a router's of its history, grow with no fault of anybody's.
    const parts = one.parts.filter(({ kind }) => kind !== 'data' && (kind !== 'entry' || one.origin || one.keeper))
    if (parts.length === 0 || inquiry.releaseOf(one) === 'closed') return []
    // A cache that has been told to let go, and has not, is a leak like any other.
    const { keeper: _keeper, ...lasting } = one
    const mayLeak = scenarios.filter(({ addsContent }) => !addsContent || hasActive(parts))
    return [inquiry.assessor.assess({ ...(inquiry.releaseOf(one) ? lasting : one), parts }, mayLeak)]
  }
  // What a library does by itself is looked into last, as it may be the echo of another leak.
  const first = inquiry.settle(remains.filter(({ actsAlone }) => !actsAlone).flatMap(assess))
  const causes = [...first, ...released.flatMap(({ growing }) => (growing.parts[0]!.kind === 'data' ? [] : growing))]
  const second = inquiry.settle(remains.filter((one) => one.actsAlone && !isEcho(one, [], causes)).flatMap(assess))
  return [...first, ...second].map((growing) => withExpiry(growing, inquiry))
}

/** The data that the origin's file had the same library allocate, such as a chart's. */
function dataMadeBy({ origin, library }: Remains, all: readonly Remains[]): Part[] {
  const isAlike = (other: Remains) =>
    !!library && other.library?.name === library.name && other.origin?.url === origin?.url
  return all.filter(isAlike).flatMap(({ parts }) => parts.filter(({ kind }) => kind === 'data'))
}

/** The leaks among the suspects and what has been released. Each is released in its turn, which shows what it holds. */
export function proveOpenThings(inquiry: Inquiry, suspects: readonly Growing[], holders: readonly Holder[]): Growing[] {
  const { joined } = joinHolders(holders, suspects)
  const callbacks = inquiry.leakedCallbacks(suspects)
  function assess(growing: Growing): Assessment {
    const { remains, parts, scenarios } = growing
    // A cache with a keeper is told to let go instead, and one that holds finished screens is a leak whatever its bound.
    const isCache = !hasActive(parts) && joined.get(growing)!.length === 0 && !remains.keeper
    return isCache ? inquiry.assessAsCache(remains, scenarios) : { growing, wanted: [], suspects: [] }
  }
  const open = inquiry.settle(
    suspects.filter(({ parts }) => !parts.every((part) => isRunBy(callbacks, part))).map(assess),
  )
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
