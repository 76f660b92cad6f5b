import * as v from 'valibot'
import { checkFields, isCommandType } from '../../core/check-command.ts'
import { messageOf } from '../../core/rejection.ts'
import { isPlainObject } from '../../core/values.ts'
import { isBrowserStep, RECORDING_VERSION, startSchema, stepSchema, type Recording, type Step } from '../format.ts'
import { Fault, OtherKindOfFile, quote } from './fault.ts'
import { otherToolOf } from './other-tools.ts'
import type { Parsed } from './parse-json.ts'
import { respellHead, respellStep } from './spelling.ts'

const EXPECTED: Record<string, string> = {
  string: 'text in quotes',
  number: 'a number',
  array: 'a list',
  object: 'an object',
  integer: 'a whole number',
}

function check<Schema extends v.GenericSchema>(schema: Schema, value: unknown): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, value, { abortEarly: true })
  if (parsed.success) return parsed.output
  const [issue] = parsed.issues
  const field = `"${v.getDotPath(issue)}"`
  if (issue.input === undefined) throw new Fault(`${field} is missing.`)
  const expected = EXPECTED[issue.type] ?? issue.expected?.replace(/[()]/g, '').replaceAll('|', 'or')
  throw new Fault(`${field} must be ${expected}, not ${quote(issue.input)}.`)
}

function checkCommand(command: unknown): void {
  if (!isPlainObject(command) || typeof command.type !== 'string' || !command.type.trim())
    throw new Fault(`${quote(command)} is no command. A command is an object with a "type", such as { "type": "pop" }.`)
  const { type, commands } = command
  try {
    // The fields of a browser's step mean what they do in a command, and `back` requires none.
    if (isCommandType(type) || isBrowserStep({ type })) checkFields(isCommandType(type) ? type : 'back', command)
  } catch (rejection) {
    throw new Fault(`in this ${type}, ${messageOf(rejection)}`)
  }
  if (type === 'batch') (commands as unknown[]).forEach(checkCommand)
}

function toStep(given: unknown): Step {
  const step = respellStep(given)
  checkCommand(isPlainObject(step) && !('type' in step) ? given : step)
  check(stepSchema, step)
  return step as Step
}

function checkVersion(version: unknown): void {
  const number = typeof version === 'string' && /^\d+(\.\d+)?$/.test(version) ? Number(version) : version
  if (number === undefined || number === RECORDING_VERSION) return
  if (typeof number !== 'number' || number < RECORDING_VERSION)
    throw new Fault(`"version" must be ${RECORDING_VERSION}, not ${quote(version)}.`)
  throw new Fault(
    `it is of version ${number}, from a newer Navscope. This one reads version ${RECORDING_VERSION}: update navscope.`,
  )
}

/** Tells the forms apart: a whole recording, a bare list of steps, or a step on each line under an optional head. */
function partsOf(parsed: Parsed): { head: Record<string, unknown>; list: unknown[]; first: number } {
  const { values } = parsed
  const [top] = values
  const tool = otherToolOf(top)
  if (tool) throw new OtherKindOfFile(tool)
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

/** Checks what was parsed, as far as that can be done without the app. */
export function toRecording(parsed: Parsed): Recording {
  const { head, list, first } = partsOf(parsed)
  const { start } = check(v.object({ start: v.optional(startSchema) }), head)
  const steps = list.slice(first).map((given, index) => {
    try {
      return toStep(given)
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault
      throw new Fault(fault.message, `step ${index + 1} (${parsed.lineOf(list, first + index)})`)
    }
  })
  return { version: RECORDING_VERSION, ...(start && { start }), steps }
}
