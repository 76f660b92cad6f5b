import { safely } from '../../agent/page/safely.ts'
import type { Trail, WireIssuer } from '../../bridge/trail.ts'
import { patch } from '../../core/patch.ts'
import { Rejection } from '../../core/commands/rejection.ts'
import type { CallListener } from '../address-bar/follow-address.ts'
import { literalOf, siteOf } from '../causes/evidence.ts'
import { barePath } from '../causes/issuer-now.ts'
import { LOOP_STOPPED } from '../causes/loop-guard.ts'
import { pageCauses } from '../causes/page-causes.ts'
import type { Navigations } from '../url-routers/navigations.ts'
import { Guards, type Destination, type Guard } from './guards.ts'
import { chainOf, type RouteRecord, type VueRouter } from './routes.ts'

/** The `type` of the failure that Vue Router reports for a navigation to the current address. */
const DUPLICATED = 16
/** The longest chain of redirect-only routes that is followed. */
const MAX_REDIRECTING_ROUTES = 10

/** Whether a route's component is still the function that imports it. The router replaces that once it has loaded. */
const isLazy = (component: unknown) =>
  typeof component === 'function' && !['displayName', 'props', '__vccOpts'].some((key) => key in component)

/** Finds out why Vue Router navigates: who called it, and which guard or route redirected or stopped the navigation. */
export class VueCauses {
  readonly #router: VueRouter
  readonly #calls: CallListener
  readonly #guards: Guards
  #navigations: Navigations | undefined

  constructor(router: VueRouter, calls: CallListener) {
    this.#router = router
    this.#calls = calls
    this.#guards = new Guards(router, (to, answer, issuer) => safely(() => this.#onAnswer(to, answer, issuer)))
  }

