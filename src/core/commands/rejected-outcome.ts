import type { FinalOutcome } from './events.ts'
import { messageOf, Rejection } from './rejection.ts'
import { isPlainObject } from '../values/values.ts'

/** Describes a command for an error message, for example `push "product"`. */
export function subjectOf(command: unknown): string {
  if (!isPlainObject(command) || typeof command.type !== 'string') return 'run this'
  const object = command.route ?? command.url ?? command.name
  return command.type.slice(0, 200) + (typeof object === 'string' ? ` "${object.slice(0, 200)}"` : '')
}

/** Returns the outcome of a command that was stopped by the exception `thrown`. */
export function rejectedOutcome(command: unknown, thrown: unknown): FinalOutcome & { status: 'rejected' } {
  const code = thrown instanceof Rejection ? thrown.code : 'error'
  return { status: 'rejected', code, reason: `Cannot ${subjectOf(command)}: ${messageOf(thrown)}` }
}

/** Returns the result of `work`. If `work` throws, returns the reason why the command would be rejected. */
export function orReason<Result>(command: unknown, work: () => Result): Result | string {
  try {
    return work()
  } catch (thrown) {
    return rejectedOutcome(command, thrown).reason
  }
}
