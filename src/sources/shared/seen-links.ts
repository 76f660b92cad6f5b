import type { SurveyedRoute, Risk } from '../../bridge/wire.ts'
import type { Catalog, KnownRoute } from './catalog.ts'
import { inferPattern, looksLikeId } from './infer-pattern.ts'
import { ROOT } from './node-tree.ts'
import type { PageLink } from './page-links.ts'
import { keysIn, pathIn } from './patterns.ts'
import { riskIn } from './risk.ts'

const MAX_LINKS = 10_000
/** The limit on extra URLs kept for each route. It is more than a leak check can use. */
const MAX_OTHER_URLS = 200

export interface LinkRules {
  /** Whether a link may lead to a route that is not known yet. If so, links that match no route are followed too. */
  mayFindMore: boolean
  /** Returns the URLs that are built from a route's sample params. */
  urlsOf?(name: string): string[]
  /** Whether a splat route may have child routes, not known yet, for the part of the URL that its `*` matches. */
  hidesRoutes?(splat: KnownRoute): boolean
}

interface SeenLink {
  url: string
  risk: Risk | undefined
}

/** Remembers the links that the app has shown, and groups them by the route that they lead to. */
export class SeenLinks {
  /** By path. */
  readonly #links = new Map<string, SeenLink>()
  readonly #catalog: Catalog

  constructor(catalog: Catalog) {
    this.#catalog = catalog
  }

  /**
   * Remembers links. A path counts as risky only if every link to it is risky, because a "Sign out" link often leads to
   * the home page.
   */
  see(links: readonly Pick<PageLink, 'url' | 'risk'>[]): void {
    for (const link of links) {
      const path = pathIn(link.url)
      const url = link.url.replace(/#.*/s, '')
      const risk = link.risk ?? riskIn(url.slice(path.length))
      const known = this.#links.get(path)
      if (known ? known.risk && !risk : this.#links.size < MAX_LINKS) this.#links.set(path, { url, risk })
    }
  }

  /** Returns every known route, followed by one link for each inferred pattern that has no known route. */
  destinations(rules: LinkRules): SurveyedRoute[] {
    const byRoute = new Map<string, SeenLink>()
    const byPattern = new Map<string, SeenLink>()
    const others = new Map<string, string[]>()
    for (const [path, link] of this.#links) {
      const route = this.#routeOf(path, byRoute, rules)
      if (!route && !rules.mayFindMore) continue
      const [group, key] = route ? [byRoute, route.name] : [byPattern, inferPattern(path).pattern]
      const isOtherId = !!route && group.has(key) && !link.risk && !route.pattern?.includes('*')
      if (isOtherId && (others.get(key)?.length ?? 0) < MAX_OTHER_URLS)
        others.set(key, [...(others.get(key) ?? []), link.url])
      if (!group.has(key) || (group.get(key)!.risk && !link.risk)) group.set(key, link)
    }
    for (const [name, { url }] of byRoute) this.#catalog.lend(name, url)
    const routes = this.#catalog.names.filter((name) => name !== ROOT)
    return [
      ...routes.map((name) => ({ ...this.#toRoute(name, byRoute.get(name), rules), otherUrls: others.get(name) })),
      ...[...byPattern].map(([pattern, { url, risk }]) => ({ pattern, urls: [url], risk: riskIn(pattern) ?? risk })),
    ]
  }

  /** Returns the known route for a path, or undefined if the path more likely belongs to a route not known yet. */
  #routeOf(path: string, taken: Map<string, SeenLink>, rules: LinkRules): KnownRoute | undefined {
    const found = this.#catalog.routeAt(path)
    if (!found || !rules.mayFindMore) return found?.route
    const { route, params, rest } = found
    if (rest) return route.pattern === '/*' || rules.hidesRoutes?.(route) ? undefined : route
    // If the route's sample is an id, as in `/products/42`, then `/products/new` is probably a different screen.
    const sample = taken.get(route.name)
    const usual = sample && this.#catalog.routeAt(pathIn(sample.url))?.params
    const isOdd =
      usual && keysIn(route.pattern!).some((key) => looksLikeId(usual[key] ?? '') && !looksLikeId(params[key] ?? '0'))
    return isOdd ? undefined : route
  }

  #toRoute(route: string, link: SeenLink | undefined, rules: LinkRules): SurveyedRoute {
    const pattern = this.#catalog.patternFor(route)
    const own = rules.urlsOf?.(route) ?? []
    // Prefer a real link, because it includes any query string that the screen needs.
    const prefersLink = link && rules.urlsOf && !this.#catalog.hasOwnSamples(route)
    const isLayout = this.#catalog.get(route)!.kind !== 'screen'
    const risk = riskIn(`${isLayout ? '' : route} ${pattern ?? ''}`) ?? link?.risk
    return { route, pattern, urls: prefersLink ? [link.url] : own, risk }
  }
}
