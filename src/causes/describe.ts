/* Describes causes in words, for both the panel and the terminal. Code is put between backticks. */
import type { Hop, Issuer, CodePlace } from './issuer.ts'
import type { Navigation } from './navigation.ts'
import type { TracedTrail } from './tracer.ts'

/** A longer chain is a redirect loop, and its first hops are enough to explain it. */
export const MAX_SHOWN_HOPS = 8

const code = (text: string) => `\`${text}\``

export const describeLocation = ({ location }: CodePlace) =>
  location && `${location.file.split('/').at(-1)}:${location.line}`

/** Names an issuer, without its source line and without the click. */
export function nameIssuer({ kind, name, element, route, status, location }: Issuer): string {
  const ofRoute = route ? ` of "${route}"` : ''
  if (kind === 'browser') return /^(Back|Forward)/.test(name ?? '') ? `the browser's ${name}` : (name ?? 'the browser')
  if (kind === 'tool') return name === 'panel' ? 'the panel' : 'the replay'
  if (kind === 'server') return `the server${route ? `, for "${route}"` : ''}${status ? `, status ${status}` : ''}`
  if (kind === 'unknown') return 'an unknown cause'
  if (kind === 'route') return `the redirect of the route ${route}`
  if (name) return element ? `${code(`<${element}>`)} in ${code(name)}` : code(name)
  if (element) return code(`<${element}>`)
  if (kind === 'link' && route) return `a link in the route "${route}"`
  if (kind === 'link' || kind === 'call' || kind === 'component')
    return location ? `a ${kind}` : `a ${kind} whose source is not known`
  return `${route ? 'the' : kind === 'action' ? 'an' : 'a'} ${kind}${ofRoute}`
}

export const describeIssuer = (issuer: Issuer) =>
  [nameIssuer(issuer), describeLocation(issuer)].filter(Boolean).join(', ')

export const describeClick = ({ label }: Issuer) => label && `click "${label}"`

/** Describes the issuer at the start of a chain: `click "Orders" (<Link> in Nav, nav.tsx:12)`. */
function describeStart(issuer: Issuer): string {
  const click = describeClick(issuer)
  return click ? `${click} (${describeIssuer(issuer)})` : describeIssuer(issuer)
}

export const shownUrl = ({ url }: Pick<Hop, 'url'>) => url || 'an address that is not known'

const STOPS = { blocked: 'Blocked by', overtaken: 'Overtaken by', failed: 'Failed in' }

export const nameStop = ({ how }: NonNullable<TracedTrail['stoppedBy']>) => STOPS[how]

/** A navigation on one line. */
export function describeNavigation({ hops, commands }: Navigation): string {
  const [first, ...redirects] = hops.slice(0, MAX_SHOWN_HOPS)
  const chain = [
    describeStart(first!.issuer),
    shownUrl(first!),
    ...redirects.map((hop) => `${shownUrl(hop)} (${describeIssuer(hop.issuer)})`),
    ...(hops.length > MAX_SHOWN_HOPS ? [`${hops.length - MAX_SHOWN_HOPS} more`] : []),
  ].join(' → ')
  const { stoppedBy } = commands.at(-1)!
  return stoppedBy ? `${chain}. ${nameStop(stoppedBy)} ${describeStart(stoppedBy.issuer)}` : chain
}

/** For plain-text output, where backticks would be distracting. */
export const withoutBackticks = (text: string) => text.replaceAll('`', '')
