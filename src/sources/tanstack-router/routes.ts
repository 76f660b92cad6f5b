import type { KnownRoute } from '../shared/catalog.ts'
import { ROOT, toRouteName } from '../shared/node-tree.ts'
import { joinPatterns } from '../shared/patterns.ts'
import { toMatch, type Match } from '../url/url-router.ts'

export interface Route {
  id: string
  /** A layout with only an id has none. */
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
  /** Under one or the other name: no route inside this one matches. */
  _notFound?: boolean
  globalNotFound?: boolean
}

/** `$id` and `{$id}` are params, `{-$id}` is an optional one, and a bare `$` takes the rest. */
function toPattern(fullPath: string): string {
  const segments = fullPath.split('/').map((segment) => {
    if (segment === '$' || segment.includes('{$}')) return '*'
    return segment.replace(/\{?-?\$(\w+)\}?/, ':$1') + (segment.includes('{-$') ? '?' : '')
  })
  return joinPatterns(...segments)
}

/** As the router's own file names have it: `products.$id`, `products.index`. */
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

/** Undefined for the root route, which is the root node. */
export function matchOf(route: Route | undefined, { params }: RouteMatch): Match | undefined {
  return route?.parentRoute && toMatch(describeRoute(route), toPattern(route.fullPath), params)
}
