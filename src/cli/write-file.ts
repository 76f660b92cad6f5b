import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { describeFileFault } from '../automation/file-fault.ts'

/** A recording's name, for what is made from it. */
export const stemOf = (file: string) => basename(file).replace(/(\.navscope)?\.\w+$/, '')

export function refuseToOverwrite(file: string, out: string): void {
  if (existsSync(out) && realpathSync(out) === realpathSync(file))
    throw new Error(`--out would overwrite ${file}, which may be the only copy. Name another file.`)
}

/** Makes the folder if need be. */
export function writeFile(file: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(file), { recursive: true })
    writeFileSync(file, content)
  } catch (error) {
    throw new Error(`Cannot write ${file}: ${describeFileFault(error)}.`, { cause: error })
  }
}
