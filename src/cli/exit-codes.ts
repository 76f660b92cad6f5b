import type { Status } from '../leaks/judge/verdict.ts'

/**
 * The exit code for each `status` that a command's JSON can have. Any error that a command throws is `could-not-judge`.
 */
export const EXIT: Record<Status, number> = { clean: 0, found: 1, 'could-not-judge': 2 }
