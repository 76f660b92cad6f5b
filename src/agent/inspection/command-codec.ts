import { decode, type Json } from '../../core/values/codec.ts'
import { encodeWithin } from '../../core/values/encode-within.ts'
import { MAX_NESTING } from '../../core/limits.ts'
import { reject } from '../../core/commands/rejection.ts'
import { isPlainObject } from '../../core/values/values.ts'
import type { EncodedCommand } from '../../recording/format.ts'
import type { SourceCommand } from '../source.ts'

/** About how many characters of one value leave the page. What is cut is marked. */
export const VALUE_BUDGET = 50_000

/** A saved tree is encoded already, but for its size. */
export const encodeTree = (tree: unknown) =>
  JSON.parse(JSON.stringify(tree ?? null), (_, item) =>
    typeof item === 'string' ? encodeWithin(item, VALUE_BUDGET) : item,
  ) as Json

/** Each field is encoded apart, so that a huge one cannot crowd out the route. */
export function encodeCommand(command: SourceCommand): EncodedCommand {
  const copy: EncodedCommand = { type: typeof command?.type === 'string' ? command.type.slice(0, 2_000) : '?' }
  for (const [key, field] of Object.entries(command ?? {})) {
    if (key === 'type' || field === undefined) continue
    if (key === 'commands' && Array.isArray(field)) copy.commands = field.map(encodeCommand)
    else copy[key] = key === 'tree' ? encodeTree(field) : encodeWithin(field, VALUE_BUDGET)
  }
  return copy
}

/** Throws a `Rejection` for a value that was not kept. */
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
