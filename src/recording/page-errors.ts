import type { Recording } from './format.ts'
import { mayBeSame } from './secrets/placeholders.ts'

/** What stays the same when an error comes again: all but its ids, timestamps and ports. */
export function errorSignature(message: string): string {
  return message.replace(/[\da-f]{4,}/gi, (word) => (/\d/.test(word) ? '#' : word))
}

export const isSameError = (one: string, other: string) => mayBeSame(errorSignature(one), errorSignature(other))

/** The page errors that came while it was recorded, in order. */
export function recordedErrors({ start, steps }: Recording): string[] {
  return [start, ...steps].flatMap((part) => part?.errors ?? [])
}
