import { CommandMethods } from '../../core/command-methods.ts'
import type { ScriptLocation } from '../wire.ts'

const FRAME = /^\s*at (?:(.*?) \()?(.+):(\d+):(\d+)\)?$/

/** Minifiers keep the names of methods, so these tell our frames from the app's in any build. */
const isOurs = (name: string, among: object) => name.slice(name.lastIndexOf('.') + 1) in among

/** Where the app issued the command that is being issued now. Keeps only text, as an `Error` holds its receivers. */
export function callSite(): ScriptLocation | undefined {
  const frames = (new Error().stack ?? '').split('\n').flatMap((line) => {
    const [, name = '', url, row, column] = FRAME.exec(line) ?? []
    return url ? { name, location: { url, line: Number(row), column: Number(column) } } : []
  })
  const entry = frames.findIndex(({ name }) => /(^|\.)dispatch(ForResult)?$/.test(name))
  if (entry < 0) return undefined
  const caller = frames[entry + 1]
  return (caller && isOurs(caller.name, CommandMethods.prototype) ? frames[entry + 2] : caller)?.location
}
