import type { KnownRoute } from '../shared/catalog.ts'
import { elementOf, findFiber, propsOf, providedBy, type Fiber } from '../shared/fibers.ts'
import { ROOT, toRouteName } from '../shared/node-tree.ts'
import { joinPatterns } from '../shared/patterns.ts'
import { ReactViews } from '../shared/react-views.ts'
import { toMatch, type Match } from '../url-routers/matches.ts'

export interface RouteObject {
  id?: string | undefined
  path?: string | undefined
  index?: boolean | undefined
  children?: readonly RouteObject[] | undefined
  element?: { props?: { to?: unknown } } | null | undefined
  loader?: unknown
  action?: unknown
  middleware?: unknown[] | undefined
}

export interface RouteMatch {
  route: RouteObject
  params: Readonly<Record<string, string | undefined>>
}

/** The parent under which a route is declared. A path with a leading slash is relative to `base`. */
interface Around {
  name: string
  pattern: string
  base: string
  /** The number of consecutive pathless layouts directly above the route. */
  layouts: number
}

export const DECLARED_BY_RENDERING =
  'A <Routes> or a useRoutes shows its routes only as it renders, so one that no visit or link led to is not known.'

const TOP: Around = { name: ROOT, pattern: '/', base: '/', layouts: 0 }

/**
 * Matches the ids that the router generates. They are positions in the route list, and change when a route is added.
 */
const MADE_UP_ID = /^\d+(-\d+)*$/

function describe({ id, path, index, children }: RouteObject, around: Around): [KnownRoute, inside: Around] {
  const isLayout = !!children?.length
  const pattern = joinPatterns(path?.startsWith('/') ? around.base : around.pattern, path ?? '')
  const hasUrl = !!path || !isLayout
  const layouts = hasUrl ? 0 : around.layouts + 1
  const isIndex = !isLayout && (index || !path || pattern === around.pattern)
  const ending = isIndex ? 'index' : hasUrl ? '' : `layout${layouts > 1 ? layouts : ''}`
  const ownName = id && !MADE_UP_ID.test(id) && id !== ROOT ? toRouteName(id) : ''
  const byPath = toRouteName(`${pattern}/${ending}`) || 'root'
  const name = ownName || (byPath === ROOT || byPath === around.name ? `${byPath}.route` : byPath)
  const inner = pattern.replace(/\*$/, '')
  return [
    { name, parent: around.name, kind: isLayout ? 'switcher' : 'screen', pattern: hasUrl ? pattern : undefined },
    // Routes inside a route without `children` can only come from a nested `<Routes>`, which starts a new base.
    { name, pattern: joinPatterns(inner), base: isLayout ? around.base : inner, layouts },
  ]
}

/** Lists `routes` and their descendants, parents first. `outer` has the matches inside which they are rendered. */
export function declaredIn(routes: readonly RouteObject[], outer: readonly RouteMatch[] = []): KnownRoute[] {
  const list = (some: readonly RouteObject[], around: Around): KnownRoute[] =>
    some.flatMap((route) => {
      const [known, inside] = describe(route, around)
      return [known, ...list(route.children ?? [], inside)]
    })
  return list(
    routes,
    outer.reduce((around, { route }) => describe(route, around)[1], TOP),
  )
}

export function toMatches(matches: readonly RouteMatch[]): Match[] {
  let around = TOP
  return matches.map(({ route, params }) => {
    const [known, inside] = describe(route, around)
    around = inside
    const match = toMatch(known, known.pattern ?? inside.pattern, params)
    // Two pathless layouts can have the same name, so add the id, which is unique in a data router.
    return known.pattern ? match : { ...match, key: `${match.key}\n${route.id}` }
  })
}

/** If the fiber is the router's wrapper around a route's element, returns the matches from the root to that route. */
function matchesAt(fiber: Fiber): RouteMatch[] | undefined {
  // This runs for every fiber. Most are DOM elements, whose props have too many shapes to be read quickly.
  if (typeof fiber.type !== 'function') return undefined
  const { match, routeContext } = propsOf(fiber)
  return match ? (routeContext as { matches?: RouteMatch[] } | undefined)?.matches : undefined
}

/**
 * Picks the screen's component. Skips components that receive children, which are guards or providers around the
 * screen, and the wrapper that framework mode adds.
 */
function screenIn(components: Fiber[]): Fiber | undefined {
  const [first, second] = components.filter((fiber) => !propsOf(fiber).children)
  return second && 'matches' in propsOf(second) && 'loaderData' in propsOf(second) ? second : first
}

export function viewsUnder(isTop: (fiber: Fiber) => boolean): ReactViews {
  function keyOf(fiber: Fiber): string | undefined {
    const matches = matchesAt(fiber)
    return matches && toMatches(matches).at(-1)?.key
  }
  return new ReactViews({ isTop, screenIn, keyOf })
}

/** The matches of every route on the page. */
export function renderedMatches(views: ReactViews): Match[][] {
  return views.all((fiber) => !!matchesAt(fiber)).map((fiber) => toMatches(matchesAt(fiber)!))
}

/**
 * Whether the innermost rendered route is the fallback for unmatched URLs. A catch-all route with a loader does not
 * count, because it shows real content, as in a CMS. Nor does a catch-all that renders nothing and is not a
 * `<Navigate>`, because it may be a guard around routes that it has not rendered.
 */
export function showsFallback(views: ReactViews): boolean {
  const fiber = views.all((one) => !!matchesAt(one)).at(-1)
  const matches = fiber && matchesAt(fiber)!
  if (!matches) return false
  const { route } = matches.at(-1)!
  if (toMatches(matches).at(-1)!.pattern !== '/*' || route.loader || route.children?.length) return false
  return route.element?.props?.to !== undefined || !!findFiber(fiber, (inner) => !!elementOf(inner))
}

/** Returns the routes that the `<Route>` elements among `children` declare. */
function routesOfElements(children: unknown): RouteObject[] {
  return [children].flat(Infinity).flatMap((child) => {
    const { type, props } = (child ?? {}) as {
      type?: unknown
      props?: Omit<RouteObject, 'children'> & { children?: unknown }
    }
    // Skip the router's own wrappers, which in data mode are children of each other.
    if (!props || 'routeContext' in props) return []
    const inside = routesOfElements(props.children)
    const isFragment = typeof type === 'symbol'
    return isFragment ? inside : { id: props.id, path: props.path, index: props.index, children: inside }
  })
}

/** Returns the routes of each `<Routes>` on the page. For a `useRoutes` call, only the matching branch is visible. */
export function renderedRoutes(views: ReactViews): KnownRoute[] {
  return views
    .all((fiber) => !!matchesAt(fiber))
    .flatMap((fiber) => {
      const matches = matchesAt(fiber)!
      const { route } = matches.at(-1)!
      // `<Routes location>` puts a provider between itself and its match.
      const owner = fiber.return && providedBy(fiber.return)?.location ? fiber.return.return : fiber.return
      const siblings = typeof owner?.type === 'function' ? routesOfElements(propsOf(owner).children) : []
      const isRoutes = siblings.some(({ path, index }) => path === route.path && index === route.index)
      return declaredIn(isRoutes ? siblings : [route], matches.slice(0, -1))
    })
}
