import type { Site, Trail, WireHop, WireIssuer, WireRemount } from '../bridge/trail.ts'
import { Redactor } from '../recording/secrets/redactor.ts'
import type { Traced } from '../source-maps/scripts.ts'
import { AppScripts, type ScriptReader } from './app-scripts.ts'
import type { Hop, Issuer } from './issuer.ts'
import { isOfLeftScreen } from './left-screen.ts'
import type { ServerRedirect } from './server-redirects.ts'
import { callerByName, callerIn, placeAt, traceFrames } from './trace-stack.ts'
import { firstOwnSite, traceSite } from './trace-sites.ts'

/** A layout that a navigation tore down and mounted again. */
export interface Remount {
  layout: string
  /**
   * The app's own element around the layout that has a `key`. If there is no such element, the place where the layout
   * is rendered, or else where it is declared.
   */
  origin: Issuer
  isKeyed: boolean
  isRouteLayout: boolean
  isByParam?: boolean | undefined
  hasOutlet: boolean
  hasNavigation: boolean
  hasOwnState: boolean
}

/** A trail whose evidence has been traced to the app's own code. */
export interface TracedTrail extends Omit<Trail, 'hops' | 'stoppedBy' | 'left' | 'remounts'> {
  hops: Hop[]
  stoppedBy?: (Omit<NonNullable<Trail['stoppedBy']>, 'issuer'> & { issuer: Issuer }) | undefined
  /** Whether the command was issued by the code of a screen that the user had left. */
  isOfLeftScreen: boolean
  remounts: Remount[]
}

const REMEMBERED_ISSUERS = 2_000
const LONGEST_LABEL = 60
/**
 * In development, React gives the page the call stack of a server component's error, with URLs that begin like this.
 */
const SERVER_FRAME = 'about://React/Server/'

/** The kind that an issuer gets if its call stack contains a line of the app's own code. */
const KIND_WITH_LINE: Partial<Record<Issuer['kind'], Issuer['kind']>> = {
  link: 'call',
  component: 'call',
  unknown: 'call',
  browser: 'call',
}

