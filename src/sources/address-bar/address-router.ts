import { pause } from '../../bridge/clock.ts'
import { reject } from '../../core/commands/rejection.ts'
import { inferPattern } from '../shared/infer-pattern.ts'
import { ROOT, toRouteName } from '../shared/node-tree.ts'
import { appUrlOf, usesHashRoutes } from '../shared/page-links.ts'
import { decodeSegment } from '../shared/patterns.ts'
import { browserNavigation } from '../../agent/page/traversals.ts'
import { toMatch, type Match } from '../url-routers/matches.ts'
import type { Link } from '../url-routers/navigations.ts'
import type { UrlRouter } from '../url-routers/url-router.ts'
import { clickMadeUpLink, clickWithinDocument, linkTo } from './click-link.ts'
import { followAddress } from './follow-address.ts'
import { PageViews } from './page-views.ts'

const PATIENCE = 4_000
/** How many milliseconds the app has to react to a history entry that Navscope wrote. */
const REACTION = 1_500

const INCOMPLETE =
  'No known router was found, so only the routes that links lead to are known, and their patterns are inferred.'
const LOADS_DOCUMENTS =
  'This site loads a new document for each link. Navscope follows the screens of a single-page app, so it has nothing to follow or judge here.'

/** The name of a route that is known only by its pattern. */
export function nameOfPattern(pattern: string): string {
  const name = toRouteName(pattern) || 'index'
  return name === ROOT ? `${name}.route` : name
}

function matchAt(url: string): Match {
  const { pattern, params } = inferPattern(url)
  const plain = Object.entries(params).map(([key, text]) => [key, decodeSegment(text)] as const)
  return toMatch({ name: nameOfPattern(pattern), kind: 'screen', pattern }, pattern, Object.fromEntries(plain))
}

/** Hashes the set of parent and child element types on the page. Longer lists and different text give the same hash. */
function pageShape(): string {
  const sortOf = (element: Element | null) => `${element?.localName}.${element?.classList[0] ?? ''}`
  const parts = [...document.querySelectorAll('body :not(a, a *)')].map(
    (one) => `${sortOf(one.parentElement)}>${sortOf(one)}`,
  )
  const bytes = new TextEncoder().encode([...new Set(parts)].sort().join())
  return bytes.reduce((hash, byte) => (Math.imul(hash, 31) + byte) | 0, 0).toString(36)
}

/** Whether a link of the same site led to this document. */
function cameByLink(): boolean {
  const { navigationType, from } = browserNavigation()?.activation ?? {}
  return navigationType === 'push' && !!from && document.referrer !== ''
}

/**
 * Follows any single-page app through its address bar and links. `whyNot` says why the app's router is not followed.
 */
export function addressRouter(whyNot?: string): UrlRouter {
  const views = new PageViews()
  let isHashed = usesHashRoutes()
  let loadsDocuments = cameByLink()

  function urlOf(address: URL | Location): string | undefined {
    isHashed ||= /^#!?\//.test(location.hash)
    // An app with hash routes treats an empty hash as its first route, whatever path the page is served from.
    return isHashed && !address.hash && address.pathname === location.pathname ? '/' : appUrlOf(address)
  }

  /**
   * Navigates when there is no link to click: writes the history entry and fires `popstate`, as the browser does on
   * Back. Every router listens for that event.
   */
  function imitateTraversal({ url, replace }: Link): void {
    const before = location.href
    const { changes } = views
    history[replace ? 'replaceState' : 'pushState'](history.state, '', url)
    dispatchEvent(new PopStateEvent('popstate', { state: history.state }))
    unheard = { changes, href: location.href }
    void pause(REACTION).then(() => {
      if (isUnheard()) history.replaceState(history.state, '', before)
    })
  }

  /**
   * The URL that `imitateTraversal` wrote last, and the number of DOM changes at that moment. While both stay the same,
   * the app has ignored the `popstate` event.
   */
  let unheard: { changes: number; href: string } | undefined
  const isUnheard = () => unheard?.changes === views.changes && unheard.href === location.href

  const { calls: _unseen, ...follower } = followAddress({
    urlOf,
    patience: PATIENCE,
    isShown: (since) => !isUnheard() && views.hasSettled(since),
    open(link) {
      const own = linkTo(link.url, undefined)
      if (own && !clickWithinDocument(own)) {
        loadsDocuments = true
        reject('impossible', 'its link loads a new document.')
      }
      if (own) return
      const href = isHashed ? `${location.hash.startsWith('#!') ? '#!' : '#'}${link.url}` : link.url
      if (!views.withoutNoticing(() => clickMadeUpLink(href))) imitateTraversal(link)
    },
  })

  const { entries } = follower
  const hasMoved = () => entries.list().urls.length > 1
  return {
    ...follower,
    name: 'Address bar',
    views,
    base: undefined,
    isGuessing: true,
    shape: pageShape,
    incomplete: () => INCOMPLETE,
    notice: () => (loadsDocuments && !hasMoved() ? LOADS_DOCUMENTS : whyNot),
    declared: () => [],
    matched: () => [[matchAt(entries.at(0)!.url)]],
  }
}
