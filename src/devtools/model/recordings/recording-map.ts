import { isPlainObject } from '../../../core/values/values.ts'
import type { Recording } from '../../../recording/format.ts'
import type { MappedRoute } from '../../graph/route-outline.ts'
import { MAX_DEPTH } from '../tree.ts'

const KINDS = ['stack', 'tabs', 'switcher', 'split'] as const

/** Returns the routes that appear in a recording's paths and saved trees. Used when no app is connected. */
export function routesIn({ start, steps }: Recording): MappedRoute[] {
  const routes = new Map<string, MappedRoute>()
  function meet(name: string, parent: MappedRoute | undefined): MappedRoute {
    if (!routes.has(name)) {
      routes.set(name, { name, parts: [], routes: [] })
      parent?.routes.push(name)
    }
    return routes.get(name)!
  }
  function walk(saved: unknown, parent: MappedRoute | undefined, depth: number): void {
    if (!isPlainObject(saved) || typeof saved.route !== 'string' || saved.idle || depth > MAX_DEPTH) return
    const route = meet(saved.route, parent)
    route.kind = KINDS.find((kind) => kind === saved.kind) ?? 'screen'
    for (const child of [saved.children, saved.modal].flat()) walk(child, route, depth + 1)
  }
  for (const { tree, expect } of [{ ...start, expect: undefined }, ...steps]) {
    if (isPlainObject(tree)) walk(tree.root, undefined, 0)
    const last = expect?.split('/').reduce<MappedRoute | undefined>((parent, name) => meet(name, parent), undefined)
    if (last) last.kind ??= 'screen'
  }
  return [...routes.values()]
}
