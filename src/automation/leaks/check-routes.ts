import type { Verdict } from '../../leaks/judge/verdict.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { notesOnHeld, whyWithoutData, withHeldCause } from '../network/describe-held.ts'
import type { HeldBack } from '../network/held-writes.ts'
import { withoutLeaksOfHolding } from './caused-by-holding.ts'
import { checkScenarios, type CheckOptions } from './check-scenarios.ts'
import { STILL_LOADING } from './scenarios/content.ts'
import { crawlRoutes } from './scenarios/crawl-routes.ts'
import { visitDeclared } from './scenarios/declared-routes.ts'
import type { Coverage, FirstVisitOptions, FirstVisits } from './scenarios/first-visits.ts'
import { RouteOpener, type OpenerOptions } from './scenarios/route-opener.ts'

export interface RouteCheckOptions extends FirstVisitOptions, CheckOptions, OpenerOptions {
  /** Called when all routes are visited again, to see whether a write that was held back caused a leak. */
  onAgain?: (() => void) | undefined
}

export interface RouteCheck extends Pick<FirstVisits, 'gotNowhere' | 'wall' | 'companionsOf'> {
  verdict: Verdict
  coverage: Coverage & { pageErrors: RouteOpener['pageErrors'] }
  /** The URL of each route that has one. */
  urls: Record<string, string>
  heldBack: HeldBack[]
}

async function visitAll(app: ChromeApp, options: RouteCheckOptions): Promise<Omit<RouteCheck, 'heldBack'>> {
  const opener = new RouteOpener(app, options)
  const first = await (app.agent.info.canSurvey ? crawlRoutes : visitDeclared)(app, opener, options)
  const { scenarios, inLayouts, covers, gotNowhere, wall, companionsOf, notes = [] } = first
  const verdict = await checkScenarios(app, scenarios, { ...options, inLayouts, covers })
  verdict.notes.push(...notes, ...opener.notes)
  const coverage = { ...first.coverage(verdict.judged), pageErrors: opener.pageErrors }
  const loading = coverage.visited.filter((route) => opener.content.stillLoading.has(route))
  coverage.visited = coverage.visited.filter((route) => !loading.includes(route))
  coverage.unreached.push(...loading.map((route) => ({ route, reason: STILL_LOADING })))
  verdict.measured = verdict.measured.filter((route) => !loading.includes(route))
  return { verdict, coverage, gotNowhere, wall, companionsOf, urls: opener.urls }
}

/** Visits the app's routes, and judges each. */
export async function checkRoutes(app: ChromeApp, options: RouteCheckOptions = {}): Promise<RouteCheck> {
  const { writes } = app
  const { verdict: found, coverage, ...rest } = await visitAll(app, options)
  const { heldBack } = writes
  const withoutData = coverage.visited.filter((route) => writes.withoutData.has(route))
  const notes = notesOnHeld(writes, options.failOnUnreached ? [] : withoutData)
  coverage.unreached = coverage.unreached.map((missed) => withHeldCause(writes, missed))
  const verdict = await withoutLeaksOfHolding(found, writes, async () => {
    options.onAgain?.()
    await app.startAfresh()
    return (await visitAll(app, { ...options, onVerdict: undefined })).verdict
  })
  if (options.failOnUnreached) {
    coverage.visited = coverage.visited.filter((route) => !withoutData.includes(route))
    coverage.unreached.push(...withoutData.map((route) => ({ route, reason: whyWithoutData(writes, route) })))
  }
  // A screen that got no data does not count as measured, because a leak of that data could not be seen.
  const measured = verdict.measured.filter((route) => !withoutData.includes(route))
  return { ...rest, coverage, heldBack, verdict: { ...verdict, measured, notes: [...verdict.notes, ...notes] } }
}
