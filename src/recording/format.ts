import * as v from 'valibot'
import type { Json } from '../core/values/codec.ts'
import { pictureNodeSchema } from './pictures/format.ts'
import { serverAnswerSchema, settingFields, standInsSchema, traceFields, type ServerAnswer } from './whole/parts.ts'

/**
 * Encoded values are checked when they are decoded, and a command's fields by whoever runs it. The input is `unknown`
 * because Valibot's types recurse without end on `Json`, for an app that checks its libraries' declarations.
 */
export const jsonSchema: v.GenericSchema<unknown, Json> = v.custom<Json>((value) => value !== undefined)

/** What a guard that asked the user was told. `answer` is true, false or a redirect. */
const answerSchema = v.object({ guard: v.picklist(['enter', 'leave']), route: v.string(), answer: jsonSchema })

/** What a step may say besides its command. All of it is optional. */
const stepDetails = {
  /** The path of the node that issued it. Never an id, so that steps can be removed. */
  at: v.optional(v.string()),
  /** Where several nodes have that path, how many of them were in front of the issuer. */
  behind: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0))),
  cause: v.optional(v.picklist(['user', 'history', 'app', 'panel', 'replay'])),
  /** Milliseconds since the recording began. */
  time: v.optional(v.number()),
  /** The active path after it. */
  expect: v.optional(v.string()),
  /** Absent for a command that was applied. Rejected commands change nothing and are not recorded. */
  status: v.optional(v.picklist(['applied', 'blocked'])),
  answers: v.optional(v.array(answerSchema)),
  /** Page errors that came after this step and before the next. */
  errors: v.optional(v.array(v.string())),
  errorTime: traceFields.errorTime,
  gaps: traceFields.gaps,
  note: v.optional(v.string()),
}

export const STEP_DETAILS = Object.keys(stepDetails)

/** Every field that a command can have. The reader drops any other. */
export const COMMAND_FIELDS = (
  'type route params url name payload result value count index as which column reselect repeat top select force ' +
  'replace stack tabs pushed tree keepHiddenTabs commands ' +
  'shown transition animated fragment anchor'
).split(' ')

/**
 * A command with its fields encoded, or one of the browser's own steps: `browserBack` and `browserForward` (with an
 * optional `count`), `reload`, and `browserLoad` for another address of the app loaded in the same tab. Those record
 * the `url` and the `tree` that they led to, for a replay that has no such history entry, or no browser.
 */
export const stepSchema = v.objectWithRest({ type: v.string(), ...stepDetails }, v.unknown())

export const BROWSER_STEP_TYPES = ['browserBack', 'browserForward', 'browserLoad', 'reload'] as const

/** Where a recording begins. Without one, a replay begins where the app does. */
export const startSchema = v.object({
  /** A saved tree. */
  tree: v.optional(jsonSchema),
  /** The app's own state, encoded. */
  state: v.optional(jsonSchema),
  /** How many older steps were folded into this start to bound the recording's size. */
  folded: v.optional(v.number()),
  /** Page errors that came before the first step. */
  errors: v.optional(v.array(v.string())),
  gaps: traceFields.gaps,
})

/** What a step of a whole recording, and its start, may say besides. `ledTo` are the commands that it caused. */
export const tracesSchema = v.object({ ...traceFields, ledTo: v.optional(v.array(stepSchema)) })

export const wholeStartSchema = v.object({
  ...startSchema.entries,
  ...settingFields,
  ...tracesSchema.entries,
  /** Where and in what it was recorded. These are only for a reader, as a replay may run anywhere. */
  origin: v.optional(v.string()),
  browser: v.optional(v.string()),
})

/** A recording in memory. Only `read.ts` and `write.ts` know of the versions that a file may have. */
export const recordingSchema = v.object({
  start: v.optional(wholeStartSchema),
  standIns: v.optional(standInsSchema),
  steps: v.array(stepSchema),
  /** Undefined for a recording of navigation alone, which has nothing to replay from but the live server. */
  answers: v.optional(v.array(serverAnswerSchema)),
  /** What the pictures are made of, each part at the index that is its number. */
  pictureParts: v.optional(v.array(pictureNodeSchema)),
})

export type Answer = v.InferOutput<typeof answerSchema>
export type Step = v.InferOutput<typeof stepSchema>
export type Start = v.InferOutput<typeof wholeStartSchema>
export type Traces = v.InferOutput<typeof tracesSchema>
export type Recording = v.InferOutput<typeof recordingSchema>

/** A command as JSON: its type, and its fields encoded. */
export type EncodedCommand = { type: string } & Record<string, unknown>

export function isBrowserStep({ type }: Step): boolean {
  return (BROWSER_STEP_TYPES as readonly string[]).includes(type)
}

export function isPageLoad({ type }: Step): boolean {
  return type === 'reload' || type === 'browserLoad'
}

/** Whether it has all that a page needs to replay with no backend, and not navigation alone. */
export const isWhole = (recording: Recording): recording is Recording & { answers: ServerAnswer[] } =>
  recording.answers !== undefined

/** Whether a replay of the step loads a new page, which has nothing left of the old one's. */
export function wipesPage(step: Step, recording: Recording): boolean {
  return isWhole(recording) ? isPageLoad(step) || !!tracesOf(step).loads : step.type === 'reload'
}

/** The reader has checked them, and a recording of navigation alone has only `gaps` and `errorTime`. */
export const tracesOf = (part: Step | Start | undefined) => (part ?? {}) as Traces

export const ledTo = (part: Step | Start | undefined): Step[] => tracesOf(part).ledTo ?? []

/** The command or the action in a step, without the details around it. */
export function commandIn(step: Step): EncodedCommand {
  const isDetail = (key: string) => Object.hasOwn(stepDetails, key) || Object.hasOwn(tracesSchema.entries, key)
  return Object.fromEntries(Object.entries(step).filter(([key]) => !isDetail(key))) as EncodedCommand
}
