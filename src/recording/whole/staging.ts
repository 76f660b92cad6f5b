import * as v from 'valibot'
import type { Recording } from '../format.ts'
import { PLACEHOLDER, redactedKeys, withSecrets } from '../secrets.ts'
import { serverAnswerSchema, settingFields, type ServerAnswer, type StoredData } from './parts.ts'
import { changeJsonText, isJsonText } from './secrets/json-text.ts'
import { standInValues } from './secrets/stand-ins.ts'

export const NETWORKS = ['recorded', 'live'] as const
export type Network = (typeof NETWORKS)[number]
type Secrets = Readonly<Record<string, string>>

/** What a page needs before its first script, to replay a whole recording. It has no `answers` if the network is live. */
export const stagingSchema = v.object({ ...settingFields, answers: v.optional(v.array(serverAnswerSchema)) })
export type Staging = v.InferOutput<typeof stagingSchema>

export const defaultNetwork = ({ answers }: Recording): Network => (answers?.length ? 'recorded' : 'live')

/** A body or a stored value with its secrets put back, escaped as their place demands. */
function fill(text: string, secrets: Secrets): string {
  if (!text.includes('[redacted:')) return text
  if (isJsonText(text)) return changeJsonText(text, (value) => fill(value, secrets))
  const isEscaped = /^[^\s"]*[=%][^\s"]*$/.test(text)
  return text.replace(PLACEHOLDER, (whole, key: string) =>
    !Object.hasOwn(secrets, key) ? whole : isEscaped ? encodeURIComponent(secrets[key]!) : secrets[key]!,
  )
}

function fillAll<Value>(value: Value, secrets: Secrets): Value {
  return JSON.parse(fill(JSON.stringify(value), secrets)) as Value
}

/** A real server would refuse what has no secret in it. */
function withoutRedacted({ databases, ...areas }: StoredData): StoredData {
  const isWhole = (item: unknown) => redactedKeys(item).length === 0
  const kept = Object.entries(areas).map(([area, items]) => [
    area,
    Object.fromEntries(Object.entries(items ?? {}).filter(isWhole)),
  ])
  return { ...(Object.fromEntries(kept) as StoredData), databases: databases?.filter(isWhole) }
}

/** How a recording is to be replayed. */
export interface ReplayPlan {
  /** Undefined for a recording of navigation alone. */
  staging: Staging | undefined
  /** Those that were given, and with recorded answers a stand-in for each of the rest. */
  secrets: Secrets
  /** The keys of the secrets that the replay needs and lacks. */
  missing: string[]
}

export function planReplay(recording: Recording, given: Secrets, network = defaultNetwork(recording)): ReplayPlan {
  const lacking = (value: unknown, secrets: Secrets) =>
    redactedKeys(value).filter((key) => !Object.hasOwn(secrets, key))
  if (recording.version === 1) return { staging: undefined, secrets: given, missing: lacking(recording, given) }
  const isRecorded = network === 'recorded'
  // A session in which no server was asked anything has none that could refuse a stand-in or a date.
  const needsNoServer = isRecorded || (recording.answers?.length === 0 && !recording.steps.some(({ loads }) => loads))
  const standIns = fillAll(recording.standIns ?? {}, standInValues(recording.standIns))
  const secrets = needsNoServer ? { ...standInValues(standIns), ...given } : given
  const { url, date, viewport, timeZone, locale, storage = {} } = recording.start ?? {}
  const setting = { url: url && withSecrets(url, secrets), viewport, timeZone, locale }
  const answers = (recording.answers ?? []).map((answer): ServerAnswer => fillAll(answer, secrets))
  const stored = fillAll(storage, secrets)
  return {
    // A real server's tokens would be out of date on a clock of another day.
    staging: needsNoServer
      ? { ...setting, date, storage: stored, ...(isRecorded && { answers }) }
      : { ...setting, storage: withoutRedacted(stored) },
    secrets,
    missing: lacking([url, recording.steps.map(({ text }) => text)], secrets),
  }
}
