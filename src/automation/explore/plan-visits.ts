import type { WireRoute } from '../../bridge/wire.ts'
import { didYouMean } from '../../core/suggest.ts'

/** One of `total` equal parts of the work. `index` counts from 1. */
export interface Shard {
  index: number
  total: number
}

export interface RouteChoice {
  only?: readonly string[] | undefined
  skip?: readonly string[] | undefined
  shard?: Shard | undefined
}

export function inShard<Item>(items: readonly Item[], { index, total }: Shard = { index: 1, total: 1 }): Item[] {
  return items.filter((_, place) => place % total === index - 1)
}

/** The routes to visit, and the same again grouped by the route that opens them. A container's own parts are in no group. */
export function planVisits(routes: readonly WireRoute[], root: string, { only, skip = [], shard }: RouteChoice) {
  const byName = new Map(routes.map((route) => [route.name, route]))
  for (const name of [...(only ?? []), ...skip]) {
    if (!byName.has(name)) throw new Error(`The app has no route "${name}".${didYouMean(name, byName.keys())}`)
  }
  const wanted = routes.filter(({ name }) => name !== root && !skip.includes(name) && (only?.includes(name) ?? true))
  const chosen = inShard(wanted, shard)
  const ungrouped = new Set(chosen)
  const groups = routes.map((home) =>
    home.routes.flatMap((name) => (ungrouped.delete(byName.get(name)!) ? [byName.get(name)!] : [])),
  )
  return { chosen, groups: groups.filter((group) => group.length > 0) }
}

/** Why a route with no sample params is left out. */
export const NO_SAMPLES = 'It needs params. Give it `samples` (with another router, in the options of `inspectRouter`).'
