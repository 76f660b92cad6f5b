import type { Command } from 'commander'
import { parseDuration } from './parse-arguments.ts'

export interface TimeLimitFlags {
  timeLimit?: number
}

export const addTimeLimit = (command: Command) =>
  command.option('--time-limit <time>', 'stop after about this long, with the best so far', parseDuration)

/** A time budget, counted from the start of the process. */
export class TimeLimit {
  /** Whether any work was skipped because of the limit. */
  wasReached = false
  readonly #limit: number

  constructor({ timeLimit = Infinity }: TimeLimitFlags) {
    this.#limit = timeLimit
  }

  /** Call this only before work that would otherwise be done, because a true result sets `wasReached`. */
  readonly isOutOfTime = (): boolean => {
    this.wasReached ||= performance.now() >= this.#limit
    return this.wasReached
  }

  readonly isHalfTime = (): boolean => performance.now() >= this.#limit / 2
}
