import type { Command } from 'commander'
import { parseDuration } from './parse-arguments.ts'

export interface TimeLimitFlags {
  timeLimit?: number
}

export const addTimeLimit = (command: Command) =>
  command.option('--time-limit <time>', 'stop after about this long, with the best so far', parseDuration)

/** A budget that began with the process. */
export class TimeLimit {
  /** Whether work was left undone for it. */
  wasReached = false
  readonly #limit: number

  constructor({ timeLimit = Infinity }: TimeLimitFlags) {
    this.#limit = timeLimit
  }

  /** Ask only before work that would otherwise be done. */
  readonly isOutOfTime = (): boolean => {
    this.wasReached ||= performance.now() >= this.#limit
    return this.wasReached
  }
}
