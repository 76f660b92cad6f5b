import type { KnownRoute } from '../shared/catalog.ts'
import { ROOT, type Outline } from '../shared/node-tree.ts'
import { keysIn } from '../shared/patterns.ts'

/** A route that the URL matches. `key` stays the same as long as the route and its params stay the same. */
export interface Match extends KnownRoute {
  key: string
  params: Readonly<Record<string, unknown>>
}

/** The key leaves out the splat's value, because that part of the URL may belong to nested routes. */
export function toMatch(route: KnownRoute, pattern: string, all: Readonly<Record<string, unknown>>): Match {
  const params = Object.fromEntries(keysIn(pattern).flatMap((key) => (all[key] === undefined ? [] : [[key, all[key]]])))
  const key = `${route.name}\n${Object.values(params).map(String).join('\n')}`
  return { ...route, key, params: pattern.endsWith('*') && all['*'] ? { ...params, '*': all['*'] } : params }
}

/**
 * Builds an outline from matches. When routes are side by side, the last one is in front, like a dialog over a page.
 */
export function outlineOf(chains: readonly Match[][], url: string): Outline {
  const root: Outline = { key: ROOT, route: ROOT, kind: 'switcher', opened: 'root', params: {}, children: [] }
  const byKey = new Map<string, Outline>()
  for (const chain of chains) {
    let parent = root
    for (const { key, name, kind, params } of chain) {
      if (!byKey.has(key)) {
        parent.front = { key, route: name, kind, opened: 'root', params, children: [] }
        byKey.set(key, parent.front)
        parent.children.push(parent.front)
        parent.kind = 'switcher'
      }
      parent = byKey.get(key)!
    }
  }
  let front = root
  while (front.front) front = front.front
  front.url = url
  return root
}
