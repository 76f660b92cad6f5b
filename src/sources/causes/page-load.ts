import * as v from 'valibot'
import { listen } from '../../agent/page/listen.ts'
import { tabSlot } from '../../agent/page/tab-storage.ts'
import { browserNavigation, pageLoad, STANDS_FOR_LOAD } from '../../agent/page/traversals.ts'
import { isFrame, wholePage } from '../../agent/whole-page.ts'
import { hashOf } from '../../bridge/fingerprint.ts'
import { trailSchema, type Trail, type WireHop, type WireIssuer } from '../../bridge/trail.ts'
import { isVueRouterStarting } from '../address-bar/vue-instances.ts'
import { barePath, issuerAt, issuerNow } from './issuer-now.ts'
import type { LoopGuard } from './loop-guard.ts'

const MAX_EARLY_HOPS = 20
/** A note older than this many milliseconds is ignored: it was left for a page that never loaded. */
const NOTE_LIFE = 60_000

/**
 * The note in which a page tells the next page why it was left. `scripts` has the hashes of the script URLs, from which
 * the next page knows whether it is the same app.
 */
const noteSchema = v.object({ trail: trailSchema, scripts: v.array(v.number()) })
const slot = tabSlot('departure')

/** The part of `PageCauses` that `PageLoad` needs. */
interface Causes {
  stamp(): Pick<Trail, 'startedAt' | 'presses' | 'isTyping'>
  readonly click: Event | undefined
  takeRedirect(): WireIssuer | undefined
  readonly loops: LoopGuard
}

/** Converts a browser address to the app's URL. Returns undefined for an address outside the app. */
export type UrlOf = (address: URL) => string | undefined

const scriptHashes = () =>
  [...document.scripts].flatMap(({ src }) => (src.startsWith(location.origin) ? hashOf(src.replace(/\?.*/s, '')) : []))

/** Removes the origin from an address. The redactor recognises a token in a path only in this form. */
const inOrigin = (href: string) => href.slice(location.origin.length)

