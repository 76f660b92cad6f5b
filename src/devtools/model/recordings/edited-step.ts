import * as v from 'valibot'
import { wholeStepSchema } from '../../../bridge/wire.ts'
import type { Step } from '../../../recording/format.ts'
import { parseCommandLine } from '../prompt/command-line.ts'

/**
 * Returns the step with its command replaced by the command in `text`. The expected outcome is dropped unless `text`
 * gives it, because the new command may lead elsewhere.
 */
export function editedStep({ at, behind, cause, time, note }: Step, text: string): Step {
  const parsed = v.safeParse(wholeStepSchema, { at, behind, cause, time, note, ...parseCommandLine(text) })
  if (parsed.success) return parsed.output
  throw new Error(`The step's "${v.getDotPath(parsed.issues[0]) ?? 'type'}" is wrong: ${parsed.issues[0].message}`)
}
