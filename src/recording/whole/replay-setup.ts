import * as v from 'valibot'
import { isWhole, commandIn, tracesOf, type Recording, type Step } from '../format.ts'
import { redactedKeys, withSecrets, type Secrets } from '../secrets/placeholders.ts'
import { standInValues } from '../secrets/stand-ins.ts'
import { isAction } from './actions.ts'
import { settingFields, replayAnswerSchema, arrivalTimes, traceFields, type ServerAnswer } from './parts.ts'

export const NETWORKS = ['recorded', 'live'] as const
export type Network = (typeof NETWORKS)[number]

/** What a page needs before its first script, to replay a whole recording. It has no `answers` if the network is live. */
export const replaySetupSchema = v.object({
  ...settingFields,
  seed: traceFields.seed,
  loadTime: traceFields.loadTime,
  /** When the first step was taken. An answer that came later waits for it. */
  firstStepTime: v.optional(v.number()),
  /** For the live server: when each of the recorded answers and messages had come. */
  answerTimes: v.optional(v.array(v.number())),
  answers: v.optional(v.array(replayAnswerSchema)),
})
export type ReplaySetup = v.InferOutput<typeof replaySetupSchema>

/** How a recording is to be replayed. */
export interface ReplayPlan {
  /** Undefined for a recording of navigation alone. */
  replaySetup: ReplaySetup | undefined
  /** Those that were given, and with recorded answers a stand-in for each of the rest. */
  secrets: Secrets
  /** The keys of the secrets that a replay on the live server needs and lacks. */
  missing: string[]
}

/** What a replay gives the app of a step. The rest is only compared with what the app does. */
const sentBy = (step: Step) =>
  isAction(step) ? [step.text, step.keys, step.options, tracesOf(step).prompts] : commandIn(step)

/** The app may send the real secret again, as it does a key that is built into its bundle. */
function withStandInsNamed(answer: ServerAnswer, standIns: Secrets) {
  const sent = [answer.url, answer.requestBody, answer.messages?.filter(({ isSent }) => isSent)]
  const values = redactedKeys(sent).flatMap((key) => standIns[key] || [])
  return values.length > 0 ? { ...answer, standIns: values } : answer
}

/** A whole recording goes to the live server only if `network` says so. One of navigation alone always does. */
export function planReplay(recording: Recording, given: Secrets, network: Network = 'recorded'): ReplayPlan {
  const { url, date, viewport, device, timeZone, locale, storage, seed, loadTime, tree, state } = recording.start ?? {}
  const missingOf = (start: unknown) =>
    redactedKeys([start, recording.steps.map(sentBy)]).filter((key) => !Object.hasOwn(given, key))
  if (!isWhole(recording)) return { replaySetup: undefined, secrets: given, missing: missingOf([tree, state]) }
  const setting = { url, viewport, device, timeZone, locale, storage }
  // A real server's tokens would be out of date on a clock of another day, and it has seen the recording's random ids before.
  if (network === 'live')
    return {
      replaySetup: { ...withSecrets(setting, given), answerTimes: recording.answers.flatMap(arrivalTimes) },
      secrets: given,
      missing: missingOf(url),
    }
  const firstStepTime = recording.steps[0]?.time
  const standIns = standInValues(withSecrets(recording.standIns ?? {}, standInValues(recording.standIns)))
  const secrets = { ...standIns, ...given }
  const answers = recording.answers.map((answer) => withStandInsNamed(answer, secrets))
  return {
    replaySetup: withSecrets({ ...setting, date, seed, loadTime, firstStepTime, answers }, secrets),
    secrets,
    missing: [],
  }
}

/** Throws if a replay on the live server would send a placeholder in the place of a secret. `how` says how to give one. */
export function requireSecrets({ missing }: Pick<ReplayPlan, 'missing'>, how: string): void {
  if (missing.length === 0) return
  throw new Error(
    `A replay on the live server needs these redacted values: ${missing.join(', ')}. ${how} Nothing was replayed.`,
  )
}
