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
import { Visitor, type VisitorOptions } from './scenarios/visitor.ts'

export interface VisitOptions extends FirstVisitOptions, CheckOptions, VisitorOptions {
  /** Is told when all is visited again, to see whether a leak is the doing of a write that was held back. */
  onAgain?: (() => void) | undefined
}

export interface Visits extends Pick<FirstVisits, 'gotNowhere' | 'wall' | 'companionsOf'> {
  verdict: Verdict
  coverage: Coverage & { pageErrors: Visitor['pageErrors'] }
  /** The URL of each route that has one. */
  urls: Record<string, string>
  heldBack: HeldBack[]
}

async function visitAll(app: ChromeApp, options: VisitOptions): Promise<Omit<Visits, 'heldBack'>> {
  const visitor = new Visitor(app, options)
  const first = await (app.agent.info.canSurvey ? crawlRoutes : visitDeclared)(app, visitor, options)
  const { scenarios, inLayouts, covers, gotNowhere, wall, companionsOf, notes = [] } = first
  const verdict = await checkScenarios(app, scenarios, { ...options, inLayouts, covers })
  verdict.notes.push(...notes, ...visitor.notes)
  const coverage = { ...first.coverage(verdict.judged), pageErrors: visitor.pageErrors }
  const loading = coverage.visited.filter((route) => visitor.content.stillLoading.has(route))
  coverage.visited = coverage.visited.filter((route) => !loading.includes(route))
  coverage.unreached.push(...loading.map((route) => ({ route, reason: STILL_LOADING })))
  verdict.measured = verdict.measured.filter((route) => !loading.includes(route))
  return { verdict, coverage, gotNowhere, wall, companionsOf, urls: visitor.urls }
}

/** Visits the app's routes, and judges each. */
export async function visitRoutes(app: ChromeApp, options: VisitOptions = {}): Promise<Visits> {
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
  // What a screen leaks of its data was not seen there.
  const measured = verdict.measured.filter((route) => !withoutData.includes(route))
  return { ...rest, coverage, heldBack, verdict: { ...verdict, measured, notes: [...verdict.notes, ...notes] } }
}
