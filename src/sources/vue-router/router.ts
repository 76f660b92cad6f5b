import { now } from '../../bridge/clock.ts'
import { clickWithinDocument, linkTo } from '../address-bar/click-link.ts'
import { followAddress } from '../address-bar/follow-address.ts'
import { PageViews } from '../address-bar/page-views.ts'
import { vueContainers } from '../address-bar/vue-instances.ts'
import { appUrlOf } from '../shared/page-links.ts'
import { decodeSegment, pathIn } from '../shared/patterns.ts'
import { toMatch, type Match } from '../url-routers/matches.ts'
import type { UrlRouter } from '../url-routers/url-router.ts'
import { VueCauses } from './causes.ts'
import { chainOf, declaredBy, type VueRouter } from './routes.ts'

/** The wait is long because Vue Router runs guards and loads lazy screens before it changes the address. */
const PATIENCE = 19_000

/**
 * Finds the router of a Vue 3 app, once the router has shown its first route. A router with an in-memory history is
 * ignored, because it does not use the address bar.
 */
export function findVueRouter(): VueRouter | undefined {
  const routers = vueContainers().map(
    ({ __vue_app__: app }) => app!.config.globalProperties.$router as VueRouter | undefined,
  )
  const isInBrowser = 'position' in Object(history.state)
  return isInBrowser ? routers.find((router) => router?.currentRoute?.value.matched.length) : undefined
}

/**
 * Adapts Vue Router. Navigations are read from the address bar, as for any other app. The router object supplies the
 * routes, their nesting and the guards.
 */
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
  const { calls, ...follower } = followAddress({
    urlOf: (address) => appUrlOf(address, base),
    patience: PATIENCE,
    redirector: () => ({ kind: 'unknown' }),
    // After Back, or a plain link to a hash, the address has changed before the router has run its guards.
    isShown: (since) => (isAtAddress() || now() - since > PATIENCE) && views.hasSettled(since),
    open({ url, replace }, giveUp) {
      onFailure = giveUp
      const own = replace ? undefined : linkTo(url, base)
      if (!own || !clickWithinDocument(own)) router[replace ? 'replace' : 'push'](url).catch(() => {})
    },
  })

  const causes = new VueCauses(router, calls)

  return {
    ...follower,
    name: 'Vue Router',
    views,
    base,
    incomplete: () => undefined,
    declared: () => declaredBy(router),
    matched: () => [matches()],
    showsFallback: () => (matches().at(-1)?.pattern ?? '/*') === '/*',
    waitsFor: () => causes.waitsFor,
    explainLoad: (trail) => causes.explainLoad(trail),
    attach: (navigations) => [
      ...follower.attach(navigations),
      ...causes.attach(navigations),
      router.afterEach((_to, _from, failure) => {
        if (failure) onFailure?.('a guard of the app kept it where it was.')
        else shown = router.currentRoute.value
      }),
    ],
  }
}
