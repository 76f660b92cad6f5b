import { statSync } from 'node:fs'
import { basename } from 'node:path'

/** A recording's file name without its extension, for naming the files that are made from it. */
export const stemOf = (file: string) => basename(file).replace(/(\.navscope)?\.\w+$/, '')

function identityOf(file: string): string | undefined {
  const stats = statSync(file, { throwIfNoEntry: false, bigint: true })
  return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined
}

/** Throws if `out` is one of the files that the command reads, even under another name. */
export function refuseToOverwrite(inputs: readonly (string | undefined)[], out: string, option = '--out'): void {
  const identity = identityOf(out)
  const input = inputs.find((file) => file !== undefined && identity !== undefined && identityOf(file) === identity)
  if (input) throw new Error(`${option} would overwrite ${input}, which may be the only copy. Name another file.`)
}