const pathOf = (url: string) =>
  decodeURI(url.replace(/^https?:\/\/[^/]*|[?#].*/gs, '').replace(/%(?![\da-f]{2})/gi, '%25')).replace(/\/$/, '')
const shorten = (label: string | undefined) =>
  label && label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label

/** Traces the page's evidence about its navigations to lines of the app's own code. */
export class Tracer {
  readonly #scripts: AppScripts
  readonly #redirects: () => readonly ServerRedirect[]
  readonly #issuers = new Map<string, Promise<Issuer>>()
  /** The call stack of the last navigation that the app did not start by itself, if a call made that navigation. */
  #leaver: string | undefined
  /** The address that the previous trail asked for. */
  #lastUrl: string | undefined

  constructor(reader: ScriptReader, redirects: () => readonly ServerRedirect[] = () => []) {
    this.#scripts = new AppScripts(reader)
    this.#redirects = redirects
  }

  /** Traces one trail. Call this for a page's trails in order. */
  async trail({ hops, stoppedBy, left = [], remounts = [], ...rest }: Trail): Promise<TracedTrail> {
    const { calls } = hops[0]!.issuer
    // The first effects of a tree that was suspended have the same call stack as StrictMode's second, but a new
    // address.
    const isRepeatedEffect = (rest.isRepeatedEffect && hops[0]!.url === this.#lastUrl) || undefined
    this.#lastUrl = hops[0]!.url
    const isLate = left.length > 0 && (await this.#isOfLeftScreen(calls, left))
    if (rest.by !== 'app') this.#leaver = calls
    return {
      ...rest,
      isRepeatedEffect,
      hops: await this.hops(hops),
      stoppedBy: stoppedBy && { ...stoppedBy, issuer: await this.issuer(stoppedBy.issuer) },
      isOfLeftScreen: isLate || !!rest.isFromCovered,
      remounts: (await Promise.all(remounts.map((remount) => this.#remount(remount)))).flat(),
    }
  }

  async hops(given: readonly WireHop[]): Promise<Hop[]> {
    const hops = await Promise.all(given.map(async (hop) => ({ ...hop, issuer: await this.issuer(hop.issuer) })))
    for (const [index, hop] of hops.entries()) {
      const before = hops[index - 1]
      if (!before || hop.issuer.kind !== 'server') continue
      const seen = this.#redirects().findLast(
        ({ from, to }) => pathOf(to).endsWith(pathOf(hop.url)) && pathOf(from).endsWith(pathOf(before.url)),
      )
      before.url ||= seen ? new Redactor().address(pathOf(seen.from) || '/') : ''
      hop.issuer = { route: before.route, ...hop.issuer, status: hop.issuer.status ?? seen?.status }
    }
    return hops
  }

  issuer(given: WireIssuer): Promise<Issuer> {
    const key = JSON.stringify(given)
    if (this.#issuers.size >= REMEMBERED_ISSUERS) this.#issuers.clear()
    if (!this.#issuers.has(key)) this.#issuers.set(key, this.#trace(given))
    return this.#issuers.get(key)!
  }

  async #trace({ calls, sites, label, ...rest }: WireIssuer): Promise<Issuer> {
    const issuer: Issuer = { ...rest, label: shorten(label) }
    const frames = await traceFrames(this.#scripts, calls)
    const found = callerIn(frames)
    if (found) {
      const { caller, wrapper } = found
      if (issuer.kind === 'server' && calls!.includes(SERVER_FRAME)) return { ...issuer, ...placeAt(caller) }
      // A route loader that runs in the page, or Next.js's `redirect()` in a client component, is not a server
      // redirect.
      const kind =
        issuer.kind === 'server' ? (issuer.route ? 'loader' : 'call') : (KIND_WITH_LINE[issuer.kind] ?? issuer.kind)
      const { name, location } = placeAt(caller)
      // A loader that is written inside a table of routes would otherwise have the name of the table.
      const isInTable = !!issuer.route && !name?.includes('.') && !caller.text?.isInFunction(caller.location.line - 1)
      const via = wrapper && placeAt(wrapper)
      return { ...issuer, kind, status: undefined, name: isInTable ? undefined : name, location, via }
    }
    if (issuer.kind === 'browser' || issuer.kind === 'tool') return { ...issuer, label: undefined }
    const isMapped = (frame: Traced) => frame.location.mapped
    const name =
      issuer.kind === 'link' || issuer.kind === 'component' || frames.some(isMapped) ? undefined : callerByName(calls)
    const place = name ? { name } : await firstOwnSite(this.#scripts, sites)
    return { ...issuer, ...place, kind: issuer.kind === 'call' && !place && !label ? 'unknown' : issuer.kind }
  }

  async #isOfLeftScreen(calls: string | undefined, left: readonly number[]): Promise<boolean> {
    const frames = await traceFrames(this.#scripts, calls)
    const leaver = callerIn(await traceFrames(this.#scripts, this.#leaver))?.caller
    return isOfLeftScreen(this.#scripts, frames, left, leaver)
  }

  /** Returns an empty list if the layout belongs to a library. */
  async #remount({ layout, owners, keyed, stateful, ...facts }: WireRemount): Promise<Remount[]> {
    const ownPlace = async (site: Site | undefined) => {
      const place = site && (await traceSite(this.#scripts, site))
      return typeof place === 'object' ? place : undefined
    }
    const declared = await ownPlace(layout)
    if (!declared) return []
    const hasOwnState = (await Promise.all(stateful.map(ownPlace))).some(Boolean)
    const key = (await Promise.all(keyed.map(ownPlace))).find(Boolean)
    // The remount is intended: the app's `key` asks for a new layout for each value of the param.
    if (key && facts.isByParam) return []
    return [
      {
        ...facts,
        isKeyed: !!key,
        layout: declared.name ?? 'A layout',
        origin: { kind: 'component', ...(key ?? (await ownPlace(owners[0])) ?? declared) },
        hasOwnState,
      },
    ]
  }
}
