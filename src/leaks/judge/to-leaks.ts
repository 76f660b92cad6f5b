/* Joins each growing thing with the holders that a snapshot showed, and turns the result into one report. */
import { isLibrary, type SourceLocation } from '../../source-maps/scripts.ts'
import { packageOf } from '../libraries.ts'
import { REPEATS_TO_PROVE } from '../limits.ts'
import { addTo, type Part } from '../origins/group-by-origin.ts'
import { namesDeclarationOf, placeInSignature, type Origin } from '../origins/origin.ts'
import type { ByRepeat } from '../watch/ledger.ts'
import { countsIn, describeGrowth } from './describe-growth.ts'
import type { Growing, GrowthEvidence, Holder, LeakedNode } from './evidence.ts'
import { steadySites, sumIn } from './trend.ts'
import { distinct, type Growth, type Leak } from './verdict.ts'

const routesOf = (holder: Holder) => distinct(holder.nodes.map(({ route }) => route))

/**
 * Returns the holders of each growing thing, and in `alone` the holders that belong to none. A holder belongs to the
 * thing that is on its path. A holder inside a library also belongs to that library's growth, because a library holds
 * an instance in many ways.
 */
export function joinHolders(holders: readonly Holder[], all: readonly Growing[]) {
  const joined = new Map(all.map((growing) => [growing, [] as Holder[]]))
  // A library's own lists are not judged, but such a list on a path still shows which leak the instance belongs to.
  const talliesOf = ({ remains, parts }: Growing) =>
    (remains.library && remains.tallies) || parts.flatMap(({ tallies = [] }) => tallies)
  const byTally = new Map(all.flatMap((growing) => talliesOf(growing).map((id) => [id, growing] as const)))
  const alone = holders.filter((holder) => {
    const found = holder.nodes.map(({ tallies = [], route }) => {
      const isAtRoute = ({ scenarios }: Growing) => scenarios.some((one) => one.route === route)
      const isSameLibrary = ({ remains }: Growing) =>
        !!remains.library && (holder.library ? holder.library.name === remains.library.name : !holder.location?.mapped)
      // Prefer a leak at the node's own route. Another route's leak may hold a part of this screen too, as when an
      // editor holds the element that had the selection.
      const onPath = tallies.flatMap((id) => byTally.get(id) ?? [])
      return onPath.find(isAtRoute) ?? all.filter(isAtRoute).find(isSameLibrary) ?? onPath[0]
    })
    // Nodes from before the repeats have no marked thing on their paths, so they use the match of another node.
    const owners = holder.nodes.map(
      (node, at) =>
        found[at] ??
        found.find((one, other) => one && holder.nodes[other]!.route === node.route) ??
        found.find(Boolean),
    )
    for (const growing of distinct(owners)) {
      const nodes = holder.nodes.filter((_, at) => owners[at] === growing)
      if (growing) joined.get(growing)!.push({ ...holder, nodes, route: nodes[0]!.route })
    }
    return !owners[0]
  })
  return { joined, alone }
}

/** What one repeat adds: the memory that releasing the leak freed, plus the `data` that is counted with the leak. */
export function growthOf(
  repeats: readonly number[],
  data: readonly Part[],
  freed: ByRepeat = {},
  outside: ByRepeat = {},
): Growth {
  const each = (amounts: ByRepeat) => Math.max(Math.round(sumIn(amounts, repeats) / repeats.length), 0)
  const [bytes, own] = [{}, {} as Record<string, number>]
  const sites = data.flatMap((part) => steadySites(part, repeats))
  for (const amounts of [freed, outside, ...sites.map(({ byRepeat }) => byRepeat)]) addTo(bytes, amounts)
  for (const { declaration, byRepeat } of sites)
    if (declaration) own[declaration] = (own[declaration] ?? 0) + each(byRepeat)
  const byVisit = repeats
    .slice(0, REPEATS_TO_PROVE)
    .map((_, at) => Math.max(Math.round(sumIn(bytes, repeats.slice(0, at + 1))), 0))
  return { bytes: each(bytes), ...(each(outside) > 0 && { outsideHeap: each(outside) }), byVisit, data: own }
}

