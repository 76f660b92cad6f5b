import type { Finder } from './finding.ts'

/** An app reloads on purpose when the user signs in or out, to clear its memory. */
const CHANGE_OF_USER = /(sign|log)[ _-]?(in|out|off)/i

/**
 * Finds a link or a call that caused a full page load of one of the app's own routes. An address that the server
 * redirected belongs to the server, and is not reported.
 */
export const fullLoad: Finder = (log) => {
  const navigation = log.at(-1)!
  const { bypassesRouter, hops } = navigation.commands.at(-1)!
  const [asked, next] = hops
  if (!bypassesRouter || asked!.isUnmatched || next?.issuer.kind === 'server') return undefined
  const { kind, label, name } = asked!.issuer
  if (kind === 'call' && CHANGE_OF_USER.test([asked!.url, label, name].join())) return undefined
  return {
    kind: 'full-load',
    message: `Going to ${asked!.url} loaded the whole page again, and all that the app had in memory was lost.`,
    advice:
      kind === 'link'
        ? "Use the router's link component in the place of a plain `<a>`."
        : 'Navigate with the router, and not through `location`.',
    origin: asked!.issuer,
    navigations: [navigation],
  }
}
