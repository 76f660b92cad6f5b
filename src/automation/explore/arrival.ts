import type { Status, Survey } from '../../bridge/wire.ts'
import type { StepResult } from '../../recording/replay-target.ts'
import { decodeSegment, pathIn } from '../../sources/shared/patterns.ts'
import type { RouteTarget } from './route-map.ts'

export const LOADS_DOCUMENT =
  'Opening it loads a new document. If it is a part of the app, check it with its own --url.'

/** Where the app has settled after it was sent to a target. */
export interface Arrival {
  /** The URL that was asked for, if the target has any. */
  url: string | undefined
  result: StepResult
  status: Status
  survey: Survey
}

const bare = (url: string) => decodeSegment(pathIn(url)).replace(/\/+$/, '').toLowerCase()

/** Words that are typical of a URL to which a guard redirects a refused user. */
const TURNED_AWAY =
  /\b((log|sign)-?_?(in|on|up)|auth\w*|sso|oauth2?|forbidden|unauthori[sz]ed|denied|not-?found|error|40[134])\b/i

/**
 * Whether a route has redirected by design, and not because a guard refused access. A guard redirects to a sign-in
 * page, puts the return URL in the query, or falls back to the first screen.
 */
export function isPlainRedirect(
  { pattern = '' }: RouteTarget,
  { url, result, status, survey }: Arrival,
  startUrl: string,
): boolean {
  if (url === undefined || result.status === 'rejected' || result.status === 'queued' || survey.obstacle !== undefined)
    return false
  const [from, to] = [bare(url), bare(status.url)]
  const namesWayBack = from !== '' && decodeSegment(status.url.replace(/^[^?]*/, '')).includes(from)
  const isInside = to.startsWith(`${from}/`) || pattern.endsWith('*')
  const isTurnedAway =
    TURNED_AWAY.test(isInside ? to.slice(pattern.endsWith('*') ? 0 : from.length) : to) && !TURNED_AWAY.test(from)
  return (
    from !== to && !namesWayBack && !isTurnedAway && (isInside || (to !== bare(startUrl) && !from.startsWith(`${to}/`)))
  )
}

/**
 * Explains why the page does not show the target's screen, or returns undefined if it does. `shown` may name more
 * routes than the active path does, as when a slot stays open beside the screen.
 */
export function whyNotShown(
  target: RouteTarget,
  { url, result, status, survey }: Arrival,
  shown: readonly string[] = status.path.split('/'),
): string | undefined {
  if (result.status !== 'applied') return result.reason ?? `A guard is waiting for the user at ${result.path}.`
  const isThere = target.route ? shown.includes(target.name) : bare(status.url) === bare(url ?? '')
  return isThere ? survey.obstacle : `The app went to ${status.url || status.path} instead.`
}