/** What one repeat adds, going by the size of the holder's screens in the snapshot. */
export function growthOfHeld({ bytes = 0, count }: Holder, repeats: readonly number[]): Growth {
  const each = bytes / Math.max(count, repeats.length)
  return growthOf(repeats, [], Object.fromEntries(repeats.map((repeat) => [repeat, each])))
}

const withoutTallies = ({ tallies: _tallies, ...node }: LeakedNode) => node

/** Turns a holder into a report. The origin is the first line of the app's own code on the holder's path. */
export function leakOfHolder(holder: Holder): Leak {
  const isOwn = (place: SourceLocation | undefined) => !!place?.mapped && !isLibrary(place.url)
  const places = holder.path.map(({ location }) => location)
  // If a provider holds a screen's callback, the screen passed that callback in, so the origin is outside the
  // provider's file.
  const given =
    holder.cause === 'component' ? places.slice(0, -1).filter((place) => place?.url !== holder.location?.url) : []
  const origin = holder.library ? undefined : [...given, holder.location, ...places].find(isOwn)
  const nodes = holder.nodes.map(withoutTallies)
  return {
    ...holder,
    nodes,
    count: nodes.length,
    routes: distinct([holder.route, ...routesOf(holder)]),
    ...(origin && { origin }),
  }
}

/** Builds one report from a growing thing and its holders. */
export function leakOfGrowth(
  growing: Growing,
  holders: readonly Holder[],
  growth: Growth,
  { users }: GrowthEvidence,
): Leak {
  const { helper, library, opener, key } = growing.remains
  const origin = growing.remains.origin ?? users.get(key)
  const { signatureAt, ...words } = describeGrowth(growing)
  const first = holders.find((holder) => library && holder.library?.name === library.name) ?? holders[0]
  const isNamedByHolder =
    !!first && !first.library && !library && words.cause !== 'root' && (!origin || !!first.location?.mapped)
  function signatureFrom(place: Origin | undefined): string {
    if (!isNamedByHolder) return signatureAt(place)
    // The holder's signature already names the app's code. Add the origin only if it is in another file or calls a
    // helper.
    const isElsewhere =
      helper && place === origin ? !namesDeclarationOf(first.signature, place!) : place?.url !== first.location?.url
    return place && isElsewhere ? `${first.signature} from ${placeInSignature(place)}` : first.signature
  }
  const signature = signatureFrom(origin)
  const aliases = distinct([
    signatureAt(origin),
    signatureAt(growing.remains.origin),
    ...(helper ? [signatureFrom(helper), signatureAt(helper)] : []),
  ])
  // The holders usually hold the same nodes, so each route's nodes are taken from only one holder.
  const nodes = holders
    .flatMap((holder, at) =>
      holder.nodes.filter(({ route }) => !holders.slice(0, at).flatMap(routesOf).includes(route)),
    )
    .map(withoutTallies)
  const visited = growing.scenarios.filter(({ kind }) => kind !== 'actions').map(({ route }) => route)
  const seenAt = visited.length > 0 ? visited : [growing.parts[0]!.route ?? growing.scenarios[0]!.route]
  const held = nodes.map(({ route }) => route)
  // A layout's leak is measured at a screen inside the layout, so the held routes replace the measured route.
  const routes = distinct(first && !held.includes(seenAt[0]!) ? [...held, ...visited.slice(1)] : [...seenAt, ...held])
  const callers = distinct(growing.parts.flatMap((part) => part.callers ?? []))
  // The holder's location may be a component of another library, which was only held.
  const packages = [first?.library, packageOf(first?.location?.url ?? '') ?? library]
  const location = library && packages.some((one) => one?.name !== library.name) ? opener : (first?.location ?? opener)
  return {
    path: [],
    ...(isNamedByHolder ? { ...words, ...first, ...(helper && { hint: words.hint }) } : { ...first, ...words }),
    signature,
    route: routes[0]!,
    routes,
    scenario: { kind: growing.scenarios[0]!.kind, route: growing.scenarios[0]!.route },
    pending: false,
    grows: true,
    growth: { ...growth, ...countsIn(growing) },
    nodes,
    count: nodes.length,
    holders: holders.map((holder) => holder.signature),
    aliases,
    ...(origin && { origin }),
    ...(helper && { helper }),
    ...(location && { location }),
    ...(library && { library }),
    ...(callers.length > 0 && { callers }),
  }
}
