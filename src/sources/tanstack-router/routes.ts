import type { KnownRoute } from '../shared/catalog.ts'
import { ROOT, toRouteName } from '../shared/node-tree.ts'
import { joinPatterns } from '../shared/patterns.ts'
import { toMatch, type Match } from '../url-routers/matches.ts'

export interface Route {
  id: string
  /** Undefined for a layout that has only an id. */
  path?: string
  fullPath: string
  parentRoute?: Route
  children?: unknown
  options?: { component?: unknown; loader?: unknown; beforeLoad?: unknown }
}

export interface RouteMatch {
  id: string
  routeId: string
  params: Readonly<Record<string, unknown>>
  status: string
  error?: unknown
  /** True if no child route matches. The router uses either this name or `globalNotFound`. */
  _notFound?: boolean
  globalNotFound?: boolean
}

/**
 * Converts a path to a pattern. `$id` and `{$id}` are params, `{-$id}` is an optional param, and a bare `$` is a splat.
 */
function toPattern(fullPath: string): string {
  const segments = fullPath.split('/').map((segment) => {
    if (segment === '$' || segment.includes('{$}')) return '*'
    return segment.replace(/\{?-?\$(\w+)\}?/, ':$1') + (segment.includes('{-$') ? '?' : '')
  })
  return joinPatterns(...segments)
}

/** Names a route in the style of the router's file names: `products.$id`, `products.index`. */
export function nameOf({ id, parentRoute }: Route): string {
  if (!parentRoute) return ROOT
  const name = toRouteName(id.endsWith('/') ? `${id}index` : id)
  return name === ROOT ? `${name}.route` : name
}

export function describeRoute(route: Route): KnownRoute {
  const { path, fullPath, parentRoute, children } = route
  return {
    name: nameOf(route),
    parent: parentRoute && nameOf(parentRoute),
    kind: children || !parentRoute ? 'switcher' : 'screen',
    pattern: path && parentRoute ? toPattern(fullPath) : undefined,
  }
}

/** Returns undefined for the root route, because the root node already represents it. */
export function matchOf(route: Route | undefined, { params }: RouteMatch): Match | undefined {
  return route?.parentRoute && toMatch(describeRoute(route), toPattern(route.fullPath), params)
}
