import type { Address } from '../commands/command.ts'
import { activeChain, inputOf, type NavigationNode } from '../tree/tree.ts'
import { isReplayable } from '../values/values.ts'
import { checkParams, NO_PARAMS, paramToText, typeParams } from './params.ts'
import { entryOf, type RouteEntry, type RouteTable } from './route-table.ts'
import { escapeText, formatPath, matchPath, unescapeText } from './url-pattern.ts'

/** A path on the same site. Browsers read `//host` and `/\host` as another site, and ignore control characters. */
const LOCAL = /^\/(?![/\\])\P{Cc}*$/u

/** A malformed pair is left out. It is often one that a mailer added, and no reason to lose the route. */
function readPair(pair: string): [key: string, value: string][] {
  try {
    return [/^([^=]*)=?(.*)/s.exec(pair.replaceAll('+', ' '))!.slice(1).map(unescapeText) as [string, string]]
  } catch {
    return []
  }
}

/** The destination of a URL such as `/products/42?tab=reviews`, or undefined if no route has it or it is malformed. */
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

/** What lies under `node`, or in the columns before it, from the back to the front. */
function coveredBy(node: NavigationNode, parent: NavigationNode | undefined): readonly NavigationNode[] {
  if (!parent || parent.kind === 'screen' || node.opened === 'tab') return []
  if (parent.modal === node) return [{ ...parent, modal: undefined }]
  return parent.children.slice(0, parent.children.indexOf(node))
}

/** The URL of the node on top. One with no `path` has that of the screen it was pushed on, or else of its parent. */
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

/** What stands before the app's own URLs when it is served under `base`, spelled as a browser spells it. */
export function prefixOf(base = '/'): string {
  return new URL(base, 'http://host').pathname.replace(/\/+$/, '')
}
