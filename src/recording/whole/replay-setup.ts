import * as v from 'valibot'
import { isWhole, commandIn, tracesOf, type Recording, type Step } from '../format.ts'
import { redactedKeys, withSecrets, type Secrets } from '../secrets/placeholders.ts'
import { standInValues } from '../secrets/stand-ins.ts'
import { isAction } from './actions.ts'
import { settingFields, replayAnswerSchema, arrivalTimes, traceFields, type ServerAnswer } from './parts.ts'

export const NETWORKS = ['recorded', 'live'] as const
export type Network = (typeof NETWORKS)[number]

/**
 * What a page needs before its first script, to replay a whole recording. It has no `answers` if the network is live.
 */
export const replaySetupSchema = v.object({
  ...settingFields,
  seed: traceFields.seed,
  loadTime: traceFields.loadTime,
  /** The time of the first step. An answer that arrived later is held back until that step. */
  firstStepTime: v.optional(v.number()),
  /** For a replay on the live server: when each recorded answer and message arrived. */
  answerTimes: v.optional(v.array(v.number())),
  answers: v.optional(v.array(replayAnswerSchema)),
})
export type ReplaySetup = v.InferOutput<typeof replaySetupSchema>

/** How a recording is to be replayed. */
export interface ReplayPlan {
  /** Undefined for a navigation-only recording. */
  replaySetup: ReplaySetup | undefined
  /** The given secrets. In a replay from recorded answers, every other secret has a stand-in here. */
  secrets: Secrets
  /** The keys of the secrets that a replay on the live server needs and lacks. */
  missing: string[]
}

/**
 * Returns the fields of a step that a replay sends to the app. Other fields are only compared with what the app does.
 */
const sentBy = (step: Step) =>
  isAction(step) ? [step.text, step.keys, step.options, tracesOf(step).prompts] : commandIn(step)

/**
 * Lists the stand-ins in an answer's request, so that they match any value. The app may send the real secret again, for
 * example an API key that is built into its bundle.
 */
function withStandInsNamed(answer: ServerAnswer, standIns: Secrets) {
  const sent = [answer.url, answer.requestBody, answer.messages?.filter(({ isSent }) => isSent)]
  const values = redactedKeys(sent).flatMap((key) => standIns[key] || [])
  return values.length > 0 ? { ...answer, standIns: values } : answer
}

/** A whole recording uses the live server only if `network` is `live`. A navigation-only recording always uses it. */
export function planReplay(recording: Recording, given: Secrets, network: Network = 'recorded'): ReplayPlan {
  const { url, date, viewport, device, timeZone, locale, storage, seed, loadTime, tree, state } = recording.start ?? {}
  const missingOf = (start: unknown) =>
    redactedKeys([start, recording.steps.map(sentBy)]).filter((key) => !Object.hasOwn(given, key))
  if (!isWhole(recording)) return { replaySetup: undefined, secrets: given, missing: missingOf([tree, state]) }
  const setting = { url, viewport, device, timeZone, locale, storage }
  // A live replay uses neither the recorded date nor the seed: the server's tokens would be invalid on another date,
  // and the server has already seen the recording's random ids.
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

/**
 * Throws if a replay on the live server would send a placeholder instead of a secret. `how` tells the user how to
 * provide a secret.
 */
export function requireSecrets({ missing }: Pick<ReplayPlan, 'missing'>, how: string): void {
  if (missing.length === 0) return
  throw new Error(
    `A replay on the live server needs these redacted values: ${missing.join(', ')}. ${how} Nothing was replayed.`,
  )
}
