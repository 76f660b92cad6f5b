import { reject } from './commands/rejection.ts'

// A command that would exceed one of these limits is rejected. docs/reference.md lists the limits.

/** The maximum depth of the tree, and of batches within batches. */
export const MAX_NESTING = 200
export const MAX_NODES = 10_000
/** The maximum number of commands that `start`, guards and listeners may issue as the result of one command. */
export const MAX_CHAINED_COMMANDS = 1_000
export const MAX_REDIRECTS = 20
export const MAX_ROUTES = 10_000

export function rejectTooDeep(): never {
  return reject('limit', `the tree would pass the limit of ${MAX_NESTING} levels.`)
}

export function rejectTooMany(): never {
  return reject('limit', `the tree would pass the limit of ${MAX_NODES} nodes.`)
}
