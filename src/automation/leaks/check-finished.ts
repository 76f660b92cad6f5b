import type { Survival } from '../../leaks/judge/evidence.ts'
import type { Verdict } from '../../leaks/judge/verdict.ts'
import { notesForPanel, notesOnHeld } from '../network/describe-held.ts'
import { withoutLeaksOfHolding } from './caused-by-holding.ts'
import { checkScenarios, type CheckOptions } from './check-scenarios.ts'
import { finishedRoutes } from './scenarios/finished-routes.ts'
import type { Scenario } from './scenarios/scenario.ts'
import { Visitor, type VisitorOptions } from './scenarios/visitor.ts'
import type { VisitedApp } from './visited-app.ts'

export interface FinishedOptions extends CheckOptions, VisitorOptions {
  /** Which of the screens are opened again. The default is all. */
  isWanted?: ((route: string) => boolean) | undefined
  /** What else to repeat. */
  more?: Scenario[] | undefined
  /** Whether the page is a person's, whose app must never take a write that was held back for done. */
  isPersonal?: boolean
}

/** Judges the screens that a test, a recording, a walk or a person has been at. `earlier` is what survived that. */
export async function checkFinished(
  app: VisitedApp,
  earlier: Survival,
  options: FinishedOptions,
): Promise<Verdict & { urls: Record<string, string> }> {
  const { writes } = app
  const { isPersonal, isWanted, more = [] } = options
  const visitor = new Visitor(app, options)
  const { scenarios, notes } = await finishedRoutes(app, visitor, isWanted)
  const check = () => checkScenarios(app, [...more, ...scenarios], { hadUser: true, ...options, earlier })
  const verdict = await withoutLeaksOfHolding(await check(), writes, isPersonal ? undefined : check, earlier.leaks)
  const held = isPersonal ? notesForPanel(writes) : notesOnHeld(writes, [...writes.withoutData])
  return { ...verdict, notes: [...verdict.notes, ...notes, ...visitor.notes, ...held], urls: visitor.urls }
}
