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

/** A route that the URL matches. `key` stays the same as long as the route and its params stay the same. */
export interface Match extends KnownRoute {
  key: string
  params: Readonly<Record<string, unknown>>
}

/** A router that maps URLs to nested routes. All URLs in this interface are the app's URLs, without the base path. */
export interface UrlRouter {
  readonly name: string
  readonly views: Views
  readonly entries: Entries
  /** Whether routes are matched only during rendering. If so, a navigation that is never shown has no routes. */
  readonly isKnownOnlyByViews?: boolean
  /** Whether a route with a splat can render routes of its own for the rest of the URL. */
  readonly nestsUnderSplats?: boolean
  /** Whether its routes are only inferred from the address bar. */
  readonly isGuessing?: boolean
  /** Whether the app's navigations are seen only once the address has changed. */
  readonly isOnlyObserved?: true | undefined
  /** Returns a hash of the page's structure. Two pages with the same structure have the same hash. */
  shape?(): string
  /** The path that the app is served under. */
  readonly base: string | undefined
  /** Explains why `declared` may lack some of the app's routes. Returns undefined if `declared` has every route. */
  incomplete(): string | undefined
  notice?(): string | undefined
  /** Returns the routes that are known so far, parents first. */
  declared(): KnownRoute[]
  /** Returns lists of matches, each outermost first. There are several lists if the app renders routes side by side. */
  matched(): Match[][]
  /** Whether the page shows the router's current location. Also true if nothing is rendered at all. */
  isShown(): boolean
  /** Whether the front route is only the fallback for URLs that match no other route. */
  readonly showsFallback?: () => boolean
  /** Adds to the page load's trail what the router knows about redirects that happened before Navscope found it. */
  explainLoad?(trail: Trail): Trail
  /** The loaders and guards that the navigation under way is waiting for. */
  waitsFor?(): WireIssuer[]
  /** The router's index for the browser's current history entry. Undefined for an in-memory history. */
  browserIndex(): number | undefined
  /** The state in the current history entry. */
  payload(): unknown
  open(link: Link): void
  go(delta: number): void
  /** Starts reporting the router's activity to `navigations`. Returns the undo functions. */
  attach(navigations: Navigations): (() => void)[]
  kept?(): object[]
  /** Finishes the hidden screens that the router keeps mounted. */
  dropHidden?(): Promise<void>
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
