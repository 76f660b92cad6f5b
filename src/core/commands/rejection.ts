/** Why a command was rejected, for programs. The outcome's `reason` says the same to people. */
export type RejectionCode =
  | 'bad-command'
  | 'bad-params'
  | 'unknown-route'
  | 'not-found'
  | 'impossible'
  | 'repeat'
  | 'finished'
  | 'stale'
  | 'limit'
  | 'error'

/** Unwinds a command that cannot be applied. Not an `Error`: a stack trace is slow to take and holds its receivers. */
export class Rejection {
  declare readonly code: RejectionCode
  declare readonly reason: string

  constructor(code: RejectionCode, reason: string) {
    this.code = code
    this.reason = reason
  }
}

/** `reason` completes the sentence `Cannot push "product": …`. */
export function reject(code: RejectionCode, reason: string): never {
  throw new Rejection(code, reason)
}

/** Runs `work` outside any command, where a rejection has no outcome to end in and must become an error. */
export function orThrow<T>(subject: string, work: () => T): T {
  try {
    return work()
  } catch (thrown) {
    throw thrown instanceof Rejection ? new Error(`Cannot ${subject}: ${thrown.reason}`) : thrown
  }
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  if (thrown instanceof Rejection) return thrown.reason
  return thrown instanceof Error ? thrown.message : typeof thrown === 'string' ? thrown : 'an unknown error'
}