  get waitsFor(): WireIssuer[] {
    return [...this.#guards.running]
  }

  /** Starts watching the router. Returns the undo functions. */
  attach(navigations: Navigations): (() => void)[] {
    const router = this.#router
    this.#navigations = navigations
    const watchCall = (method: 'push' | 'replace') =>
      patch(router, method, (call, to) => {
        safely(() => this.#onCall(to, method === 'replace'))
        const { asked } = navigations
        // An `onError` handler would stop the router from logging the error, so the call's own promise is watched.
        return call(to).catch((error: unknown) => {
          safely(() => this.#onError(asked, error))
          throw error
        })
      })
    const first: Guard = (to) => {
      safely(() => this.#onSettingOut(to))
      return pageCauses().loops.wouldHang(to.fullPath) ? this.#stopLoop() : undefined
    }
    this.#watchRecords(router.currentRoute.value.matched)
    return [
      watchCall('push'),
      watchCall('replace'),
      this.#guards.start(first),
      router.afterEach((to, _from, failure) => {
        if (!failure) this.#watchRecords(router.currentRoute.value.matched)
        if (failure?.type !== DUPLICATED) return
        safely(() => this.#followRoutes(to))
        navigations.endInPlace(navigations.asked)
      }),
    ]
  }

  /**
   * Finds the issuer of a redirect in the first navigation, which ends before Navscope can find the router. The issuer
   * is the requested route if it has a `redirect`, or else the only guard whose text names the destination.
   */
  explainLoad(trail: Trail): Trail {
    const router = this.#router
    const first = router.currentRoute.value.redirectedFrom?.fullPath
    const at = trail.hops.findIndex(
      ({ issuer }, index) =>
        index > 0 && (issuer.kind === 'guard' || (!!first && barePath(trail.hops[index - 1]!.url) === barePath(first))),
    )
    const [asked, hop] = [trail.hops[at - 1], trail.hops[at]]
    if (!asked || !hop) return trail
    const { matched } = router.resolve(asked.url)
    const { path, name } = router.resolve(hop.url)
    const redirect = matched.at(-1)?.redirect
    if (redirect) {
      const leadsThere = typeof redirect === 'function' || safely(() => router.resolve(redirect).path) === path
      hop.issuer = leadsThere ? this.#issuerOf(matched.at(-1)!) : { kind: 'unknown' }
      return trail
    }
    const guards = [...this.#guards.beforeEach, ...matched.flatMap(({ beforeEnter = [] }) => beforeEnter)]
    const naming = guards.flatMap((guard) => {
      const isNamed = (word: unknown) =>
        typeof word === 'string' && ['"', "'", '`'].some((quote) => String(guard).includes(quote + word + quote))
      const word = [path, name].find(isNamed)
      return word ? { ...siteOf(guard), literal: literalOf(word), isIndirect: true } : []
    })
    hop.issuer = { kind: 'guard', sites: naming.length === 1 ? naming : [] }
    return trail
  }

  #onCall(to: unknown, isReplace: boolean): void {
    const { fullPath: url } = this.#router.resolve(to)
    const call = this.#calls.callNow(url)
    this.#guards.running.clear()
    const replace = isReplace || (to as { replace?: unknown }).replace === true
    if (call) this.#calls.sawCall({ url, replace }, call)
  }

  #onSettingOut(to: Destination): void {
    // If the app saved `router.push` before Navscope patched it, the call is missed. But the click that caused the call
    // is still being dispatched.
    const { event } = globalThis as { event?: Event }
    if (event?.type === 'click' && !this.#calls.destination()) this.#onCall((to.redirectedFrom ?? to).fullPath, false)
    this.#followRoutes(to)
    this.#watchRecords(this.#router.resolve(to.fullPath).matched)
  }

  /**
   * Reports the redirects of routes that have a `redirect` option. The router applies them before it runs any guard.
   */
  #followRoutes({ fullPath }: Destination): void {
    const recordAt = (url: string | undefined) => (url ? this.#router.resolve(url).matched.at(-1) : undefined)
    let from = this.#calls.destination()
    for (let count = 0; from !== fullPath && recordAt(from)?.redirect && count < MAX_REDIRECTING_ROUTES; count++) {
      const record = recordAt(from)!
      const { redirect } = record
      if (/^\/:\w+\(\.\*\)\*?$/.test(record.path)) this.#markUnmatched()
      from = typeof redirect === 'string' && redirect[0] === '/' && recordAt(redirect)?.redirect ? redirect : fullPath
      this.#calls.sawRedirect(from, this.#issuerOf(record))
    }
  }

  #markUnmatched(): void {
    const hop = this.#navigations!.asked?.trail.hops.at(-1)
    if (hop) hop.isUnmatched = true
  }

  #issuerOf({ redirect, path }: RouteRecord): WireIssuer {
    const flat = (routes: readonly RouteRecord[] = []): RouteRecord[] =>
      routes.flatMap((route) => [route, ...flat(route.children)])
    // The record is the router's copy. Find the app's original object, whose keys are the same as in the source code.
    const written = flat(this.#router.options.routes).filter(
      (one) => one.redirect === redirect && path.endsWith(one.path),
    )
    // An index route has no string to search for in the source code, so use its `redirect` value instead.
    const literal = [written[0], redirect].map(literalOf).find((one) => one?.needle)
    const site = typeof redirect === 'function' ? siteOf(redirect) : { literal, isIndirect: true }
    return { kind: 'route', route: path, sites: written.length > 1 && typeof redirect !== 'function' ? [] : [site] }
  }

  #watchRecords(records: readonly RouteRecord[]): void {
    const routes = chainOf(records)
    for (const [index, record] of records.entries()) this.#guards.watchRecord(record, routes[index]!.name)
  }

  #onAnswer(to: Destination, answer: unknown, issuer: WireIssuer): void {
    const navigations = this.#navigations!
    const { asked } = navigations
    // Ignore a guard's answer to a navigation that a newer navigation has overtaken.
    if ((this.#calls.destination() ?? to.fullPath) !== to.fullPath || typeof answer === 'function') return
    if (answer instanceof Error) return navigations.refuse(asked, answer, { how: 'failed', issuer })
    if (answer !== false) return this.#calls.sawRedirect(this.#router.resolve(answer).fullPath, issuer)
    const isTheApps = asked?.cause.by === 'user' || asked?.cause.by === 'app'
    if (!asked) this.#calls.sawRedirect('', issuer)
    else if (isTheApps) navigations.block(asked.trail.hops[0]!.url, undefined, issuer)
    else
      navigations.refuse(asked, new Rejection('impossible', 'a guard of the app kept it where it was.'), {
        how: 'blocked',
        issuer,
      })
  }

  /** Ends a navigation that failed outside the guards. Most often, the code of a lazy screen could not be loaded. */
  #onError(asked: Navigations['asked'], error: unknown): void {
    const records = asked ? this.#router.resolve(asked.trail.hops.at(-1)!.url).matched : []
    const routes = chainOf(records)
    const unloaded = records.flatMap(({ components }, index) =>
      Object.values(components ?? {})
        .filter(isLazy)
        .map((load): WireIssuer => ({ kind: 'loader', route: routes[index]!.name, sites: [siteOf(load)] })),
    )
    const issuer: WireIssuer = unloaded.length === 1 ? unloaded[0]! : { kind: 'unknown' }
    this.#navigations!.refuse(asked, error, { how: 'failed', issuer })
  }

  #stopLoop(): false {
    this.#navigations!.refuse(this.#navigations!.asked, new Rejection('limit', LOOP_STOPPED))
    return false
  }
}
