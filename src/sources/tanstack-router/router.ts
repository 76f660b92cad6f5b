import { safely } from '../../agent/page/safely.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import type { WireIssuer } from '../../bridge/trail.ts'
import { siteOf } from '../causes/evidence.ts'
import { functionOf, hooksOf, propsOf, providedBy, type Fiber } from '../shared/fibers.ts'
import { patch } from '../../core/patch.ts'
import { ReactViews } from '../shared/react-views.ts'
import { Entries, prefixOf, withoutBase, type RouterEntry } from '../url-routers/entries.ts'
import type { LoadFailure, Navigations } from '../url-routers/navigations.ts'
import { RouteHandlers } from '../url-routers/route-handlers.ts'
import type { Match } from '../url-routers/matches.ts'
import type { UrlRouter } from '../url-routers/url-router.ts'
import { describeRoute, matchOf, nameOf, type Route, type RouteMatch } from './routes.ts'

type EntryState = Readonly<Record<string, unknown>>

interface HistoryLocation {
  href: string
  state: EntryState
}

interface Blocker {
  blockerFn(this: void, args: { nextLocation: HistoryLocation; action: string }): unknown
}

type Write = (path: string, state?: EntryState, options?: { ignoreBlocker?: boolean }) => void

/** The part of `createRouter`'s result that the adapter uses. */
export interface TanStackRouter {
  readonly history: {
    readonly location: HistoryLocation
    readonly subscribers: Set<unknown>
    push: Write
    replace: Write
    go(this: void, delta: number, options?: unknown): void
    back(this: void, options?: unknown): void
    forward(this: void, options?: unknown): void
    block(this: void, blocker: Blocker): () => void
    _getBlockers?(): Blocker[]
  }
  readonly options: { basepath?: string }
  readonly routesById: Readonly<Record<string, Route>>
  readonly state: { status: string; matches: RouteMatch[]; resolvedLocation?: unknown; cachedMatches?: object[] }
  readonly _cache?: object
  navigate(options: { href: string; replace?: boolean | undefined; state?: unknown }): Promise<void>
  load(): Promise<void>
  subscribe(event: 'onBeforeLoad' | 'onLoad' | 'onResolved', listener: () => void): () => void
}

const REMEMBERED_MATCHES = 100

const indexOf = ({ state }: Pick<HistoryLocation, 'state'>) => state.__TSR_index as number | undefined

/** Returns the state that the app put in a history entry, without the router's internal fields. */
function payloadIn(state: EntryState = {}): EntryState | undefined {
  const own = Object.entries(state).filter(([key]) => key !== 'key' && !key.startsWith('__'))
  return own.length > 0 ? Object.fromEntries(own) : undefined
}

/** `issuer` is the loader or the guard that threw last. */
function failuresIn({ state, routesById }: TanStackRouter, issuer?: WireIssuer): LoadFailure[] {
  for (const { routeId, status, error, _notFound, globalNotFound } of state.matches) {
    const route = `"${nameOf(routesById[routeId]!)}"`
    if (status === 'error')
      return [
        {
          text: `Loading ${route} failed: ${messageOf(error)}`,
          error: { thrown: error, during: `loading of ${route}` },
          issuer,
        },
      ]
    if (status === 'notFound' || _notFound || globalNotFound)
      return [{ text: `Not found, in ${route}.`, issuer, isUnmatched: !issuer && status !== 'notFound' }]
  }
  return []
}

