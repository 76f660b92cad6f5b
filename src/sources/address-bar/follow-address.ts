import { safely } from '../../agent/page/safely.ts'
import { now, pause } from '../../bridge/clock.ts'
import type { WireHop, WireIssuer } from '../../bridge/trail.ts'
import type { Cause } from '../../core/commands/events.ts'
import { Rejection } from '../../core/commands/rejection.ts'
import { browserNavigation } from '../../agent/page/traversals.ts'
import { barePath, issuerNow } from '../causes/issuer-now.ts'
import { watchPage } from '../shared/watch-page.ts'
import { Entries, type RouterEntry } from '../url-routers/entries.ts'
import type { LoadFailure, Link, Navigations } from '../url-routers/navigations.ts'
import type { UrlRouter } from '../url-routers/url-router.ts'
import { UserIntent } from './user-intent.ts'

/** A router that does not report its navigations, so that they must be read from the address bar. */
export interface Followed {
  /** Converts a browser address to the app's URL. Returns undefined for an address outside the app. */
  urlOf(address: URL | Location): string | undefined
  /** Makes the app start navigating to `link`. To stop waiting for the app, call `giveUp` or throw a `Rejection`. */
  open(link: Link, giveUp: (why: string) => void): void
  /** Whether the page shows the content for the current address. `since` is the time at which the address changed. */
  isShown(since: number): boolean
  failures?(): LoadFailure[]
  /** The issuer to report if the app writes another address than was requested. Defaults to the code that writes it. */
  redirector?(): WireIssuer
  /** How many milliseconds the app gets to change the address. */
  readonly patience: number
  /**
   * Whether the router rewrites the history entry when it finishes a navigation to the current URL. Other routers
   * rewrite the entry when they leave it.
   */
  readonly rewritesOnArrival?: boolean
}

const POLL = 8
const MAX_ANNOUNCED = 20

type Follower = Pick<
  UrlRouter,
  'entries' | 'isShown' | 'browserIndex' | 'payload' | 'open' | 'go' | 'attach' | 'isOnlyObserved'
>

/** A call to the router, with its cause and its issuer. */
export interface Call {
  cause: Cause
  issuer: WireIssuer
}

/** Receives a router's calls before the address changes, for routers whose calls can be observed. */
export interface CallListener {
  /** Describes who is calling the router for `url` at this moment. Returns undefined if the caller is a client. */
  callNow(url: string): Call | undefined
  sawCall(link: Link, call: Call): void
  /** Reports that the most recently requested navigation was redirected to `url`. */
  sawRedirect(url: string, issuer: WireIssuer): void
  /** Returns that navigation's current destination, or undefined once the address has changed. */
  destination(): string | undefined
}

/**
 * Implements the parts of `UrlRouter` that need only the address bar. Uses Navigation API events, and patches nothing.
 */