const queryOf = (url: string) => new URLSearchParams(/\?[^#]*/.exec(url)?.[0]).toString()

function browsersOwn(): WireIssuer {
  const { navigationType, from, entry } = browserNavigation()?.activation ?? {}
  if (navigationType !== 'traverse')
    return { kind: 'browser', name: pageLoad()?.type === 'reload' ? 'reload' : 'page load' }
  return { kind: 'browser', name: from && entry ? (entry.index < from.index ? 'Back' : 'Forward') : 'Back or Forward' }
}

/**
 * Collects the hops of the page load, from the navigation that left the previous page to the redirects that happened
 * before a router was found.
 */
export class PageLoad {
  /** The navigation that a router has begun and not ended. If the page is left now, the router chose to leave it. */
  unfinished: Trail | undefined
  /** Whether the app is known to change screens without loading a new document. */
  isSinglePage = false
  readonly #causes: Causes
  readonly #note: v.InferOutput<typeof noteSchema> | undefined
  readonly #early: WireHop[] = []
  #isEarly = true
  #departure: Trail | undefined

  constructor(causes: Causes) {
    this.#causes = causes
    const note = typeof document === 'undefined' || isFrame() ? undefined : v.safeParse(noteSchema, slot.take())
    const isRecent = note?.success && performance.timeOrigin - note.output.trail.startedAt < NOTE_LIFE
    if (isRecent && browserNavigation()?.activation?.from) this.#note = note.output
  }

  /** How many key and pointer presses the previous page had counted. */
  get presses(): number {
    return this.#note?.trail.presses ?? 0
  }

  /** Ends the load. Later changes of the address are not counted as its hops. */
  end(): void {
    this.#isEarly = false
  }

  watch(): () => void {
    const stopNavigation = listen(browserNavigation(), { navigate: (event) => this.#onNavigate(event) })
    const stopWindow = listen(window, { pagehide: () => this.#leave() })
    return () => [stopNavigation, stopWindow].forEach((stop) => stop())
  }

  /** Returns the trail of the page load, for a router that is now at `url`. */
  trail(url: string, urlOf: UrlOf): Trail {
    const note = this.#note?.trail
    const { activation, currentEntry } = browserNavigation() ?? {}
    const own = (address: string) => (address ? (urlOf(new URL(address, location.href)) ?? address) : '')
    const hops: WireHop[] = []
    for (const hop of [...this.#asked(), ...this.#early]) {
      // A starting router may rewrite the same address in another spelling. That is not a redirect.
      const [last, next] = [hops.at(-1), own(hop.url)]
      if (last?.url && barePath(last.url) === barePath(next) && queryOf(last.url) === queryOf(next)) last.url = next
      else hops.push({ ...hop, url: next })
    }
    const isThere = (other: string) => barePath(other) === barePath(url)
    // The router's URL is not the browser's if its history is in memory, or if it has not read the address yet.
    if (!isThere(own(location.href))) hops.splice(0, Infinity, { url, issuer: hops[0]!.issuer })
    else if (!isThere(hops.at(-1)!.url)) {
      const hasBrowsed = activation?.entry.key !== currentEntry?.key
      hops.splice(hasBrowsed ? 0 : hops.length, Infinity, { url, issuer: { kind: 'unknown' } })
    }
    const isSameApp = !!this.#note && scriptHashes().some((hash) => this.#note!.scripts.includes(hash))
    return {
      by: 'history',
      startedAt: performance.timeOrigin,
      presses: 0,
      ...note,
      hops,
      move: 'load',
      bypassesRouter: (note?.bypassesRouter && isSameApp) || undefined,
    }
  }

  /** Returns the hops for the requested address and, if a server redirected the browser, for the final address. */
  #asked(): WireHop[] {
    const { name = location.href, redirectCount = 0, responseStatus } = pageLoad() ?? {}
    const isUnmatched = responseStatus === 404 || undefined
    const loaded = name.startsWith(location.origin) ? inOrigin(name) : ''
    const asked = this.#note?.trail.hops ?? [{ url: '', issuer: browsersOwn() }]
    if (redirectCount > 0) return [...asked, { url: loaded, isUnmatched, issuer: { kind: 'server' } }]
    return asked.with(-1, { ...asked.at(-1)!, url: loaded, isUnmatched })
  }

  #onNavigate(event: NavigateEvent): void {
    const { destination, navigationType: type, sourceElement, downloadRequest, formData } = event
    if (type === 'traverse' || !destination.url.startsWith(`${location.origin}/`)) return
    const url = inOrigin(destination.url)
    if (destination.sameDocument) {
      if (destination.url === location.href || !this.#isEarly) return
      if (this.#causes.loops.wouldHang(url)) event.preventDefault()
      if (this.#early.length >= MAX_EARLY_HOPS) return
      const path = url.replace(/^.*#!?(?=\/)/, '')
      const issuer = this.#causes.takeRedirect() ?? (isVueRouterStarting() ? { kind: 'guard' } : issuerNow(path, false))
      return void this.#early.push({ url, issuer })
    }
    if (downloadRequest !== null) return
    const isLast = (hop: WireHop) => barePath(url).endsWith(barePath(hop.url))
    if (type !== 'reload' && this.unfinished && isLast(this.unfinished.hops.at(-1)!)) {
      this.#departure = this.unfinished
      return
    }
    const { click } = this.#causes
    const isUsers = !!(sourceElement ?? click)
    const caller = sourceElement ? issuerAt(sourceElement) : issuerNow(url, isUsers, click)
    const name = event.info === STANDS_FOR_LOAD ? 'page load' : 'reload'
    const issuer: WireIssuer = type === 'reload' ? { kind: 'browser', name, calls: caller.calls } : caller
    this.#departure = {
      ...this.#causes.stamp(),
      by: isUsers ? 'user' : type === 'reload' ? 'history' : 'app',
      hops: [{ url, issuer }],
      pushes: type === 'push',
      bypassesRouter: type !== 'reload' && !formData && this.isSinglePage,
    }
  }

  #leave(): void {
    const trail = this.#departure
    const redactor = wholePage()?.redactor
    this.#departure = undefined
    if (trail && redactor) slot.leave(redactor.part({ trail, scripts: scriptHashes() }))
  }
}
