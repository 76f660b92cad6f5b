import { decode, type Json } from '../../core/values/codec.ts'
import { encodeWithin } from '../../core/values/encode-within.ts'
import { MAX_NESTING } from '../../core/limits.ts'
import { reject } from '../../core/commands/rejection.ts'
import { isPlainObject } from '../../core/values/values.ts'
import type { EncodedCommand } from '../../recording/format.ts'
import type { SourceCommand } from '../source.ts'

/** About how many characters of one value are sent out of the page. A value that is cut short is marked. */
export const VALUE_BUDGET = 50_000

/** A saved tree is already encoded, so this only shortens its long strings. */
export const encodeTree = (tree: unknown) =>
  JSON.parse(JSON.stringify(tree ?? null), (_, item) =>
    typeof item === 'string' ? encodeWithin(item, VALUE_BUDGET) : item,
  ) as Json

/** Encodes each field separately, so that a huge field cannot use up the space that the route needs. */
export function encodeCommand(command: SourceCommand): EncodedCommand {
  const copy: EncodedCommand = { type: typeof command?.type === 'string' ? command.type.slice(0, 2_000) : '?' }
  for (const [key, field] of Object.entries(command ?? {})) {
    if (key === 'type' || field === undefined) continue
    if (key === 'commands' && Array.isArray(field)) copy.commands = field.map(encodeCommand)
    else copy[key] = key === 'tree' ? encodeTree(field) : encodeWithin(field, VALUE_BUDGET)
  }
  return copy
}

/** Throws a `Rejection` if the command has a value that could not be kept when it was encoded. */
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