export function followAddress(followed: Followed): Follower & { calls: CallListener } {
  const browser = browserNavigation()
  if (!browser) throw new Error('This page has no Navigation API, so its address bar cannot be followed.')
  const here = (): RouterEntry => ({
    url: followed.urlOf(location) ?? location.pathname + location.search,
    key: browser.currentEntry!.key,
  })
  const entries = new Entries(0, here())
  const intent = new UserIntent((address) => followed.urlOf(address))
  let changedAt = -Infinity
  let navigations: Navigations
  let isOn = false
  /** The hops that lead to the next address change, when they belong to no requested navigation. */
  let announced: WireHop[] = []
  /** What is changing the address at this moment. */
  let writer: WireIssuer = { kind: 'unknown' }

  const land = () => navigations.land({ failures: followed.failures?.() })

  async function landOnceShown(): Promise<void> {
    const since = now()
    changedAt = since
    const isWaiting = () => isOn && changedAt === since && navigations.isLoading
    do await pause(POLL)
    while (isWaiting() && !safely(() => followed.isShown(since)))
    if (isWaiting()) safely(land)
  }

  /** Ends the previous navigation first: it did reach its history entry, even if the page has not shown it yet. */
  function begin(url: string, move?: number, issuer?: WireIssuer): void {
    land()
    navigations.begin(url, move, issuer)
  }

  function onTraversal(delta: number): void {
    // When a guard refuses a history move, the router moves the browser back. The guard is then the issuer.
    const guard = announced.splice(0)[0]?.issuer
    const issuer = guard ?? navigations.reporter.trails.page.issuerOfMove(delta)
    if (intent.claim()) navigations.credit(delta, { by: 'user' }, issuer)
    // The history move has overtaken any navigation that the app had requested.
    else if (navigations.asked?.move === undefined && navigations.asked?.cause.by !== 'replay')
      navigations.refuse(navigations.asked, new Rejection('stale', 'the browser moved first.'), {
        how: 'overtaken',
        issuer,
      })
    begin(here().url, delta, issuer)
    entries.put(entries.index + delta, here())
  }

  /**
   * Attributes an address change to the user's last input. If the router did not report a call, the router is assumed
   * to be following the last clicked link.
   */
  function creditInput(url: string, replace: boolean, issuer: WireIssuer): void {
    const input = intent.claim()
    if (!input) return
    const link = input.link && issuer.kind === 'call' ? { ...input.link, calls: issuer.calls } : issuer
    navigations.credit({ url: input.url ?? url, replace }, { by: 'user' }, link)
  }

  /** Handles a pushed or replaced entry. Returns false if the app only stored data, such as a scroll position. */
  function onWrite(replace: boolean): boolean {
    const place = here()
    const isSame = replace && place.url === entries.at(0)!.url
    if (isSame && !(followed.rewritesOnArrival && navigations.asked)) return false
    const hops = announced.splice(0)
    if (!navigations.asked && !(replace && navigations.isLoading))
      creditInput(place.url, replace, hops[0]?.issuer ?? writer)
    const asked = navigations.asked?.trail.hops
    if (!asked && hops.length === 0) hops.push({ url: place.url, issuer: writer })
    if (asked) begin(asked[0]!.url)
    else if (!replace || !navigations.isLoading) begin(hops[0]!.url, undefined, hops.shift()!.issuer)
    for (const { url, issuer } of asked ? [] : hops) navigations.redirect(url, issuer)
    const last = (asked ?? hops).at(-1)
    if (last && barePath(last.url) === barePath(place.url)) last.url = place.url
    else if (last) navigations.redirect(place.url, followed.redirector?.() ?? writer)
    if (replace) entries.put(entries.index, place)
    else entries.push(place)
    return true
  }

  function onNavigate(event: NavigateEvent): void {
    const { destination, navigationType } = event
    // This is the last moment at which the old screen is still fully mounted.
    navigations.reporter.look()
    const isTold = navigations.asked || announced.length > 0
    const { page } = navigations.reporter.trails
    const isNote = navigationType === 'replace' && destination.url === location.href
    if (navigationType === 'traverse' || !destination.sameDocument || isNote) return
    if (page.loops.wouldHang(destination.url)) return event.preventDefault()
    const url = followed.urlOf(new URL(destination.url))
    writer = isTold && followed.redirector ? { kind: 'unknown' } : issuerNow(url, true, page.click)
  }

  function giveUpLater(asked: Navigations['asked']): (why: string) => void {
    // Use a weak reference. Otherwise the timer would keep alive the state that the app passed for the history entry.
    const held = new WeakRef(asked!)
    const giveUp = (why: string) => navigations.refuse(held.deref(), new Rejection('impossible', why))
    void pause(followed.patience).then(() => giveUp(`the app had not gone there after ${followed.patience / 1000} s.`))
    return giveUp
  }

  const calls: CallListener = {
    callNow(url) {
      if (!isOn || navigations.isOwnCall) return undefined
      const isInEvent = navigations.reporter.causeNow().by === 'user'
      return { cause: { by: intent.claim() ? 'user' : 'app' }, issuer: issuerNow(url, isInEvent) }
    },
    sawCall(link, { cause, issuer }) {
      announced = []
      // This call may be a redirect or a separate command. Which one is known only when the address changes.
      if (link.replace && cause.by === 'app' && navigations.isLoading && !navigations.asked)
        return void announced.push({ url: link.url, issuer })
      land()
      navigations.credit(link, cause, issuer)
      giveUpLater(navigations.asked)
    },
    sawRedirect(url, issuer) {
      if (navigations.asked) navigations.redirect(url, issuer, navigations.asked)
      else announced = [...announced.slice(-MAX_ANNOUNCED), { url, issuer }]
    },
    destination: () => (navigations.asked?.trail.hops ?? announced).at(-1)?.url,
  }

  function onChange({ navigationType: type, from }: NavigationCurrentEntryChangeEvent): void {
    if (type === 'traverse') onTraversal(browser!.currentEntry!.index - from.index)
    else if ((type !== 'push' && type !== 'replace') || !onWrite(type === 'replace')) return
    void landOnceShown()
  }

  function open(link: Link): void {
    announced = []
    if (link.url !== here().url) return followed.open(link, giveUpLater(navigations.asked))
    begin(link.url)
    land()
  }

  function attach(given: Navigations): (() => void)[] {
    navigations = given
    isOn = true
    const ended = new AbortController()
    const { signal } = ended
    browser!.addEventListener('currententrychange', (event) => safely(() => onChange(event)), { signal })
    browser!.addEventListener('navigate', (event) => safely(() => onNavigate(event)), { signal })
    intent.listen(signal)
    if (!followed.isShown(changedAt)) {
      navigations.begin(here().url, 0)
      void landOnceShown()
    }
    return [
      () => {
        isOn = false
      },
      () => ended.abort(),
      watchPage(() => navigations.refresh()),
    ]
  }

  return {
    calls,
    isOnlyObserved: true,
    entries,
    // Until the navigation lands, the nodes still describe the previous history entry.
    isShown: () => !navigations?.isLoading,
    browserIndex: () => entries.index,
    payload: () => undefined,
    open,
    go: (delta) => history.go(delta),
    attach,
  }
}
