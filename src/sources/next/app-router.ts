import { now } from '../../bridge/clock.ts'
import { followAddress } from '../address-bar/follow-address.ts'
import { findFiber, providedBy, type ReactRoot } from '../shared/fibers.ts'
import { appUrlOf } from '../shared/page-links.ts'
import type { UrlRouter } from '../url-routers/url-router.ts'
import { watchAppRouter } from './app-causes.ts'
import { AppViews } from './app-views.ts'

/** The part of `window.next.router` that is used here. The App Router and the Pages Router both have it. */
export interface NextRouter {
  push(url: string, ...more: unknown[]): unknown
  replace(url: string, ...more: unknown[]): unknown
}

/** The wait is long because a development server compiles each page when the page is first requested. */
export const NEXT_PATIENCE = 19_000

const INCOMPLETE =
  "Next.js's App Router keeps its list of routes on the server, so only those that links lead to are known."

export const nextRouter = () => (globalThis as { next?: { router?: NextRouter } }).next?.router

/** The App Router, once it has begun to hydrate. */
export function appRouterIn({ current }: ReactRoot): NextRouter | undefined {
  const router = nextRouter()
  return router && 'refresh' in router && findFiber(current, (fiber) => providedBy(fiber) === (router as object))
    ? router
    : undefined
}

/** Adapts Next.js's App Router, which has no events and changes the address as it renders. */
export function appRouter(router: NextRouter): UrlRouter {
  const views = new AppViews(router)
  const pathname = views.pathname()
  if (pathname === undefined || views.url() === undefined)
    throw new Error('This version of Next.js renders its App Router in a way that is not known.')
  const base = location.pathname.replace(/\/$/, '').slice(0, -pathname.replace(/\/$/, '').length || undefined)
  const isAtAddress = () => new URL(views.url() ?? '', location.href).pathname === location.pathname
  const hasFailed = () => views.obstacleAt(undefined) === 'error'
  const urlOf = (address: URL | Location) => appUrlOf(address, base)
  const { calls, ...follower } = followAddress({
    urlOf,
    // Middleware, a redirect in the configuration and a Server Action all redirect from the server.
    redirector: () => ({ kind: 'server' }),
    patience: NEXT_PATIENCE,
    rewritesOnArrival: true,
    isShown: (since) =>
      (isAtAddress() && (views.showsPage() || hasFailed())) || (since > 0 && now() - since > NEXT_PATIENCE),
    failures: () =>
      views.showsPage() ? [] : [{ text: 'Its page was not rendered: an error, a "not found" or a fallback shows.' }],
    open: ({ url, replace }) => void router[replace ? 'replace' : 'push'](url),
  })
  return {
    ...follower,
    name: 'Next.js',
    views,
    base,
    incomplete: () => INCOMPLETE,
    declared: () => [],
    matched: () => views.chains(),
    showsFallback: () => !!views.chains().at(-1)?.at(-1)?.name.includes('_not-found'),
    waitsFor: () => [{ kind: 'server' }],
    attach: (navigations) => [...follower.attach(navigations), ...watchAppRouter(views, calls, urlOf)],
    dropHidden: () => views.dropHidden(),
  }
}
