import type { Trail, WireIssuer } from '../../bridge/trail.ts'
import type { KnownRoute } from '../shared/catalog.ts'
import { ROOT, type Outline } from '../shared/node-tree.ts'
import { keysIn } from '../shared/patterns.ts'
import type { Views } from '../shared/views.ts'
import type { Entries } from './entries.ts'
import type { Navigations } from './navigations.ts'

/** Where to go. `payload` is the state that the app puts in the history entry. */
export interface Link {
  url: string
  replace?: boolean | undefined
  payload?: unknown
}

/** A route that the URL matches. `key` is the same for as long as the route and its params are. */
export interface Match extends KnownRoute {
  key: string
  params: Readonly<Record<string, unknown>>
}

/** A router that maps URLs to nested routes. Its URLs here are the app's own, without the base path. */
export interface UrlRouter {
  readonly name: string
  readonly views: Views
  readonly entries: Entries
  /** Whether a route is matched only as it is rendered, so that a navigation which is never shown has no routes. */
  readonly isKnownOnlyByViews?: boolean
  /** Whether a route with a splat can render routes of its own for the rest of the URL. */
  readonly nestsUnderSplats?: boolean
  /** Whether its routes are only inferred from the address bar. */
  readonly isGuessing?: boolean
  /** Whether the app's navigations are seen only once the address has changed. */
  readonly isOnlyObserved?: true | undefined
  /** The same for two pages that are built alike. */
  shape?(): string
  /** The path that the app is served under. */
  readonly base: string | undefined
  /** Why `declared` may lack some of the app's routes. Undefined if it has them all. */
  incomplete(): string | undefined
  notice?(): string | undefined
  /** Parents first. */
  declared(): KnownRoute[]
  /** Lists of matches, each from the outermost in. There are several where the app renders routes side by side. */
  matched(): Match[][]
  /** Whether the page shows the location that the router is at. True if nothing is rendered at all. */
  isShown(): boolean
  /** Whether the route in front only stands in for the URLs that no other route has. */
  readonly showsFallback?: () => boolean
  /** Adds what the router can tell of the redirects that came before it was found. */
  explainLoad?(trail: Trail): Trail
  /** The loaders and guards that the navigation under way is waiting for. */
  waitsFor?(): WireIssuer[]
  /** The router's number for the entry that the browser is at. Undefined for a history in memory. */
  browserIndex(): number | undefined
  /** The state in the current history entry. */
  payload(): unknown
  open(link: Link): void
  go(delta: number): void
  /** Starts telling `navigations` what the router does. Returns the undos. */
  attach(navigations: Navigations): (() => void)[]
  kept?(): object[]
  /** Finishes the screens that the router keeps mounted out of sight. */
  dropHidden?(): Promise<void>
}

/** A splat is no part of the key, since routes further in may be what it stands for. */
export function toMatch(route: KnownRoute, pattern: string, all: Readonly<Record<string, unknown>>): Match {
  const params = Object.fromEntries(keysIn(pattern).flatMap((key) => (all[key] === undefined ? [] : [[key, all[key]]])))
  const key = `${route.name}\n${Object.values(params).map(String).join('\n')}`
  return { ...route, key, params: pattern.endsWith('*') && all['*'] ? { ...params, '*': all['*'] } : params }
}

/** Of routes side by side, the last is in front, as a dialog over a page is. */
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
