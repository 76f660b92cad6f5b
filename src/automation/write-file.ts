import { chmodSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { describeFileFault } from './file-fault.ts'

function replace(file: string, content: string | Uint8Array, mode: number | undefined): void {
  const draft = `${file}.${process.pid}.tmp`
  try {
    writeFileSync(draft, content, { mode, flush: true })
    if (mode !== undefined) chmodSync(draft, mode)
    renameSync(draft, file)
  } finally {
    rmSync(draft, { force: true })
  }
}

/** Replaces a file atomically, and creates its folder if needed. Without a `mode`, an existing file keeps its mode. */
export function writeFile(file: string, content: string | Uint8Array, mode?: number): void {
  try {
    mkdirSync(dirname(file), { recursive: true })
    const old = statSync(file, { throwIfNoEntry: false })
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if (old && !old.isFile()) writeFileSync(file, content)
    else replace(old ? realpathSync(file) : file, content, mode ?? old?.mode)
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${describeFileFault(error)}.`, { cause: error })
  }
}
