import { matchUrl, prefixOf, urlOfAddress } from '../../core/routes/links.ts'
import type { RouteTable } from '../../core/routes/route-table.ts'
import { idIn } from './fragment.ts'

/** The second argument of `syncHistory`. */
export interface HistoryOptions {
  /** The path that the app is served under, such as `/shop`. The default is the navigator's `links.base`, or `/`. */
  readonly base?: string
  /** Keeps the app's URL after a `#`, for a host that serves only one page. `base` is then not used. */
  readonly hash?: boolean
}

/** Translates between the app's URLs and the address bar's `href`s. Here an `href` is the path, query and fragment. */
export interface AddressBar {
  /** Identifies the app in storage. Two apps on one origin have different names. */
  readonly name: string
  readonly isHash: boolean
  /** The id that the in-page fragment of `href` names, or the empty string. */
  fragmentIn(href: string): string
  hrefOf(url: string): string
  /** The app's URL in `href`, as it is spelled there. Undefined outside the base path. */
  urlIn(href: string): string | undefined
  /**
   * Like `urlIn`, but written as the navigator would write it: with no trailing slash, and no query key that the route
   * does not declare.
   */
  meaningOf(href: string): string | undefined
}

/** The address bar's `href` now. */
export function here(): string {
  return location.href.replace(/^[^/]*\/\/[^/]*/, '')
}

export function withoutFragment(href: string): string {
  return href.split('#')[0]!
}

export function createAddressBar(table: RouteTable, { base = '/', hash }: HistoryOptions): AddressBar {
  if (!hash && !/^\/(?![/\\])[^?#]*$/.test(base)) {
    throw new TypeError(`Cannot sync history: the base must be a path like "/shop", not "${base}".`)
  }
  const prefix = hash ? '' : prefixOf(base)

  function urlIn(href: string): string | undefined {
    const rest = hash
      ? (href.split('#')[1] ?? '')
      : href.startsWith(prefix) && withoutFragment(href.slice(prefix.length))
    return rest !== false && /^([/?]|$)/.test(rest) ? rest.replace(/^\/*/, '/') : undefined
  }

  function meaningOf(href: string): string | undefined {
    const url = urlIn(href)
    const address = url && matchUrl(table, url)
    return address ? urlOfAddress(table, address) : url
  }

  return {
    name: hash ? `${location.pathname}#` : prefix,
    isHash: !!hash,
    // A bare `#/…` would be resolved against the page's `<base>`.
    hrefOf: (url) => (hash ? `${withoutFragment(here())}#` : prefix) + url,
    fragmentIn: (href) => idIn(href.split('#')[hash ? 2 : 1]),
    urlIn,
    meaningOf,
  }
}
