import type { SignInWall } from '../../browser/sign-in-wall.ts'
import type { RouteChoice } from '../../explore/route-choice.ts'
import type { LeftOut } from '../../explore/route-map.ts'
import type { Scenario } from './scenario.ts'

export interface FirstVisitOptions extends RouteChoice {
  /** How many times to visit each route in the same page. The default is 1. */
  repeat?: number | undefined
  isOutOfTime?: (() => boolean) | undefined
  onVisit?: ((visit: string, done: number, total: number) => void) | undefined
}

/** Which routes a run reached. */
export interface Coverage {
  visited: string[]
  unreached: LeftOut[]
  /** The routes that Navscope chose not to open, although no option excluded them. */
  skipped: LeftOut[]
  /** Why the app may have routes that are in none of these lists. */
  incomplete?: string | undefined
}

/** The result of opening each route once. These visits also warm up each route. */
export interface FirstVisits {
  scenarios: Scenario[]
  /**
   * For each layout that seemed to hold its finished screens while it was running, the scenarios that stay inside it.
   */
  inLayouts: Scenario[][]
  /** Whether this run should judge the finished screens of a route. */
  covers?: (route: string) => boolean
  /** `judged` has the routes for which a finished screen was judged. */
  coverage: (judged: ReadonlyMap<string, number>) => Coverage
  /** The URLs that a run must open besides a route's own, to repeat all that was done with that route. */
  companionsOf?: (route: string) => string[]
  notes?: string[]
  /** Whether every visit ended on the screen that the app started on. */
  gotNowhere?: boolean
  wall?: SignInWall | undefined
}

export const TIME_WAS_UP = 'The time was up.'
