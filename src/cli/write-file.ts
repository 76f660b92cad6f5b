import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { describeFileFault } from '../automation/file-fault.ts'

export function refuseToOverwrite(file: string, out: string): void {
  if (existsSync(out) && realpathSync(out) === realpathSync(file))
    throw new Error(`--out would overwrite ${file}, which may be the only copy. Name another file.`)
}

/** Makes the folder if need be. */
export function writeTextFile(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(file, text)
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${describeFileFault(error)}.`, { cause: error })
  }
}
