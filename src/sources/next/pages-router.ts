import { followAddress } from '../address-bar/follow-address.ts'
import { PageViews } from '../address-bar/page-views.ts'
import type { KnownRoute } from '../shared/catalog.ts'
import { ROOT } from '../shared/node-tree.ts'
import { appUrlOf } from '../shared/page-links.ts'
import { withoutBase } from '../url-routers/entries.ts'
import { toMatch } from '../url-routers/matches.ts'
import type { UrlRouter } from '../url-routers/url-router.ts'
import { NEXT_PATIENCE, nextRouter } from './app-router.ts'
import { watchPagesRouter, type PagesNavigation } from './pages-causes.ts'
import { patternOf, routeNameOf } from './segments.ts'

export interface PagesRouter extends PagesNavigation {
  /** The page's file, as `/products/[id]`. */
  readonly route: string
  readonly query: Readonly<Record<string, unknown>>
  readonly basePath: string
  readonly locale?: string
  readonly components: Readonly<Record<string, { Component?: object } | undefined>>
  readonly pageLoader: { getPageList(): Promise<string[]> | string[] }
}

/** Matches API routes and the special pages that wrap or replace other pages. No link leads to them. */
const SPECIAL = /^\/(_app|_document|_error|404|500|api(\/.*)?)$/

const UNLISTED = "Next.js's list of pages could not be read, so only those that links lead to are known."

export function findPagesRouter(): PagesRouter | undefined {
  const router = nextRouter()
  return router && 'pageLoader' in router ? (router as PagesRouter) : undefined
}

function describe(file: string): KnownRoute {
  const names = file.split('/').filter(Boolean)
  const url = SPECIAL.test(file) ? undefined : patternOf(names)
  return { name: routeNameOf({ names, file: 'page' }), parent: ROOT, kind: 'screen', ...url }
}

/** Adapts Next.js's Pages Router. Its events tell when a page has rendered, and its manifest lists all pages. */
export function pagesRouter(router: PagesRouter): UrlRouter {
  const views = new PageViews((key) => (key === ROOT ? undefined : router.components[router.route]?.Component))
  const base = router.basePath
  const current = () => ({ route: router.route, query: router.query })
  let shown = current()
  let isChanging = false
  let files: string[] | undefined
  Promise.resolve(router.pageLoader.getPageList()).then(
    (list) => {
      files = list
    },
    () => {},
  )

  function urlOf(address: URL | Location): string | undefined {
    const url = appUrlOf(address, base)
    return url && withoutBase(url, router.locale)
  }

  const { calls, ...follower } = followAddress({
    urlOf,
    redirector: () => ({ kind: 'server' }),
    patience: NEXT_PATIENCE,
    isShown: () => !isChanging,
    failures: () => (SPECIAL.test(shown.route) ? [{ text: `Next.js shows its error page, ${shown.route}.` }] : []),
    open({ url, replace }, giveUp) {
      Promise.resolve(router[replace ? 'replace' : 'push'](url)).then(
        () => giveUp('the app stayed where it was.'),
        () => giveUp('the app cancelled it.'),
      )
    },
  })

  function listen(): () => void {
    const onStart = () => {
      isChanging = true
    }
    const onEnd = () => {
      isChanging = false
      shown = current()
    }
    const each = (method: 'on' | 'off') => {
      router.events[method]('routeChangeStart', onStart)
      router.events[method]('routeChangeComplete', onEnd)
      router.events[method]('routeChangeError', onEnd)
    }
    each('on')
    return () => each('off')
  }

  return {
    ...follower,
    name: 'Next.js',
    views,
    base,
    incomplete: () => (files ? undefined : UNLISTED),
    declared: () => (files ?? []).filter((file) => !SPECIAL.test(file)).map(describe),
    matched() {
      // A prerendered page receives its params during hydration, and the router fires no event for that change.
      if (!isChanging && router.route === shown.route) shown = current()
      const route = describe(shown.route)
      const rest = shown.query[/\.\.\.(\w+)/.exec(shown.route)?.[1] ?? '']
      return [[toMatch(route, route.pattern ?? '', { ...shown.query, '*': Array.isArray(rest) ? rest.join('/') : '' })]]
    },
    showsFallback: () => shown.route === '/404',
    waitsFor: () => [{ kind: 'server' }],
    attach: (navigations) => [
      listen(),
      ...follower.attach(navigations),
      ...watchPagesRouter(router, navigations, calls, urlOf),
    ],
  }
}
