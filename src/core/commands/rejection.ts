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

/**
 * Thrown to stop a command that cannot be applied. It is not an `Error`, because a stack trace is slow to capture and
 * keeps the `this` value of each frame alive.
 */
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

/**
 * Runs `work` outside any command, and turns a `Rejection` into an `Error`, since there is no outcome to report it in.
 */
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
