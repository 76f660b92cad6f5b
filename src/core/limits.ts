/** A command that would pass one of these is rejected. docs/reference.md states them. */
export const LIMITS = {
  /** Levels in the tree, and in batches within batches. */
  nesting: 200,
  nodes: 10_000,
  /** Commands issued by `start`, guards and listeners as the result of one command. */
  chainedCommands: 1_000,
  redirects: 20,
  routes: 10_000,
} as const
