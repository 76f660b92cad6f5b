import { now } from '../../bridge/clock.ts'
import { followAddress } from '../address/follow-address.ts'
import { findFiber, providedBy, type ReactRoot } from '../shared/fibers.ts'
import { appUrlOf } from '../shared/page-links.ts'
import type { UrlRouter } from '../url/url-router.ts'
import { watchAppRouter } from './app-causes.ts'
import { AppViews } from './app-views.ts'

/** As much of `window.next.router` as is used, in either of its routers. */
export interface NextRouter {
  push(url: string, ...more: unknown[]): unknown
  replace(url: string, ...more: unknown[]): unknown
}

/** A development server compiles each page as it is first asked for. */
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

/** Next.js's App Router. It has no events, and writes the address as it renders. */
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
    // Middleware, a redirect of the configuration and a Server Action all answer with another address.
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
