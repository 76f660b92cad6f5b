import type { Hop } from '../causes/issuer.ts'
import { pathOf } from '../causes/navigation.ts'
import type { Finder } from './finding.ts'

/**
 * A navigation is a loop if it returns to its earlier addresses this many times. A sign-in may normally pass one
 * address twice.
 */
const RETURNS = 6

/**
 * A call that changes only the query or the fragment is not a redirect: it stores state in the URL, and may do so
 * often.
 */
const isRedirect = ({ url, issuer }: Hop, before: Hop | undefined) =>
  issuer.kind !== 'call' || !before || url === before.url || pathOf(url) !== pathOf(before.url)

export const redirectLoop: Finder = (log) => {
  const navigation = log.at(-1)!
  const hops = navigation.hops.filter((hop, at) => isRedirect(hop, navigation.hops[at - 1]))
  const returns = hops.filter((hop, at) => hops.slice(0, at).some(({ url }) => pathOf(url) === pathOf(hop.url)))
  const wasStopped = navigation.commands.at(-1)!.code === 'limit' && returns.length > 0
  if (returns.length < RETURNS && !wasStopped) return undefined
  const turn = hops.slice(
    hops.findIndex(({ url }) => pathOf(url) === pathOf(returns[0]!.url)),
    hops.indexOf(returns[0]!) + 1,
  )
  const paths = turn.map(({ url }) => pathOf(url))
  const issuers = turn.slice(1).map(({ issuer }) => issuer)
  return {
    kind: 'redirect-loop',
    message: `The app redirects in a circle: ${paths.join(' → ')}.`,
    advice:
      paths.length > 2
        ? 'Have these redirects decide by the same state, so that one of them lets the user stay.'
        : 'Leave the destination out of the check that redirects to it.',
    origin: issuers.find(({ location }) => location) ?? issuers[0]!,
    navigations: [navigation],
    subject: [...new Set(paths)].sort().join(' '),
  }
}
