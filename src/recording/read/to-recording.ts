import * as v from 'valibot'
import { checkFields, isCommandType } from '../../core/commands/check-command.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { isPlainObject } from '../../core/values/values.ts'
import {
  isBrowserStep,
  ledTo,
  recordingSchema,
  startSchema,
  stepSchema,
  tracesSchema,
  wholeStartSchema,
  type Recording,
  type Step,
} from '../format.ts'
import { tidyPictures } from '../pictures/tidy.ts'
import { ACTION_TYPES, actionSchema } from '../whole/actions.ts'
import { bodyRestorer, storedAnswerSchema } from '../whole/body-edits.ts'
import { addressSchema, standInsSchema } from '../whole/parts.ts'
import { fromChromeRecorder, isOfChromeRecorder } from './chrome-recorder.ts'
import { Fault, OtherKindOfFile, quote } from './fault.ts'
import { otherToolOf } from './other-tools.ts'
import type { Parsed } from './parse-json.ts'
import { respellAnswer, respellHead, respellStep, respellWholeStep } from './spelling.ts'

const EXPECTED: Record<string, string> = {
  string: 'text in quotes',
  number: 'a number',
  array: 'a list',
  object: 'an object',
  record: 'an object',
  boolean: 'true or false',
  integer: 'a whole number',
}

function check<Schema extends v.GenericSchema>(schema: Schema, value: unknown): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, value, { abortEarly: true })
  if (parsed.success) return parsed.output
  const [issue] = parsed.issues
  const field = `"${v.getDotPath(issue)}"`
  if (issue.input === undefined) throw new Fault(`${field} is missing.`)
  const isWorded = /^(check|regex|custom)$/.test(issue.type)
  const expected = isWorded
    ? issue.message
    : (EXPECTED[issue.type] ?? issue.expected?.replace(/[()]/g, '').replaceAll('|', 'or'))
  throw new Fault(`${field} must be ${expected}, not ${quote(issue.input)}.`)
}

function checkCommand(command: unknown): void {
  if (!isPlainObject(command) || typeof command.type !== 'string' || !command.type.trim())
    throw new Fault(`${quote(command)} is no command. A command is an object with a "type", such as { "type": "pop" }.`)
  const { type, commands } = command
  try {
    // A browser step's fields mean the same as a command's fields. Check it as `back`, which requires no field.
    if (isCommandType(type) || isBrowserStep({ type })) checkFields(isCommandType(type) ? type : 'back', command)
  } catch (rejection) {
    throw new Fault(`in this ${type}, ${messageOf(rejection)}`)
  }
  if (type === 'batch') (commands as unknown[]).forEach(checkCommand)
}

function checkStep(step: unknown, given: unknown): Step {
  checkCommand(isPlainObject(step) && !('type' in step) ? given : step)
  check(stepSchema, step)
  return step as Step
}

const toStep = (given: unknown) => checkStep(respellStep(given), given)

/**
 * A step that has an action's type but no `target` is a mistake, unless it has a `cause`, as an app's own command does.
 */
function toWholeStep(given: unknown): Step {
  const step = checkStep(respellWholeStep(given), given)
  check(tracesSchema, step)
  ledTo(step).forEach(checkCommand)
  if (ACTION_TYPES.includes(step.type) && (step.target !== undefined || !step.cause)) check(actionSchema, step)
  if (step.type === 'browserLoad') check(v.object({ url: addressSchema }), step)
  return step
}

function toAnswer(given: unknown) {
  if (!isPlainObject(given))
    throw new Fault(`${quote(given)} is no answer. An answer is an object with a "method" and a "url".`)
  return check(storedAnswerSchema, respellAnswer(given))
}

function checkVersion(version: unknown): 1 | 2 | 3 | undefined {
  const number = typeof version === 'string' && /^\d+(\.\d+)?$/.test(version) ? Number(version) : version
  if (number === undefined || number === 1 || number === 2 || number === 3) return number
  if (typeof number !== 'number' || number < 3) throw new Fault(`"version" must be 1, 2 or 3, not ${quote(version)}.`)
  throw new Fault(`it is of version ${number}, from a newer Navscope. This one reads versions 1 to 3: update navscope.`)
}