/** Adapts TanStack Router, which changes its history when a navigation begins and runs its loaders afterwards. */
export function tanStackRouter(router: TanStackRouter): UrlRouter {
  const { history } = router
  const toMatch = (match: RouteMatch) => matchOf(router.routesById[match.routeId], match)
  const keysById = new Map<string, string>()
  const views = new ReactViews({
    isTop: (fiber) => (providedBy(fiber) as unknown) === router,
    screenIn(components) {
      const declared = Object.values(router.routesById).map(({ options }) => options?.component)
      const index = components.findIndex(({ type }) => declared.includes(type))
      // A code-split route has a wrapper that loads the code. The screen is then the next component.
      return index < 0 ? undefined : components[index + Number('preload' in Object(components[index]!.type))]
    },
    keyOf(fiber) {
      const { match, matchId } = propsOf(fiber) as { match?: RouteMatch; matchId?: unknown }
      // Earlier versions pass only the match's id, and forget the match before they unmount its components.
      if (typeof matchId === 'string') return keysById.get(matchId)
      return typeof match?.routeId === 'string' && 'staticData' in match ? toMatch(match)?.key : undefined
    },
  })

  /**
   * Returns an entry's real URL. A masked entry shows one URL in the address bar, and keeps the real URL in its state.
   */
  function urlOf(href: string, state: EntryState = {}): string {
    return withoutBase((state.__tempLocation as HistoryLocation | undefined)?.href ?? href, router.options.basepath)
  }
  const here = (): RouterEntry => {
    const { href, state } = history.location
    return { url: urlOf(href, state), key: String(state.key) }
  }
  const browserState = () => (window.history.state ?? {}) as EntryState
  const isInBrowser = browserState().key === history.location.state.key
  const entries = new Entries(indexOf(history.location) ?? 0, here())

  function matchesNow(): Match[] {
    const matches = router.state.matches.flatMap((match) => {
      const described = toMatch(match)
      keysById.delete(match.id)
      if (described) keysById.set(match.id, described.key)
      return described ?? []
    })
    for (const oldest of keysById.keys()) if (keysById.size > REMEMBERED_MATCHES) keysById.delete(oldest)
    return matches
  }

  /**
   * The matches of the last navigation that landed. The router's own matches change to those of the next navigation as
   * soon as that navigation shows a spinner.
   */
  let landed = matchesNow()
  let isOpening = false
  let isAsking = false
  const handlers = new RouteHandlers()

  /** Runs for each navigation, because a route gets its loaders only when its code has loaded. */
  function watchHandlers(): void {
    for (const one of Object.values(router.routesById)) {
      const { options } = one
      if (handlers.isNew(options?.beforeLoad))
        handlers.watch(options, 'beforeLoad', { kind: 'guard', route: nameOf(one) })
      if (handlers.isNew(options?.loader)) handlers.watch(options, 'loader', { kind: 'loader', route: nameOf(one) })
    }
  }

  /**
   * Finds the component that calls `useBlocker`, if there is exactly one. The hook's effect is recognised by its
   * dependencies: first the app's function, and later the history.
   */
  function blockerOnPage(): WireIssuer | undefined {
    const dependenciesOf = ({ memoizedState }: { memoizedState?: unknown }) =>
      (Object(memoizedState) as { deps?: unknown }).deps
    const isBlocking = (deps: unknown) => Array.isArray(deps) && typeof deps[0] === 'function' && deps.includes(history)
    const blocks = (fiber: Fiber) => hooksOf(fiber).map(dependenciesOf).some(isBlocking)
    const found = views.all(blocks)
    return found.length === 1 ? { kind: 'guard', sites: [siteOf(functionOf(found[0]!))] } : undefined
  }

  function attach(navigations: Navigations): (() => void)[] {
    let isOn = true
    let isRedirecting = false
    let lastWrite: 'push' | 'replace' | undefined

    function onBeforeLoad(): void {
      const place = here()
      const index = indexOf(history.location)
      const write = lastWrite
      lastWrite = undefined
      // The router also reloads the current location: to refresh data, and after a blocker has moved the browser back.
      const isInPlace = place.key === entries.at(0)!.key && place.url === entries.at(0)!.url && !isOpening
      // A redirect to the address that is already loading causes such a reload too, and must be reported.
      if (isInPlace && !(navigations.isLoading && handlers.hasRedirected)) return
      const move = write || isOpening || index === undefined ? undefined : index - entries.index
      if (isRedirecting || isInPlace) navigations.redirect(place.url, handlers.redirector(place.url, 'outermost'))
      else navigations.begin(place.url, move)
      handlers.reset()
      watchHandlers()
      if (write === 'push' && index !== entries.index) entries.push(place)
      else entries.put(index ?? entries.index, place)
    }

    function onLoad(): void {
      if (!navigations.isLoading) return
      landed = matchesNow()
      navigations.land({ failures: failuresIn(router, handlers.failed) })
    }

    const wrapWrite = (method: 'push' | 'replace') =>
      patch(history, method, (write, path, state, options) => {
        const replace = method === 'replace'
        const call = () => {
          lastWrite = method
          write(path, state, options)
        }
        // The router follows a redirect with these options. Nothing else distinguishes a redirect from an app's call.
        const isRedirect = replace && options?.ignoreBlocker
        if (!isRedirect || !navigations.isLoading) {
          const url = urlOf(path, state)
          // A guard may redirect when no navigation is in progress, because `invalidate()` runs the guards again.
          const guard = isRedirect && handlers.hasRedirected ? handlers.redirector(url, 'outermost') : undefined
          return navigations.ask({ url, replace, payload: payloadIn(state) }, call, guard)
        }
        isRedirecting = true
        try {
          call()
        } finally {
          isRedirecting = false
        }
      })

    const watched = new WeakSet<Blocker>()
    function watchBlocker(blocker: Blocker): void {
      if (watched.has(blocker)) return
      watched.add(blocker)
      const ask = blocker.blockerFn
      blocker.blockerFn = async (args) => {
        if (!isOn) return ask(args)
        const { nextLocation, action } = args
        const isMove = action !== 'PUSH' && action !== 'REPLACE'
        const move = isMove ? (indexOf(nextLocation) ?? entries.index) - entries.index : undefined
        const url = urlOf(nextLocation.href, nextLocation.state)
        if (navigations.mayLeave(move)) return false
        isAsking = true
        navigations.isAsking = true
        navigations.tellIfSlow()
        let blocks: unknown = true
        try {
          blocks = await ask(args)
          return blocks
        } finally {
          isAsking = false
          navigations.isAsking = false
          if (blocks) lastWrite = undefined
          safely(() => (blocks ? navigations.block(url, move, blockerOnPage()) : navigations.allow(url, move)))
        }
      }
    }

    for (const blocker of history._getBlockers?.() ?? []) watchBlocker(blocker)
    if (!router.state.resolvedLocation || router.state.status === 'pending') navigations.begin(here().url, 0)
    watchHandlers()
    return [
      () => {
        isOn = false
      },
      () => handlers.stop(),
      // Do not subscribe to the history: the router loads by itself only while its history has no subscribers.
      router.subscribe('onBeforeLoad', () => safely(onBeforeLoad)),
      router.subscribe('onLoad', () => safely(onLoad)),
      // This is the only event from a router that was found after its first load but before its first render.
      router.subscribe('onResolved', () => router.state.status !== 'pending' && safely(onLoad)),
      wrapWrite('push'),
      wrapWrite('replace'),
      patch(history, 'go', (go, delta, options) => navigations.ask(delta, () => go(delta, options))),
      patch(history, 'back', (back, options) => navigations.ask(-1, () => back(options))),
      patch(history, 'forward', (forward, options) => navigations.ask(1, () => forward(options))),
      patch(history, 'block', (block, blocker) => {
        watchBlocker(blocker)
        return block(blocker)
      }),
    ]
  }

  return {
    name: 'TanStack Router',
    views,
    entries,
    base: router.options.basepath,
    incomplete: () => undefined,
    declared: () => Object.values(router.routesById).map(describeRoute),
    matched: () => [landed],
    isShown: () => router.state.status !== 'pending',
    showsFallback: () => landed.at(-1)?.pattern === '/*' && !router.routesById['/$']?.options?.loader,
    showsNotFound: () => failuresIn(router).some(({ isUnmatched }) => isUnmatched),
    waitsFor: () => (isAsking ? [blockerOnPage() ?? { kind: 'guard' }] : [...handlers.running]),
    browserIndex: () => (isInBrowser ? indexOf({ state: browserState() }) : undefined),
    payload: () => payloadIn(history.location.state),
    open({ url, replace, payload }) {
      // When asked for its current URL, the router only reloads and writes no history entry.
      isOpening = true
      void router.navigate({ href: prefixOf(router.options.basepath) + url, replace, state: payload })
      isOpening = false
    },
    go(delta) {
      history.go(delta)
      if (history.subscribers.size === 0) void router.load()
    },
    attach,
    kept: () => (router._cache ? [router._cache] : (router.state.cachedMatches ?? [])),
  }
}
