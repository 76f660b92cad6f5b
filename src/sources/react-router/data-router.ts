import { safely } from '../../agent/page/safely.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { isPlainObject } from '../../core/values/values.ts'
import type { WireIssuer } from '../../bridge/trail.ts'
import { siteOf } from '../causes/evidence.ts'
import { LOOP_STOPPED } from '../causes/loop-guard.ts'
import { functionOf, hooksOf, providedBy } from '../shared/fibers.ts'
import { patch } from '../../core/patch.ts'
import { watchPage } from '../shared/watch-page.ts'
import { Entries, withoutBase } from '../url-routers/entries.ts'
import type { LoadFailure, Navigations } from '../url-routers/navigations.ts'
import { RouteHandlers } from '../url-routers/route-handlers.ts'
import type { UrlRouter } from '../url-routers/url-router.ts'
import {
  browserIndexFor,
  indexInBrowser,
  isShowing,
  placeOf,
  urlOf,
  type RouterLocation,
  type To,
} from './locations.ts'
import {
  DECLARED_BY_RENDERING,
  declaredIn,
  renderedMatches,
  renderedRoutes,
  showsFallback,
  toMatches,
  viewsUnder,
  type RouteMatch,
  type RouteObject,
} from './routes.ts'

interface Blocker {
  state: 'unblocked' | 'blocked' | 'proceeding'
  location?: RouterLocation
  proceed?: () => void
}

interface RouterState {
  initialized: boolean
  historyAction: 'PUSH' | 'REPLACE' | 'POP'
  location: RouterLocation
  matches: (RouteMatch & { pathnameBase: string })[]
  navigation: { location?: RouterLocation; formMethod?: string }
  errors: Record<string, unknown> | null
  blockers: Map<string, Blocker>
}

interface NavigateOptions {
  replace?: boolean | undefined
  state?: unknown
  fromRouteId?: string
}

type Subscriber = (state: RouterState, details: unknown) => void

/** The part of `createBrowserRouter`'s result that the adapter uses. */
export interface DataRouter {
  readonly basename?: string
  readonly state: RouterState
  readonly routes: RouteObject[]
  navigate(this: void, to: To | number | null, options?: NavigateOptions): Promise<void>
  subscribe(this: void, subscriber: Subscriber): () => void
}

interface Framework {
  ssr?: boolean
  routeDiscovery?: { mode?: string }
}

const FETCHED_BY_LINKS = 'This router fetches its routes as it needs them, so one that no link leads to is not known.'

const isRedirect = ({ state }: RouterLocation) => isPlainObject(state) && state._isRedirect === true

const frameworkOf = () => (globalThis as { __reactRouterContext?: Framework }).__reactRouterContext

/** In framework mode, a route's loader in the browser only asks the server to run the real loader. */
const loadsOnServer = () => !!frameworkOf() && frameworkOf()!.ssr !== false

/** `issuer` is the loader or the action that threw last. */
function failuresIn({ errors, matches }: RouterState, issuer: WireIssuer | undefined): LoadFailure[] {
  // The router stores an error under the route whose boundary shows it, so the route that threw is not known.
  const route = `"${toMatches(matches).at(-1)?.name}"`
  return Object.values(errors ?? {}).map((thrown) => {
    const { status, internal } = Object(thrown) as { status?: unknown; internal?: unknown }
    if (internal === true && status === 404) return { text: 'No route matches this URL.', isUnmatched: true }
    if (messageOf(thrown) === LOOP_STOPPED) return { text: LOOP_STOPPED }
    if (typeof status === 'number' && !(thrown instanceof Error))
      return { text: `Loading ${route} failed with status ${status}.`, issuer }
    const error = { thrown, during: `loading of ${route}` }
    return { text: `Loading ${route} failed: ${messageOf(thrown)}`, error, issuer }
  })
}

/**
 * Approximates a navigation's URL, closely enough for a replay to recognise the navigation. The router reports the
 * exact URL once the navigation has begun.
 */
function roughUrl({ state, basename }: DataRouter, to: To | null, { fromRouteId }: NavigateOptions): string {
  const from = state.matches.find(({ route }) => route.id === fromRouteId) ?? state.matches.at(-1)
  const base = withoutBase(from?.pathnameBase ?? '/', basename).replace(/\/?$/, '/')
  return urlOf(new URL(urlOf(to ?? '.'), `http://app.invalid${base}`))
}

