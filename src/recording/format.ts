import * as v from 'valibot'
import type { Json } from '../core/codec.ts'

export const RECORDING_VERSION = 1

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
})

export const recordingSchema = v.object({
  version: v.literal(RECORDING_VERSION),
  start: v.optional(startSchema),
  steps: v.array(stepSchema),
})

export type Answer = v.InferOutput<typeof answerSchema>
export type Step = v.InferOutput<typeof stepSchema>
export type Start = v.InferOutput<typeof startSchema>
export type Recording = v.InferOutput<typeof recordingSchema>

/** A command as JSON: its type, and its fields encoded. */
export type EncodedCommand = { type: string } & Record<string, unknown>

export function isBrowserStep({ type }: Step): boolean {
  return (BROWSER_STEP_TYPES as readonly string[]).includes(type)
}

export function isPageLoad({ type }: Step): boolean {
  return type === 'reload' || type === 'browserLoad'
}

/** The command in a step, without the details around it. */
export function commandIn(step: Step): EncodedCommand {
  return Object.fromEntries(Object.entries(step).filter(([key]) => !Object.hasOwn(stepDetails, key))) as EncodedCommand
}
