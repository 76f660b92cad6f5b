import * as v from 'valibot'
import { commandIn, tracesOf, type Recording, type Step } from '../format.ts'
import { redactedKeys, withSecrets, type Secrets } from '../secrets/placeholders.ts'
import { standInValues } from '../secrets/stand-ins.ts'
import { isAction } from './actions.ts'
import { serverAnswerSchema, settingFields } from './parts.ts'

export const NETWORKS = ['recorded', 'live'] as const
export type Network = (typeof NETWORKS)[number]

/** What a page needs before its first script, to replay a whole recording. It has no `answers` if the network is live. */
export const stagingSchema = v.object({ ...settingFields, answers: v.optional(v.array(serverAnswerSchema)) })
export type Staging = v.InferOutput<typeof stagingSchema>

/** How a recording is to be replayed. */
export interface ReplayPlan {
  /** Undefined for a recording of navigation alone. */
  staging: Staging | undefined
  /** Those that were given, and with recorded answers a stand-in for each of the rest. */
  secrets: Secrets
  /** The keys of the secrets that a replay on the live server needs and lacks. */
  missing: string[]
}

/** What a replay gives the app of a step. The rest is only compared with what the app does. */
const sentBy = (step: Step) => (isAction(step) ? [step.text, step.options, tracesOf(step).prompts] : commandIn(step))

/** A whole recording goes to the live server only if `network` says so. One of navigation alone always does. */
export function planReplay(recording: Recording, given: Secrets, network: Network = 'recorded'): ReplayPlan {
  const { url, date, viewport, timeZone, locale, storage, tree, state } = recording.start ?? {}
  const isRecorded = recording.version === 2 && network === 'recorded'
  const standIns = isRecorded ? withSecrets(recording.standIns, standInValues(recording.standIns)) : {}
  const secrets = { ...standInValues(standIns), ...given }
  const sent = [recording.version === 1 ? [tree, state] : url, recording.steps.map(sentBy)]
  const missing = redactedKeys(sent).filter((key) => !Object.hasOwn(secrets, key))
  if (recording.version === 1) return { staging: undefined, secrets, missing }
  // A real server's tokens would be out of date on a clock of another day.
  const offline = isRecorded && { date, answers: recording.answers ?? [] }
  const staging = withSecrets({ url, viewport, timeZone, locale, storage, ...offline }, secrets)
  return { staging, secrets, missing: isRecorded ? [] : missing }
}

/** Throws if a replay on the live server would send a placeholder in the place of a secret. `how` says how to give one. */
export function requireSecrets({ missing }: ReplayPlan, how: string): void {
  if (missing.length === 0) return
  throw new Error(
    `A replay on the live server needs these redacted values: ${missing.join(', ')}. ${how} Nothing was replayed.`,
  )
}
