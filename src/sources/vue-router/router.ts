import { now } from '../../bridge/clock.ts'
import { nameOfPattern } from '../address/address-router.ts'
import { clickWithinDocument, linkTo } from '../address/click-link.ts'
import { followAddress } from '../address/follow-address.ts'
import { PageViews } from '../address/page-views.ts'
import { vueContainers } from '../address/vue-instances.ts'
import type { KnownRoute } from '../shared/catalog.ts'
import { ROOT } from '../shared/node-tree.ts'
import { appUrlOf } from '../shared/page-links.ts'
import { decodeSegment, joinPatterns, pathIn } from '../shared/patterns.ts'
import { toMatch, type Match, type UrlRouter } from '../url/url-router.ts'

interface RouteRecord {
  path: string
  redirect?: unknown
  aliasOf?: unknown
  children?: readonly unknown[]
  components?: { default?: { setup?: object; render?: object } } | null
}

interface Resolved {
  path: string
  matched: RouteRecord[]
  params: Readonly<Record<string, unknown>>
}

/** As much of what `createRouter` returns as is used here. All of it is public. */
export interface VueRouter {
  readonly options: { history: { base: string } }
  readonly currentRoute: { value: Resolved }
  getRoutes(): RouteRecord[]
  push(to: string): Promise<unknown>
  replace(to: string): Promise<unknown>
  afterEach(hook: (to: unknown, from: unknown, failure: unknown) => void): () => void
}

/** Its guards and its lazy screens come before the address changes. */
const PATIENCE = 19_000

/** The router of a Vue 3 app, once it has shown its first route. One whose history is in memory has no address bar. */
export function findVueRouter(): VueRouter | undefined {
  const routers = vueContainers().map(
    ({ __vue_app__: app }) => app!.config.globalProperties.$router as VueRouter | undefined,
  )
  const isInBrowser = 'position' in Object(history.state)
  return isInBrowser ? routers.find((router) => router?.currentRoute?.value.matched.length) : undefined
}

/** `:id(\d+)` is a param like any other, and one that repeats or matches anything takes the rest. */
function toPattern(path: string): string {
  const bare = path.replace(/\(\.\*\)[*+]?/g, '*').replace(/\((?:[^()]|\([^()]*\))*\)/g, '')
  return joinPatterns(bare.replace(/:\w+[*+].*$/, '*'))
}

function describe(record: RouteRecord, around: KnownRoute | undefined): KnownRoute {
  const pattern = toPattern(record.path)
  const isLayout = !!record.children?.length
  const plain = isLayout && pattern === '/' ? 'root' : nameOfPattern(pattern)
  const name = pattern === around?.pattern && plain !== 'index' ? `${plain}.${isLayout ? 'layout' : 'index'}` : plain
  return { name, parent: around?.name ?? ROOT, kind: isLayout ? 'switcher' : 'screen', pattern }
}

function chainOf(records: readonly RouteRecord[]): KnownRoute[] {
  const chain: KnownRoute[] = []
  for (const record of records) chain.push(describe(record, chain.at(-1)))
  return chain
}

/** The records around one are public only as those that a URL of it matches, so this nests them by their declarations. */
function declaredBy(router: VueRouter): KnownRoute[] {
  const records = router.getRoutes().filter(({ aliasOf }) => !aliasOf)
  const isInside = (inner: RouteRecord, outer: RouteRecord) =>
    inner !== outer &&
    !!outer.children?.some((child) => {
      const { path, children = [] } = child as RouteRecord
      const whole = path.startsWith('/') ? path : `${outer.path}/${path}`
      return joinPatterns(whole) === joinPatterns(inner.path) && children.length === (inner.children?.length ?? 0)
    })
  const lineOf = (record: RouteRecord, below: RouteRecord[] = []): RouteRecord[] => {
    const outer = records.find((one) => !below.includes(one) && isInside(record, one))
    return outer ? lineOf(outer, [record, ...below]) : [record, ...below]
  }
  const screens = records.filter(({ redirect, children }) => !redirect && !children?.length)
  return screens.flatMap((record) => chainOf(lineOf(record)))
}

/** Vue Router, followed by the address bar like any other app. The router adds its list of routes, and their nesting. */
export function vueRouter(router: VueRouter): UrlRouter {
  const { base: given } = router.options.history
  const base = given.includes('#') ? undefined : given
  let shown = router.currentRoute.value

  function matches(): Match[] {
    return chainOf(shown.matched).map((route) => toMatch(route, route.pattern!, shown.params))
  }

  const views = new PageViews((key) => {
    const component = shown.matched[matches().findIndex((match) => match.key === key)]?.components?.default
    return component?.setup ?? component?.render
  })
  const isAtAddress = () => decodeSegment(shown.path) === decodeSegment(pathIn(appUrlOf(location, base) ?? shown.path))
  let onFailure: ((why: string) => void) | undefined
  const follower = followAddress({
    urlOf: (address) => appUrlOf(address, base),
    patience: PATIENCE,
    // After Back, or a plain link to a hash, the address has changed before the router has run its guards.
    isShown: (since) => (isAtAddress() || now() - since > PATIENCE) && views.hasSettled(since),
    open({ url, replace }, giveUp) {
      onFailure = giveUp
      const own = replace ? undefined : linkTo(url, base)
      if (!own || !clickWithinDocument(own)) router[replace ? 'replace' : 'push'](url).catch(() => {})
    },
  })

  return {
    ...follower,
    name: 'Vue Router',
    views,
    base,
    incomplete: () => undefined,
    declared: () => declaredBy(router),
    matched: () => [matches()],
    attach: (navigations) => [
      ...follower.attach(navigations),
      router.afterEach((_to, _from, failure) => {
        if (failure) onFailure?.('a guard of the app kept it where it was.')
        else shown = router.currentRoute.value
      }),
    ],
  }
}