/**
 * Subscribes without making the app miss an update. The router buffers an update for its first subscriber, because
 * `<RouterProvider>` subscribes only after it has rendered. If Navscope subscribed first, a load that ended in between
 * would never be shown. So this function buffers the update for the next subscriber.
 */
function subscribeUnseen(router: DataRouter, hasOthers: boolean, subscriber: () => void): (() => void)[] {
  let missed: unknown
  const unsubscribe = router.subscribe((_, details) => {
    if (!hasOthers) missed = details
    subscriber()
  })
  const restore = patch(router, 'subscribe', (subscribe, other) => {
    const undo = subscribe(other)
    const details = missed
    hasOthers = true
    missed = undefined
    if (details) other(router.state, details)
    return undo
  })
  return [unsubscribe, restore]
}

/** React Router in data mode. */
export function dataRouter(router: DataRouter): UrlRouter {
  const { basename = '/' } = router
  const views = viewsUnder((fiber) => providedBy(fiber)?.router === router)
  const entries = new Entries(indexInBrowser(router.state.location) ?? 0, placeOf(router.state.location, basename))
  const isShown = () => isShowing(views, placeOf(landed.location, basename))
  /** The router's state when the last navigation landed. `router.state` may change again before the page shows it. */
  let landed = { location: router.state.location, matches: router.state.matches }
  let hasInnerRoutes = false
  let routeCount: number | undefined
  const handlers = new RouteHandlers()

  /** Runs for each navigation, because a route gets its loaders only when its code has loaded. */
  function watchHandlers(): void {
    const flat = (routes: readonly RouteObject[]): RouteObject[] =>
      routes.flatMap((route) => [route, ...flat(route.children ?? [])])
    const unwatched = (route: RouteObject) => [route.loader, route.action, route.middleware?.[0]].some(handlers.isNew)
    const routes = flat(router.routes)
    if (!routes.some(unwatched)) return
    for (const [index, { name: route }] of declaredIn(router.routes).entries()) {
      const { middleware = [] } = routes[index]!
      for (const kind of ['loader', 'action'] as const)
        handlers.watch(routes[index], kind, { kind: loadsOnServer() ? 'server' : kind, route })
      for (const at of middleware.keys()) handlers.watch(middleware, at, { kind: 'middleware', route })
    }
  }

  /** Finds the component that owns a blocker. `useBlocker` keeps the blocker's key in the calling component's state. */
  function blockerWith(key: string): WireIssuer | undefined {
    const [fiber] = views.all((one) => hooksOf(one).some(({ memoizedState }) => memoizedState === key))
    return fiber && { kind: 'guard', sites: [siteOf(functionOf(fiber))] }
  }

  function attach(navigations: Navigations): (() => void)[] {
    let { initialized, blockers } = router.state
    /** The destination of the current navigation or, if there is none, the router's location. */
    let target = router.state.location
    let submitted: string | undefined
    /** The last move that the app asked for. Nothing else tells how far an in-memory history moved. */
    let askedMove: number | undefined

    /** Returns how many entries the history moved to reach `location`, or undefined if `location` is a new entry. */
    function moveTo(location: RouterLocation): number | undefined {
      const index = indexInBrowser(location) ?? entries.indexOf(placeOf(location, basename))
      if (index !== undefined) return index - entries.index
      return askedMove ?? (location.key === 'default' ? 0 : undefined)
    }

    function followBlocker(key: string, { state, location, proceed }: Blocker): void {
      if (state === 'proceeding' && !navigations.asked) navigations.resume()
      if (state !== 'blocked' || !location) return
      const move = moveTo(location)
      if (navigations.mayLeave(move)) proceed?.()
      else navigations.block(placeOf(location, basename).url, move, blockerWith(key))
    }

    function setOut(location: RouterLocation): void {
      const place = placeOf(location, basename)
      // If there is nothing to load, the router reports a new entry only after it has written the entry.
      const isWritten = location === router.state.location && router.state.historyAction !== 'POP'
      const move = isWritten ? undefined : moveTo(location)
      target = location
      askedMove = undefined
      const redirector = move === undefined && isRedirect(location) && handlers.redirector(place.url, 'innermost')
      // A route that was fetched during this navigation was not watched, so its loader is not marked as `server` yet.
      if (redirector && redirector.kind === 'loader' && loadsOnServer()) redirector.kind = 'server'
      handlers.reset()
      watchHandlers()
      if (redirector && navigations.isLoading) return navigations.redirect(place.url, redirector)
      submitted = undefined
      navigations.begin(place.url, move, redirector || undefined)
      if (move) entries.put(entries.index + move, place)
    }

    function onState(): void {
      const { state } = router
      const { location, navigation, historyAction } = state
      const before = blockers
      blockers = state.blockers
      for (const [key, blocker] of blockers) if (blocker !== before.get(key)) followBlocker(key, blocker)
      // Bypassing a blocker has produced newer states, and nested calls of this function have already handled them.
      if (router.state !== state) return
      const hasLanded = location !== landed.location || state.initialized !== initialized
      const next = navigation.location ?? (hasLanded ? location : target)
      if (next !== target) setOut(next)
      if (navigation.formMethod && !/get/i.test(navigation.formMethod)) submitted = navigation.formMethod.toUpperCase()
      if (!hasLanded) return
      const place = placeOf(location, basename)
      const isNew = entries.indexOf(place) === undefined
      if (isNew && historyAction !== 'REPLACE') entries.push(place)
      else entries.put(entries.index, place)
      initialized = state.initialized
      landed = { location, matches: state.matches }
      navigations.land({ failures: failuresIn(state, handlers.failed), submitted })
    }

    if (!initialized) navigations.begin(entries.at(0)!.url, 0)
    watchHandlers()
    return [
      () => handlers.stop(),
      ...subscribeUnseen(router, !!views.top(), () => safely(onState)),
      patch(router, 'navigate', (navigate, to, options) => {
        const link = () => ({
          url: roughUrl(router, to as To, options ?? {}),
          replace: options?.replace,
          payload: options?.state,
        })
        const asked = typeof to === 'number' ? to : safely(link)
        const call = () => {
          askedMove = typeof to === 'number' ? to : undefined
          const { asked: navigation } = navigations
          return navigate(to, options).catch((thrown: unknown) => {
            navigations.refuse(navigation, thrown)
            throw thrown
          })
        }
        return asked === undefined ? call() : (navigations.ask(asked, call) ?? Promise.resolve())
      }),
      watchPage(() => navigations.refresh()),
    ]
  }

  return {
    name: 'React Router',
    views,
    entries,
    nestsUnderSplats: true,
    base: basename,
    incomplete() {
      // Framework mode fetches the routes that the links on a page lead to, unless told to send them all at once.
      const framework = frameworkOf()
      if (framework?.ssr !== false && framework && framework.routeDiscovery?.mode !== 'initial') return FETCHED_BY_LINKS
      const own = new Set(declaredIn(router.routes).map(({ name }) => name))
      hasInnerRoutes ||= renderedRoutes(views).some(({ name }) => !own.has(name))
      routeCount ??= own.size
      return hasInnerRoutes ? DECLARED_BY_RENDERING : own.size > routeCount ? FETCHED_BY_LINKS : undefined
    },
    declared: () => [...declaredIn(router.routes), ...renderedRoutes(views)],
    // The rendered matches add the routes of nested `<Routes>`, but lack any routes that an error has replaced.
    matched: () => [toMatches(landed.matches), ...(isShown() ? renderedMatches(views) : [])],
    isShown,
    showsFallback: () => showsFallback(views),
    showsNotFound: () => failuresIn(router.state, undefined).some(({ isUnmatched }) => isUnmatched),
    waitsFor: () => [...handlers.running],
    browserIndex: browserIndexFor(router.state.location),
    payload: () => (isRedirect(landed.location) ? undefined : landed.location.state),
    // Ignore the promise's rejection: the failure is already reported as the command's outcome.
    open: ({ url, replace, payload }) => void router.navigate(url, { replace, state: payload }).catch(() => {}),
    go: (delta) => void router.navigate(delta),
    attach,
  }
}
