import { decode } from '../core/codec.ts'
import { MAX_NESTING } from '../core/limits.ts'
import { reject } from '../core/rejection.ts'
import { isPlainObject } from '../core/values.ts'
import type { EncodedCommand } from '../recording/format.ts'
import type { SourceCommand } from './source.ts'

/** The reverse of `Redactor.command`, secrets aside. Throws a `Rejection` for a value that was not kept. */
export function decodeCommand(command: EncodedCommand, depth = 1): SourceCommand {
  if (depth > MAX_NESTING) reject('limit', `its commands nest deeper than the limit of ${MAX_NESTING}.`)
  const decodeField = (key: string, field: unknown): unknown => {
    if (key === 'tree') return field
    if (key !== 'commands' || !Array.isArray(field)) return decode(field)
    return field.map((inner: unknown) =>
      isPlainObject(inner) ? decodeCommand(inner as EncodedCommand, depth + 1) : inner,
    )
  }
  return Object.fromEntries(
    Object.entries(command).map(([key, field]) => [key, decodeField(key, field)]),
  ) as SourceCommand
}
