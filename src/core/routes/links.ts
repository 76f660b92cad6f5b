import type { Address } from '../commands/command.ts'
import { activeChain, inputOf, type NavigationNode } from '../tree/tree.ts'
import { isReplayable } from '../values/values.ts'
import { checkParams, NO_PARAMS, paramToText, typeParams } from './params.ts'
import { entryOf, type RouteEntry, type RouteTable } from './route-table.ts'
import { escapeText, formatPath, matchPath, unescapeText } from './url-pattern.ts'

/**
 * Matches a path on the same site. Browsers read `//host` and `/\host` as another site, and ignore control characters,
 * so the pattern refuses all of these.
 */
const LOCAL = /^\/(?![/\\])\P{Cc}*$/u

/**
 * Parses one `key=value` pair of a query. A malformed pair is left out: it has often been added by an email tool, and
 * should not stop the route from matching.
 */
function readPair(pair: string): [key: string, value: string][] {
  try {
    return [/^([^=]*)=?(.*)/s.exec(pair.replaceAll('+', ' '))!.slice(1).map(unescapeText) as [string, string]]
  } catch {
    return []
  }
}

/**
 * Returns the destination of a URL such as `/products/42?tab=reviews`. Returns undefined if no route matches the URL,
 * or if the URL is malformed.
 */
export function matchUrl(table: RouteTable, url: string): Address | undefined {
  if (!LOCAL.test(url)) return undefined
  const [, path, query = ''] = /^([^?#]*)(?:\?([^#]*))?/.exec(url)!
  const parts = path!.split('/').filter(Boolean)
  const pairs = query.split('&').filter(Boolean).flatMap(readPair)
  const inQuery = Object.fromEntries(pairs)
  try {
    for (const inAnyCase of [false, true]) {
      for (const [form, entry] of table.linked) {
        const inPath = matchPath(form, parts, inAnyCase)
        const params =
          inPath &&
          (typeParams(entry, { ...inQuery, ...inPath }, form.pathKeys, pairs) ??
            typeParams(entry, inPath, form.pathKeys))
        if (params) return { route: entry.name, params }
      }
    }
  } catch (thrown) {
    if (!(thrown instanceof URIError)) throw thrown
  }
  return undefined
}

function formatUrl(table: RouteTable, entry: RouteEntry, input: Address['params'] = NO_PARAMS): string | undefined {
  const { pattern } = entry
  if (!pattern) return undefined
  const textOf = (key: string) => paramToText(input[key] ?? checkParams(entry, input)[key])
  if (pattern.isFallback) return LOCAL.test(textOf('url')) ? textOf('url') : undefined
  const isGiven = (key: string) => input[key] !== undefined || pattern.pathKeys.includes(key)
  const fitting = pattern.forms.find(({ pathKeys }) => pathKeys.every(isGiven))!
  // In `/:year?/:month?`, a month alone would be read as the year, so it goes in the query.
  const form = pattern.forms.find(({ rank }) => rank === fitting.rank) === fitting ? fitting : pattern
  const query = Object.entries(input)
    .filter(([key, value]) => value !== undefined && !form.pathKeys.includes(key) && isReplayable(value))
    .map(([key, value]) => `${escapeText(key)}=${escapeText(paramToText(value))}`)
    .join('&')
  const spell = (disguised: boolean) => formatPath(form, textOf, disguised) + (query && `?${query}`)
  const url = spell(false)
  // A product whose id is "new" must not get the URL of the route at /products/new.
  const taken = form.pathKeys.length > 0 && (matchUrl(table, url)?.route ?? entry.name) !== entry.name
  return taken ? spell(true) : url
}

/** The URL of a destination, or undefined if its route has no `path`. Rejects an unknown route and wrong params. */
export function urlOfAddress(table: RouteTable, { route, params }: Address): string | undefined {
  const entry = entryOf(table, route)
  checkParams(entry, params)
  return formatUrl(table, entry, params)
}

/** Returns the nodes that `node` covers, or in a split the columns before `node`, from the back to the front. */
function coveredBy(node: NavigationNode, parent: NavigationNode | undefined): readonly NavigationNode[] {
  if (!parent || parent.kind === 'screen' || node.opened === 'tab') return []
  if (parent.modal === node) return [{ ...parent, modal: undefined }]
  return parent.children.slice(0, parent.children.indexOf(node))
}

/**
 * Returns the URL of the last node of `chain`. A node whose route has no `path` uses the URL of the screen that it was
 * pushed on, or else the URL of its parent.
 */
export function urlOfChain(table: RouteTable, chain: readonly NavigationNode[]): string {
  for (let level = chain.length - 1; level >= 0; level--) {
    const node = chain[level]!
    const own = formatUrl(table, entryOf(table, node.route), inputOf(node))
    if (own) return own
    for (const covered of coveredBy(node, chain[level - 1]).toReversed()) {
      const url = urlOfChain(table, activeChain(covered))
      if (url) return url
    }
  }
  return ''
}

/** Returns the prefix of the app's URLs when the app is served under `base`, normalized as a browser would write it. */
export function prefixOf(base = '/'): string {
  return new URL(base, 'http://host').pathname.replace(/\/+$/, '')
}
