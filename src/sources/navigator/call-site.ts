import { CommandMethods } from '../../core/command-methods.ts'
import type { ScriptLocation } from '../../bridge/wire.ts'

const FRAME = /^\s*at (?:(.*?) \()?(.+):(\d+):(\d+)\)?$/

/** Minifiers keep the names of methods, so these tell our frames from the app's in any build. */
const SUGAR = new Set([...Object.getOwnPropertyNames(CommandMethods.prototype), 'open', 'restore'])

/** Where the app issued the command that is being issued now. Keeps only text, as an `Error` holds its receivers. */
export function callSite(): ScriptLocation | undefined {
  const frames = (new Error().stack ?? '').split('\n').flatMap((line) => {
    const [, name = '', url, row, column] = FRAME.exec(line) ?? []
    return url ? { name, location: { url, line: Number(row), column: Number(column) } } : []
  })
  const entry = frames.findIndex(({ name }) => /(^|\.)(dispatch|ask)$/.test(name))
  if (entry < 0) return undefined
  const isSugar = !frames[entry]!.name.endsWith('ask') && SUGAR.has(frames[entry + 1]?.name.split('.').at(-1) ?? '')
  return frames[entry + (isSugar ? 2 : 1)]?.location
}
