import type { ScenarioFacts } from '../../../leaks/judge/evidence.ts'

/** Something that can be done again, and ends where it began. */
export interface Scenario extends ScenarioFacts {
  /** Is run once before the repeats, if they need the page in a certain state. False if there is nothing to repeat. */
  prepare?: () => Promise<boolean>
  /** `enter` tells which route is in front, where that changes on the way. Gives true if it used a new id. */
  run(enter: (route: string) => Promise<void>): Promise<boolean | void>
  /** Absent for a route that is left by opening another. */
  leave?: (() => Promise<unknown>) | undefined
  /** What can be repeated while the route stays open. */
  whileOpen?: Scenario[]
}

/** For a scenario that has nothing to leave. */
export const stay = async () => {}
