import { reject } from './commands/rejection.ts'

// A command that would pass one of these is rejected. docs/reference.md states them.

/** Levels in the tree, and in batches within batches. */
export const MAX_NESTING = 200
export const MAX_NODES = 10_000
/** Commands issued by `start`, guards and listeners as the result of one command. */
export const MAX_CHAINED_COMMANDS = 1_000
export const MAX_REDIRECTS = 20
export const MAX_ROUTES = 10_000

export function rejectTooDeep(): never {
  return reject('limit', `the tree would pass the limit of ${MAX_NESTING} levels.`)
}

export function rejectTooMany(): never {
  return reject('limit', `the tree would pass the limit of ${MAX_NODES} nodes.`)
}
