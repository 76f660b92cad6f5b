import type { Address } from '../commands/command.ts'
import type { Container } from '../containers/container.ts'
import { MAX_ROUTES } from '../limits.ts'
import { reject } from '../commands/rejection.ts'
import { didYouMean } from '../values/suggest.ts'
import type { Column, Kind } from '../tree/tree.ts'
import { addressOf, routeBehind, type AnyRoute, type Declaration, type DeclaredRoute, type RouteRef } from './route.ts'
import { parsePattern, type PathForm, type UrlPattern } from './url-pattern.ts'

/** A route, with its references to other routes resolved to names. */
export interface RouteEntry {
  readonly name: string
  readonly kind: Kind
  /** Undefined for a screen. */
  readonly container: Container | undefined
  readonly options: Declaration
  readonly pattern: UrlPattern | undefined
  /** The routes that a container is declared with: its root, its tabs, its initial route or its columns. */
  readonly parts: (Address & { readonly column?: Column })[]
  /** The names of the routes in the `routes` option. */
  readonly routes: string[]
  /** The routes that have this route as a part or list it in `routes`, in breadth-first order from the root. */
  readonly homes: string[]
}

/** Every route that can be reached from the root, checked once. */
export interface RouteTable {
  readonly root: Address
  readonly entries: ReadonlyMap<string, RouteEntry>
  /** Each form of each route's path, the most specific first. */
  readonly linked: readonly (readonly [PathForm, RouteEntry])[]
  /** The name of the route whose path is `*`. */
  readonly fallback: string | undefined
}

/**
 * Builds the table. Rejects a duplicate name or URL pattern, a reference to something that is not a route, and a route
 * that contains itself.
 */
export function createRouteTable(root: RouteRef): RouteTable {
  const entries = new Map<string, RouteEntry>()
  const shapes = new Map<string, string>()
  const fail = (reason: string) => reject('bad-command', reason)

  const add = (given: RouteRef | undefined, home?: string): Address => {
    const ref: unknown = typeof given === 'function' && !routeBehind(given) ? given() : given
    const route =
      routeBehind(ref) ??
      fail(
        `${home ? `"${home}" lacks a route, or holds` : 'the root is'} something that is not a route. For a later one, use () => route.`,
      )
    const { name, kind, '~options': options, '~container': container } = route as DeclaredRoute
    if (typeof name !== 'string' || !/^[^/]+$/.test(name))
      fail(`a route's name must be text with no "/", not "${name}".`)
    if (!entries.has(name)) {
      if (entries.size === MAX_ROUTES) fail(`there are more routes than the limit of ${MAX_ROUTES}, at "${name}".`)
      const pattern = options.path === undefined ? undefined : parsePattern(options.path)
      if (options.path !== undefined && !pattern) {
        fail(`the path "${options.path}" of "${name}" is not a pattern like /products/:id?tab.`)
      }
      if (pattern) {
        const twin = shapes.get(pattern.shape)
        if (twin) fail(`"${twin}" and "${name}" have the same URL pattern, ${options.path}. Change one.`)
        shapes.set(pattern.shape, name)
      }
      entries.set(name, { name, kind, container, options, pattern, parts: [], routes: [], homes: [] })
    }
    const entry = entries.get(name)!
    if (entry.options !== options) fail(`two routes are named "${name}". Rename one.`)
    if (home) entry.homes.push(home)
    return addressOf(ref as AnyRoute)
  }

  const rootAddress = add(root)
  // A map's iterator also visits the entries that are added during the loop, so this is a breadth-first walk.
  for (const entry of entries.values()) {
    const { name, container, options, parts, routes } = entry
    for (const [ref, column] of container?.partsOf(options) ?? [])
      parts.push({ ...add(ref, name), ...(column && { column }) })
    for (const ref of options.routes ?? []) routes.push(add(ref, name).route)
    container?.check?.(entry)
  }

  const finite = new Set<string>()
  const checkFinite = (name: string, above: readonly string[]): void => {
    if (finite.has(name)) return
    const trail = [...above, name]
    if (above.includes(name))
      fail(`"${name}" contains itself without end (${trail.join(' → ')}). List it in \`routes\` instead.`)
    for (const part of entries.get(name)!.parts) checkFinite(part.route, trail)
    finite.add(name)
  }
  for (const name of entries.keys()) checkFinite(name, [])

  const linked = [...entries.values()].flatMap(
    (entry) => entry.pattern?.forms.map((form) => [form, entry] as const) ?? [],
  )
  // If both `/about` and `/:lang?/about` match a URL, the pattern with fewer optional segments wins.
  linked.sort(
    ([a, one], [b, other]) => a.rank.localeCompare(b.rank) || one.pattern!.forms.length - other.pattern!.forms.length,
  )
  return { root: rootAddress, entries, linked, fallback: shapes.get('*') }
}

export function entryOf({ entries }: RouteTable, name: string): RouteEntry {
  return (
    entries.get(name) ??
    reject(
      'unknown-route',
      `no such route.${didYouMean(name, entries.keys(), ` List "${name}" in a container's \`routes\`.`)}`,
    )
  )
}
