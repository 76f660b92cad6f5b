import type { WireRoute } from '../../bridge/wire.ts'
import { checkEntries, inShard, isChosen, type RouteChoice } from './route-choice.ts'

const choosable = ({ name, path }: WireRoute) => ({ name, pattern: path })

/**
 * Plans the visits for an app that declares all of its routes. `chosen` has the routes to visit, and `groups` has them
 * grouped by the route that opens them. A container's own parts are in no group. `allowed` has all routes that are not
 * skipped.
 */
export function planVisits(routes: readonly WireRoute[], root: string, choice: RouteChoice) {
  const byName = new Map(routes.map((route) => [route.name, route]))
  checkEntries([...(choice.only ?? []), ...(choice.skip ?? [])], routes.map(choosable))
  const allowed = routes.filter((route) => route.name !== root && isChosen(choosable(route), { skip: choice.skip }))
  const wanted = allowed.filter((route) => isChosen(choosable(route), { only: choice.only }))
  const chosen = inShard(wanted, choice.shard)
  const ungrouped = new Set(chosen)
  const groups = routes.map((home) =>
    home.routes.flatMap((name) => (ungrouped.delete(byName.get(name)!) ? [byName.get(name)!] : [])),
  )
  return { chosen, allowed, groups: groups.filter((group) => group.length > 0) }
}

/** Why a route with no sample params is left out. */
export const NO_SAMPLES = 'It needs params. Give it `samples`.'
