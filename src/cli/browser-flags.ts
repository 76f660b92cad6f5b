import type { Command } from 'commander'
import { readStorageState, unknownFieldsIn } from '../automation/browser/storage/state.ts'
import { printWarning } from './output.ts'
import { collectEach } from './parse-arguments.ts'

/** The options of every command that opens an app in Chrome. */
export interface BrowserFlags {
  storageState?: string
  ignoreHttpsErrors?: true
  browserArg?: string[]
}

export function addBrowserArg(command: Command): Command {
  return command.option('--browser-arg <flag>', 'a flag for Chrome, such as --lang=de; may be repeated', collectEach)
}

export function addBrowserFlags(command: Command): Command {
  return addBrowserArg(command)
    .option('--storage-state <file>', 'start signed in, from what `open --save-storage` or Playwright saved')
    .option('--ignore-https-errors', 'accept a self-signed certificate')
}

export function browserOptionsFrom({ storageState: file, ignoreHttpsErrors, browserArg }: BrowserFlags) {
  const storageState = file === undefined ? undefined : readStorageState(file)
  const unknown = storageState ? unknownFieldsIn(storageState) : []
  if (unknown.length > 0) printWarning(`${file} has fields that cannot be restored: ${unknown.join(', ')}.`)
  return { storageState, ignoreHttpsErrors, browserArgs: browserArg }
}