/** Converts each item, and adds the item's place in the file to any `Fault` that is thrown. */
function eachOf<Item>(items: unknown[], toItem: (given: unknown) => Item, placeOf: (index: number) => string): Item[] {
  return items.map((given, index) => {
    try {
      return toItem(given)
    } catch (fault) {
      throw fault instanceof Fault ? new Fault(fault.message, placeOf(index)) : fault
    }
  })
}

/** Version 3 only adds to version 2, so both are read alike. */
function toWhole(head: Record<string, unknown>, list: unknown[], placeOf: (index: number) => string): Recording {
  const {
    start,
    standIns,
    answers = [],
    pictureParts,
  } = check(
    v.object({
      start: v.optional(wholeStartSchema),
      standIns: v.optional(standInsSchema),
      answers: v.optional(v.array(v.unknown())),
      pictureParts: recordingSchema.entries.pictureParts,
    }),
    head,
  )
  const restoreBody = bodyRestorer()
  return tidyPictures({
    ...(start && { start }),
    ...(standIns && { standIns }),
    steps: eachOf(list, toWholeStep, placeOf),
    answers: eachOf(
      answers,
      (given) => restoreBody(toAnswer(given)),
      (index) => `answer ${index + 1}`,
    ),
    pictureParts,
  })
}

/** Used to guess the version from the steps when a file states no version. */
const looksLikeAction = (step: unknown) =>
  isPlainObject(step) && isPlainObject(step.target) && ACTION_TYPES.includes(step.type as string)

/**
 * Splits a file into its head and its steps. A file is an object with `steps`, a plain list of steps, or one step per
 * line after an optional head.
 */
function partsOf(parsed: Parsed): { head: Record<string, unknown>; list: unknown[]; first: number } {
  const { values } = parsed
  const [top] = values
  const tool = otherToolOf(top)
  if (tool) throw new OtherKindOfFile(tool)
  if (Array.isArray(top) && top.length === 0) throw new OtherKindOfFile('it is an empty list.')
  const head = Array.isArray(top) ? { steps: top } : respellHead(top)
  if (!isPlainObject(head) || Object.keys(head).length === 0) throw new OtherKindOfFile('it has no "steps".')
  if (head.type !== undefined && head.steps === undefined) return { head: {}, list: values, first: 0 }
  if (head.steps === undefined && typeof head.version !== 'number' && values.length === 1)
    throw new OtherKindOfFile('it has no "steps".')
  checkVersion(head.version)
  if (head.steps === undefined) {
    if (values.length === 1) throw new OtherKindOfFile('it has no "steps".')
    return { head, list: values, first: 1 }
  }
  if (!Array.isArray(head.steps)) throw new Fault(`"steps" must be a list, not ${quote(head.steps)}.`)
  if (values.length > 1)
    throw new Fault('more follows the end of the recording. Keep one recording in a file.', parsed.lineOf(values, 1))
  return { head, list: head.steps, first: 0 }
}

/** Validates the parsed JSON, as far as that is possible without the app, and returns the recording. */
export function toRecording(parsed: Parsed): Recording {
  const [top] = parsed.values
  const placeIn = (list: unknown[], first: number) => (index: number) =>
    `step ${index + 1} (${parsed.lineOf(list, first + index)})`
  if (parsed.values.length === 1 && isOfChromeRecorder(top)) {
    const ours = fromChromeRecorder(top, placeIn(top.steps, 0))
    return toWhole(ours, ours.steps as unknown[], () => "a step of Chrome's Recorder")
  }
  const { head, list, first } = partsOf(parsed)
  const steps = list.slice(first)
  const version = checkVersion(head.version) ?? (steps.some(looksLikeAction) ? 3 : 1)
  if (version > 1) return toWhole(head, steps, placeIn(list, first))
  const { start } = check(v.object({ start: v.optional(startSchema) }), head)
  return { ...(start && { start }), steps: eachOf(steps, toStep, placeIn(list, first)) }
}
