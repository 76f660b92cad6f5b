import type { Risk } from '../../bridge/wire.ts'
import { prefixOf, withoutBase } from '../url-routers/entries.ts'
import { riskIn } from './risk.ts'

/** A link on the page that stays in the app. */
export interface PageLink {
  element: HTMLAnchorElement
  /** The link's URL inside the app, without the base path. */
  url: string
  /** The risky action that the link's label names, such as signing out. */
  risk: Risk | undefined
}

const HASH_ROUTE = /^#!?(?=\/)/
const FILE = /\.(pdf|zip|gz|csv|xlsx?|docx?|txt|json|xml|rss|ics|png|jpe?g|gif|svg|webp|avif|mp[34]|webm|dmg|exe|apk)$/i
/** The most words in a label that names an action. A longer label is a title, such as "How to delete a branch". */
const LONGEST_COMMAND = 4

type Address = Pick<URL, 'origin' | 'pathname' | 'search' | 'hash'>

const isHashRoute = ({ pathname, hash }: Address) => pathname === location.pathname && HASH_ROUTE.test(hash)

/** Converts a browser address to the app's URL, without the base path. Returns undefined if it is outside the app. */
export function appUrlOf(address: Address, base?: string): string | undefined {
  if (address.origin !== location.origin) return undefined
  if (isHashRoute(address)) return withoutBase(address.hash.replace(HASH_ROUTE, ''), base)
  const url = address.pathname + address.search + address.hash
  const inside = withoutBase(url, base)
  return prefixOf(base) && inside === url ? undefined : inside
}

/** Whether the app keeps its URLs after a `#`. */
export function usesHashRoutes(): boolean {
  return isHashRoute(location) || [...anchorsIn(document)].some(isHashRoute)
}

function* anchorsIn(scope: Document | ShadowRoot): Generator<HTMLAnchorElement> {
  for (const element of scope.querySelectorAll('*')) {
    if (element instanceof HTMLAnchorElement && element.href) yield element
    if (element.shadowRoot) yield* anchorsIn(element.shadowRoot)
  }
}

/** Whether clicking the link only opens its URL in this tab. */
function isPlain(link: HTMLAnchorElement): boolean {
  const sendsRequest = link.matches('[data-method], [data-turbo-method], [hx-post], [hx-delete]')
  const leaves = link.hasAttribute('download') || !['', '_self'].includes(link.target) || FILE.test(link.pathname)
  const isJump = link.getAttribute('href')!.startsWith('#') && !isHashRoute(link)
  return !sendsRequest && !leaves && !isJump
}

function riskOf(link: HTMLAnchorElement): Risk | undefined {
  const label = (link.ariaLabel || link.textContent?.trim() || link.title).trim()
  return label.split(/\s+/).length <= LONGEST_COMMAND ? riskIn(label) : undefined
}

/**
 * Returns the app's links in document order, including links in closed menus. Do not store the results: each link keeps
 * its element alive.
 */
export function pageLinks(base?: string): PageLink[] {
  if (typeof document === 'undefined') return []
  const plain = [...anchorsIn(document)].filter(isPlain)
  const isHashed = isHashRoute(location)
  return plain.flatMap((element) => {
    const url = isHashed && !isHashRoute(element) ? undefined : appUrlOf(element, base)
    return url === undefined || url.startsWith('//') ? [] : { element, url, risk: riskOf(element) }
  })
}
