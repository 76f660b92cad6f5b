import { safely } from '../../agent/page/safely.ts'
import type { WireIssuer } from '../../bridge/trail.ts'
import { patch } from '../../core/patch.ts'
import { Rejection } from '../../core/commands/rejection.ts'
import type { Call, CallListener } from '../address-bar/follow-address.ts'
import { callsOf } from '../causes/evidence.ts'
import type { Navigations } from '../url-routers/navigations.ts'
import type { NextRouter } from './app-router.ts'

/**
 * The part of a page's data that shows a redirect. A middleware redirect has a `type`, and a `getServerSideProps`
 * redirect has a status.
 */
interface RouteInfo {
  type?: string
  props?: { pageProps?: { __N_REDIRECT_STATUS?: number } }
}

type Listen = (event: string, listener: (given: never) => void) => void

/** The members of the Pages Router that perform and announce a navigation. */
export interface PagesNavigation extends NextRouter {
  readonly events: { on: Listen; off: Listen }
  getRouteInfo(...args: unknown[]): Promise<RouteInfo>
}

/** Reports each Pages Router call, and each redirect from the server, to `calls`. Returns the undo functions. */
export function watchPagesRouter(
  router: PagesNavigation,
  navigations: Navigations,
  calls: CallListener,
  urlOf: (address: URL) => string | undefined,
): (() => void)[] {
  /** A call whose destination is not known yet. The router reports the destination only in its next event. */
  let waiting: { call: Call; replace: boolean } | undefined
  let redirector: WireIssuer | undefined

  function onStart(address: string): void {
    const url = urlOf(new URL(address, location.href))
    if (url !== undefined && waiting) calls.sawCall({ url, replace: waiting.replace }, waiting.call)
    else if (url !== undefined && redirector) calls.sawRedirect(url, redirector)
    waiting = undefined
    redirector = undefined
  }

  function onError(error: { cancelled?: boolean } | undefined): void {
    // Ignore the cancellation that a newer navigation causes before the router reports the new destination.
    if (waiting || redirector) return
    const how = error?.cancelled ? 'blocked' : 'failed'
    const reason = error?.cancelled ? new Rejection('impossible', 'the app cancelled it.') : error
    navigations.refuse(navigations.asked, reason, { how, issuer: { kind: 'call', calls: callsOf(error) } })
  }

  const watchCall = (method: 'push' | 'replace') =>
    patch(router, method, (navigate, url, ...more) => {
      // The router handles Back and Forward by calling itself, so that call does not come from the app.
      const isMove = (globalThis as { event?: Event }).event?.type === 'popstate'
      const shown = [more[0], url].find((one) => typeof one === 'string') ?? ''
      const call = isMove ? undefined : safely(() => calls.callNow(shown))
      const own = call && { call, replace: method === 'replace' }
      waiting = own
      const result = navigate(url, ...more)
      const forget = () => {
        if (waiting === own) waiting = undefined
      }
      // A new promise, so that the app still gets `unhandledrejection` if it ignores a failure.
      return result instanceof Promise ? result.finally(forget) : result
    })

  function noteRedirect(info: RouteInfo): RouteInfo {
    const status = info?.props?.pageProps?.__N_REDIRECT_STATUS
    if (status !== undefined || info?.type === 'redirect-internal') redirector = { kind: 'server', status }
    return info
  }

  const onComplete = () => navigations.endInPlace(navigations.asked)
  const listeners = {
    routeChangeStart: onStart,
    hashChangeStart: onStart,
    routeChangeError: onError,
    // A navigation to the present address changes nothing in the address bar.
    routeChangeComplete: onComplete,
    hashChangeComplete: onComplete,
  }
  return [
    watchCall('push'),
    watchCall('replace'),
    patch(router, 'getRouteInfo', (get, ...args) => get(...args).then(noteRedirect)),
    ...Object.entries(listeners).map(([event, listener]) => {
      const hear = (given: never) => safely(() => listener(given))
      router.events.on(event, hear)
      return () => router.events.off(event, hear)
    }),
  ]
}
