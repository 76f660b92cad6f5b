import { safely } from '../../agent/safely.ts'
import { now, pause } from '../../bridge/clock.ts'
import { Rejection } from '../../core/rejection.ts'
import { browserNavigation } from '../../agent/traversals.ts'
import { watchPage } from '../shared/watch-page.ts'
import { Entries, type Place } from '../url/entries.ts'
import type { Failure, Navigations } from '../url/navigations.ts'
import type { Link, UrlRouter } from '../url/url-router.ts'
import { UserIntent } from './user-intent.ts'

/** A router that tells nobody what it does, so that its navigations are read off the address bar. */
export interface Followed {
  /** The app's own URL for an address. Undefined for one outside the app. */
  urlOf(address: URL | Location): string | undefined
  /** Has the app set out. `giveUp` ends the wait for it, and so does a `Rejection` that this throws. */
  open(link: Link, giveUp: (why: string) => void): void
  /** Whether the page shows the address that the browser has had since the time `since`. */
  isShown(since: number): boolean
  failures?(): Failure[]
  /** How many milliseconds the app gets to change the address. */
  readonly patience: number
  /** Whether it writes the entry again on arriving where it was. Other routers do that as they leave. */
  readonly rewritesOnArrival?: boolean
}

const POLL = 8

type Follower = Pick<
  UrlRouter,
  'entries' | 'isShown' | 'browserIndex' | 'payload' | 'open' | 'go' | 'attach' | 'isOnlyObserved'
>

/** The parts of a URL router that follow from the address bar. It listens to the Navigation API, and wraps nothing. */
export function followAddress(followed: Followed): Follower {
  const browser = browserNavigation()
  if (!browser) throw new Error('This page has no Navigation API, so its address bar cannot be followed.')
  const here = (): Place => ({
    url: followed.urlOf(location) ?? location.pathname + location.search,
    key: browser.currentEntry!.key,
  })
  const entries = new Entries(0, here())
  const intent = new UserIntent((address) => followed.urlOf(address))
  let changedAt = -Infinity
  let navigations: Navigations
  let isOn = false
  /** What a client last asked for. */
  let opening: { asked: Navigations['asked']; url: string } | undefined

  const land = () => navigations.land({ failures: followed.failures?.() })

  async function landOnceShown(): Promise<void> {
    const since = (changedAt = now())
    const isWaiting = () => isOn && changedAt === since && navigations.isLoading
    do await pause(POLL)
    while (isWaiting() && !safely(() => followed.isShown(since)))
    if (isWaiting()) safely(land)
  }

  /** A navigation that the page has not shown yet did reach its entry, so it ends before the next begins. */
  function begin(url: string, move?: number): void {
    land()
    navigations.begin(url, move)
  }

  function onTraversal(delta: number): void {
    if (intent.claim()) navigations.credit(delta)
    begin(here().url, delta)
    entries.put(entries.index + delta, here())
  }

  /** Where a client or a clicked link meant to go, which a guard may have turned into another URL. */
  function meantUrl(url: string, replace: boolean): string {
    const { asked } = navigations
    if (asked) return opening?.asked === asked ? opening.url : url
    const claimed = intent.claim()
    if (claimed) navigations.credit({ url: claimed.url ?? url, replace })
    return claimed?.url ?? url
  }

  /** False if the app has only noted something in its entry, such as how far it has scrolled. */
  function onWrite(replace: boolean): boolean {
    const place = here()
    const isSame = replace && place.url === entries.at(0)!.url
    if (isSame && !(followed.rewritesOnArrival && navigations.asked)) return false
    if (replace && navigations.isLoading && !navigations.asked) navigations.redirect()
    else {
      const meant = meantUrl(place.url, replace)
      begin(meant)
      if (meant !== place.url) navigations.redirect()
    }
    if (replace) entries.put(entries.index, place)
    else entries.push(place)
    return true
  }

  function onChange({ navigationType: type, from }: NavigationCurrentEntryChangeEvent): void {
    if (type === 'traverse') onTraversal(browser!.currentEntry!.index - from.index)
    else if ((type !== 'push' && type !== 'replace') || !onWrite(type === 'replace')) return
    void landOnceShown()
  }

  function open(link: Link): void {
    const { asked } = navigations
    opening = { asked, url: link.url }
    if (link.url === here().url) return (begin(link.url), land())
    const giveUp = (why: string) => navigations.refuse(asked, new Rejection('impossible', why))
    followed.open(link, giveUp)
    void pause(followed.patience).then(() => giveUp(`the app had not gone there after ${followed.patience / 1000} s.`))
  }

  function attach(given: Navigations): (() => void)[] {
    navigations = given
    isOn = true
    const ended = new AbortController()
    const { signal } = ended
    browser!.addEventListener('currententrychange', (event) => safely(() => onChange(event)), { signal })
    // The last moment at which the old screen is whole.
    browser!.addEventListener('navigate', () => safely(() => navigations.reporter.look()), { signal })
    intent.listen(signal)
    if (!followed.isShown(changedAt)) {
      navigations.begin(here().url, 0)
      void landOnceShown()
    }
    return [() => (isOn = false), () => ended.abort(), watchPage(() => navigations.refresh())]
  }

  return {
    isOnlyObserved: true,
    entries,
    // Until it lands, the nodes are those of the entry before.
    isShown: () => !navigations?.isLoading,
    browserIndex: () => entries.index,
    payload: () => undefined,
    open,
    go: (delta) => history.go(delta),
    attach,
  }
}
