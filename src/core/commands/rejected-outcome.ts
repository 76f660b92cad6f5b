import type { FinalOutcome } from './events.ts'
import { messageOf, Rejection } from './rejection.ts'
import { isPlainObject } from '../values/values.ts'

/** A command as the subject of a sentence: `push "product"`. */
export function subjectOf(command: unknown): string {
  if (!isPlainObject(command) || typeof command.type !== 'string') return 'run this'
  const object = command.route ?? command.url ?? command.name
  return command.type.slice(0, 200) + (typeof object === 'string' ? ` "${object.slice(0, 200)}"` : '')
}

/** The outcome of a command that `thrown` stopped. */
export function rejectedOutcome(command: unknown, thrown: unknown): FinalOutcome & { status: 'rejected' } {
  const code = thrown instanceof Rejection ? thrown.code : 'error'
  return { status: 'rejected', code, reason: `Cannot ${subjectOf(command)}: ${messageOf(thrown)}` }
}

/** What `work` gives for a command, or else why the command would be rejected. */
export function orReason<Result>(command: unknown, work: () => Result): Result | string {
  try {
    return work()
  } catch (thrown) {
    return rejectedOutcome(command, thrown).reason
  }
}
