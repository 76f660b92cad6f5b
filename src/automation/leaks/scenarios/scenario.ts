import type { ScenarioFacts } from '../../../leaks/judge/evidence.ts'

/** Something that can be done again, and ends where it began. */
export interface Scenario extends ScenarioFacts {
  /**
   * Runs once before the repeats, if they need the page in a certain state. Returns false if there is nothing to
   * repeat.
   */
  prepare?: () => Promise<boolean>
  /** Calls `enter` with the route in front, if that changes during the run. Returns true if the run used a new id. */
  run(enter: (route: string) => Promise<void>): Promise<boolean | void>
  /** Absent for a route that is left by opening another. */
  leave?: (() => Promise<unknown>) | undefined
  /** What can be repeated while the route stays open. */
  whileOpen?: Scenario[]
}

/** The `leave` of a scenario that has nothing to leave. */
export const stay = async () => {}
