import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Command } from 'commander'
import { describeFileFault } from '../automation/json-file.ts'
import type { Recording } from '../recording/format.ts'
import { redactedKeys } from '../recording/secrets.ts'
import { printWarning } from './output.ts'
import { collectEach } from './parse-arguments.ts'

export { readRecordingFile } from '../automation/recording-file.ts'

/** The option of the commands that report page errors. */
export interface ErrorFlags {
  ignoreError?: string[]
}

export function addErrorFlags(command: Command): Command {
  return command.option('--ignore-error <text>', 'pass over page errors that hold it; may be repeated', collectEach)
}

export function warnOfMissingSecrets(file: string, recording: Recording, secrets: Record<string, string>): void {
  const missing = redactedKeys(recording).filter((key) => !Object.hasOwn(secrets, key))
  if (missing.length > 0) printWarning(`${file} has redacted values. Give them with --secret: ${missing.join(', ')}.`)
}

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
