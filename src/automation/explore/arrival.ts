import type { Status, Survey } from '../../bridge/wire.ts'
import type { StepResult } from '../../recording/replay.ts'
import { decodeSegment, pathIn } from '../../sources/shared/patterns.ts'
import type { Target } from './route-map.ts'

export const LOADS_DOCUMENT =
  'Opening it loads a new document. If it is a part of the app, check it with its own --url.'

/** Where the app has come to rest after it was sent to a target. */
export interface Arrival {
  /** The URL that was asked for, if the target has any. */
  url: string | undefined
  result: StepResult
  status: Status
  survey: Survey
}

const bare = (url: string) => decodeSegment(pathIn(url)).replace(/\/+$/, '').toLowerCase()

/** Why the target's screen is not what the page shows. Undefined if it is. */
export function whyNotShown(target: Target, { url, result, status, survey }: Arrival): string | undefined {
  if (result.status !== 'applied') return result.reason ?? `A guard is waiting for the user at ${result.path}.`
  const isThere = target.route ? status.path.split('/').includes(target.name) : bare(status.url) === bare(url ?? '')
  return isThere ? survey.obstacle : `The app went to ${status.url || status.path} instead.`
}
