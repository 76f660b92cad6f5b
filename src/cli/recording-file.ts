import { readFileSync } from 'node:fs'
import { describeFileFault } from '../automation/json-file.ts'
import type { Recording } from '../recording/format.ts'
import { readRecording } from '../recording/read.ts'

/** Reads a recording from a file, or throws an error that names the file and the cause. */
export function readRecordingFile(file: string): Recording {
  let bytes: Uint8Array
  try {
    bytes = readFileSync(file)
  } catch (error) {
    throw new Error(`Cannot read ${file}: ${describeFileFault(error)}.`, { cause: error })
  }
  return readRecording(bytes, file)
}
