import { mkdirSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import writeFileAtomic from 'write-file-atomic'
import { describeFileFault } from './file-fault.ts'

/** Replaces a file whole or not at all, and makes its folder if need be. Without a `mode`, a file keeps the one that it has. */
export function writeFile(file: string, content: string | Uint8Array, mode?: number): void {
  try {
    mkdirSync(dirname(file), { recursive: true })
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if (statSync(file, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(file, content)
    else writeFileAtomic.sync(file, typeof content === 'string' ? content : Buffer.from(content), { mode })
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${describeFileFault(error)}.`, { cause: error })
  }
}
