import { pathOf } from '../causes/navigation.ts'
import type { Finder } from './finding.ts'

/** An app may navigate to such an address on purpose, to show its "not found" page. */
const NOT_FOUND_PAGE = /\b(404|not-?_?found)\b/i

export const noMatch: Finder = (log) => {
  const navigation = log.at(-1)!
  const hop = navigation.commands
    .at(-1)!
    .hops.find(
      ({ url, isUnmatched, issuer: { kind } }) =>
        isUnmatched && !NOT_FOUND_PAGE.test(url) && !/^(browser|tool|unknown)$/.test(kind),
    )
  if (!hop) return undefined
  return {
    kind: 'no-match',
    message: `The app leads to ${hop.url}, which no route matches.`,
    advice: 'Correct the address, or declare a route for it.',
    origin: hop.issuer,
    navigations: [navigation],
    subject: pathOf(hop.url),
  }
}
