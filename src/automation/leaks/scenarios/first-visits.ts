import type { SignInWall } from '../../browser/sign-in-wall.ts'
import type { RouteChoice } from '../../explore/route-choice.ts'
import type { LeftOut } from '../../explore/route-map.ts'
import type { Scenario } from './scenario.ts'

export interface FirstVisitOptions extends RouteChoice {
  /** How many times over, in the same page. The default is 1. */
  repeat?: number | undefined
  isOutOfTime?: (() => boolean) | undefined
  onVisit?: ((visit: string, done: number, total: number) => void) | undefined
}

/** Which routes a run reached. */
export interface Coverage {
  visited: string[]
  unreached: LeftOut[]
  /** What was not opened on purpose, though no option left it out. */
  skipped: LeftOut[]
  /** Why the app may have routes that are in none of these lists. */
  incomplete?: string | undefined
}

/** What opening each route once has shown. That also warms each up. */
export interface FirstVisits {
  scenarios: Scenario[]
  /** For each layout that seemed to hold its screens while it ran, scenarios that stay inside it. */
  inLayouts: Scenario[][]
  /** The routes whose finished screens are this run's to judge. */
  covers?: (route: string) => boolean
  /** Takes the routes of which a finished screen was judged. */
  coverage: (judged: ReadonlyMap<string, number>) => Coverage
  /** The URLs that a run must open besides a route's own, to repeat all that was done with that route. */
  companionsOf?: (route: string) => string[]
  notes?: string[]
  /** Whether every visit ended on the screen that the app started on. */
  gotNowhere?: boolean
  wall?: SignInWall | undefined
}

export const TIME_WAS_UP = 'The time was up.'
