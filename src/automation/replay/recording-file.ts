import { readFileSync, statSync } from 'node:fs'
import type { Recording } from '../../recording/format.ts'
import { RECORDING_LIMITS, TOO_LARGE } from '../../recording/limits.ts'
import { readRecording } from '../../recording/read.ts'
import { describeFileFault } from '../file-fault.ts'

/** Reads a recording from a file, or throws an error that names the file and the cause. */
export function readRecordingFile(file: string | URL): Recording {
  let bytes: Uint8Array | undefined
  try {
    if (statSync(file).size <= RECORDING_LIMITS.bytes) bytes = readFileSync(file)
  } catch (error) {
    throw new Error(`Cannot read ${String(file)}: ${describeFileFault(error)}.`, { cause: error })
  }
  if (!bytes) throw new Error(`Cannot read ${String(file)}: ${TOO_LARGE}`)
  return readRecording(bytes, String(file))
}
