import * as v from 'valibot'
import type { Json } from '../core/values/codec.ts'
import { pictureNodeSchema } from './pictures/format.ts'
import { serverAnswerSchema, settingFields, standInsSchema, traceFields, type ServerAnswer } from './whole/parts.ts'

/**
 * Accepts any value: encoded values are checked when they are decoded, and a command's fields are checked by the code
 * that runs the command. The input type is `unknown` because Valibot's types recurse endlessly on `Json` in an app that
 * type-checks its libraries' declarations.
 */
export const jsonSchema: v.GenericSchema<unknown, Json> = v.custom<Json>((value) => value !== undefined)

/** The user's answer to a guard that asked a question. `answer` is true, false or a redirect. */
const answerSchema = v.object({ guard: v.picklist(['enter', 'leave']), route: v.string(), answer: jsonSchema })

/** The optional fields that a step may have in addition to its command. */
const stepDetails = {
  /** The path of the node that issued the command. It is never a node id, so that steps can be removed. */
  at: v.optional(v.string()),
  /** If several nodes have the path `at`, the number of those nodes that were in front of the issuer. */
  behind: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0))),
  cause: v.optional(v.picklist(['user', 'history', 'app', 'panel', 'replay'])),
  /** Milliseconds since the recording began. */
  time: v.optional(v.number()),
  /** The active path after the step. */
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
 * A step is a command with encoded fields, or a browser step: `browserBack` and `browserForward` (with an optional
 * `count`), `reload`, or `browserLoad` (another address of the app, loaded in the same tab). Browser steps record the
 * resulting `url` and `tree`, for a replay that lacks the history entry or has no browser.
 */
export const stepSchema = v.objectWithRest({ type: v.string(), ...stepDetails }, v.unknown())

export const BROWSER_STEP_TYPES = ['browserBack', 'browserForward', 'browserLoad', 'reload'] as const

/** The state in which a recording begins. If a recording has no start, its replay begins at the app's initial state. */
export const startSchema = v.object({
  /** A saved tree. */
  tree: v.optional(jsonSchema),
  /** The app's own state, encoded. */
  state: v.optional(jsonSchema),
  /** The number of older steps that were merged into this start to limit the recording's size. */
  folded: v.optional(v.number()),
  /** Page errors that came before the first step. */
  errors: v.optional(v.array(v.string())),
  gaps: traceFields.gaps,
})

/** The extra fields of a step, or of the start, in a whole recording. `ledTo` lists the commands that it caused. */
export const tracesSchema = v.object({ ...traceFields, ledTo: v.optional(v.array(stepSchema)) })

export const wholeStartSchema = v.object({
  ...startSchema.entries,
  ...settingFields,
  ...tracesSchema.entries,
  /** The origin and the browser of the recording session. They only inform a reader: a replay may run anywhere. */
  origin: v.optional(v.string()),
  browser: v.optional(v.string()),
})

/** A recording in memory. Only `read/to-recording.ts` and `write.ts` know of the versions that a file may have. */
export const recordingSchema = v.object({
  start: v.optional(wholeStartSchema),
  standIns: v.optional(standInsSchema),
  steps: v.array(stepSchema),
  /** The server's answers. Undefined in a navigation-only recording, which can be replayed only on the live server. */
  answers: v.optional(v.array(serverAnswerSchema)),
  /** The parts that the pictures are built from. A part's number is its index in this list. */
  pictureParts: v.optional(v.array(pictureNodeSchema)),
})

export type GuardAnswer = v.InferOutput<typeof answerSchema>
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

/**
 * Whether this is a whole recording, which can be replayed with no backend, rather than a navigation-only recording.
 */
export const isWhole = (recording: Recording): recording is Recording & { answers: ServerAnswer[] } =>
  recording.answers !== undefined

/** Whether replaying the step loads a new page, so that nothing of the old page remains. */
export function wipesPage(step: Step, recording: Recording): boolean {
  return isWhole(recording) ? isPageLoad(step) || !!tracesOf(step).loads : step.type === 'reload'
}

/**
 * Returns the trace fields of a step or a start. The cast is safe because the file reader has validated the fields. A
 * navigation-only recording has only `gaps` and `errorTime`.
 */
export const tracesOf = (part: Step | Start | undefined) => (part ?? {}) as Traces

export const ledTo = (part: Step | Start | undefined): Step[] => tracesOf(part).ledTo ?? []

/** Returns the command or the action of a step, without the step's detail fields and trace fields. */
export function commandIn(step: Step): EncodedCommand {
  const isDetail = (key: string) => Object.hasOwn(stepDetails, key) || Object.hasOwn(tracesSchema.entries, key)
  return Object.fromEntries(Object.entries(step).filter(([key]) => !isDetail(key))) as EncodedCommand
}
