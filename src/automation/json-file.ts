import { readFileSync, statSync } from 'node:fs'
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser'
import * as v from 'valibot'
import { decodeText } from '../recording/bytes.ts'
import { describeFileFault } from './file-fault.ts'

interface JsonFile {
  /** The kind of file, for error messages: for example `baseline`. */
  what: string
  /** Keeps the file's values out of error messages. */
  isSecret?: boolean
  /** The largest allowed size of the file, in MiB. */
  limit?: number
}

function readText(file: string, limit: number): string {
  if (statSync(file).size > limit * 2 ** 20) throw new Error(`it is larger than the limit of ${limit} MiB`)
  return decodeText(readFileSync(file))
}

/** Reads a settings file that people edit, so comments, trailing commas, a byte-order mark and UTF-16 are fine. */
export function readJsonFile<Schema extends v.GenericSchema>(
  file: string,
  schema: Schema,
  { what, isSecret, limit = 16 }: JsonFile,
): v.InferOutput<Schema> {
  const fail = (why: string) => new Error(`Cannot read the ${what} ${file}: ${why.replace(/\.$/, '')}.`)
  const faults: ParseError[] = []
  let text: string
  let json: unknown
  try {
    text = readText(file, limit)
    json = parse(text, faults, { allowTrailingComma: true })
  } catch (error) {
    throw fail(error instanceof RangeError ? 'it is nested too deeply' : describeFileFault(error))
  }
  const [fault] = faults
  if (fault) {
    const words = printParseErrorCode(fault.error).replace(/\B[A-Z]/g, ' $&')
    throw fail(`line ${text.slice(0, fault.offset).split('\n').length} is not JSON (${words.toLowerCase()})`)
  }
  const parsed = v.safeParse(schema, json, { abortEarly: true })
  if (parsed.success) return parsed.output
  const [issue] = parsed.issues
  const place = v.getDotPath(issue)
  if (place && issue.input === undefined) throw fail(`"${place}" is missing`)
  if (isSecret && issue.type !== 'check') throw fail(`${place ? `"${place}"` : 'its top level'} is not valid`)
  throw fail(place ? `at "${place}": ${issue.message}` : issue.message)
}
