import type { Recording } from './format.ts'
import { mayBeSame } from './secrets/placeholders.ts'

/** Masks the ids, timestamps and ports in an error message, so that repeats of one error give the same text. */
export function errorSignature(message: string): string {
  return message.replace(/[\da-f]{4,}/gi, (word) => (/\d/.test(word) ? '#' : word))
}

export const isSameError = (one: string, other: string) => mayBeSame(errorSignature(one), errorSignature(other))

/** Returns the page errors that occurred during the recording, in order. */
export function recordedErrors({ start, steps }: Recording): string[] {
  return [start, ...steps].flatMap((part) => part?.errors ?? [])
}
