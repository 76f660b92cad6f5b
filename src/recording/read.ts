import * as v from 'valibot'
import { recordingSchema, type Recording } from './format.ts'

/** A file could not be read as a recording. The message names the file, the place and the cause. */
export class RecordingError extends Error {
  override name = 'RecordingError'
}

/** Reads a recording from a file's bytes or text, or throws a `RecordingError`. */
export function readRecording(content: Uint8Array | string, fileName: string): Recording {
  let json: unknown
  try {
    json = JSON.parse(typeof content === 'string' ? content : new TextDecoder().decode(content))
  } catch (error) {
    throw new RecordingError(`${fileName} is not a Navscope recording: ${(error as Error).message}`)
  }
  const parsed = v.safeParse(recordingSchema, json)
  if (parsed.success) return parsed.output
  const [issue] = parsed.issues
  throw new RecordingError(
    `${fileName} is not a Navscope recording: at ${v.getDotPath(issue) ?? 'the top'}: ${issue.message}`,
  )
}
