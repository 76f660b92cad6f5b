import { readFileSync, statSync } from 'node:fs'
import { getHeapStatistics } from 'node:v8'
import type { Recording } from '../../recording/format.ts'
import { RECORDING_LIMITS, TOO_LARGE } from '../../recording/limits.ts'
import { readRecording } from '../../recording/read.ts'
import { describeFileFault } from '../file-fault.ts'

/** Reading a file and preparing it for a replay need up to this many bytes of heap for each byte of the file. */
const HEAP_PER_BYTE = 16

function faultOfSize(size: number): string | undefined {
  const mebibytes = (bytes: number) => Math.floor(bytes / 2 ** 20)
  const limit = getHeapStatistics().heap_size_limit / HEAP_PER_BYTE
  if (size > RECORDING_LIMITS.bytes) return TOO_LARGE
  const flag = `NODE_OPTIONS=--max-old-space-size=${mebibytes(size * HEAP_PER_BYTE) + 1}`
  return size > limit
    ? `it is larger than the limit of ${mebibytes(limit)} MiB that Node's heap allows. Raise that with ${flag}.`
    : undefined
}

/** Reads a recording from a file, or throws an error that names the file and the cause. */
export function readRecordingFile(file: string | URL): Recording {
  let bytes: Uint8Array | undefined
  let fault: string | undefined
  try {
    fault = faultOfSize(statSync(file).size)
    if (!fault) bytes = readFileSync(file)
  } catch (error) {
    throw new Error(`Cannot read ${String(file)}: ${describeFileFault(error)}.`, { cause: error })
  }
  if (!bytes) throw new Error(`Cannot read ${String(file)}: ${fault}`)
  return readRecording(bytes, String(file))
}
