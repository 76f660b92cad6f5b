import type { Survival } from '../../leaks/judge/evidence.ts'
import type { Verdict } from '../../leaks/judge/verdict.ts'
import { notesForPanel, notesOnHeld } from '../network/describe-held.ts'
import { withoutLeaksOfHolding } from './caused-by-holding.ts'
import { checkScenarios, type CheckOptions } from './check-scenarios.ts'
import { finishedRoutes } from './scenarios/finished-routes.ts'
import type { Scenario } from './scenarios/scenario.ts'
import { RouteOpener, type OpenerOptions } from './scenarios/route-opener.ts'
import type { AppUnderTest } from './app-under-test.ts'

export interface FinishedOptions extends CheckOptions, OpenerOptions {
  /** Which of the screens are opened again. The default is all. */
  isWanted?: ((route: string) => boolean) | undefined
  /** Further scenarios to repeat. */
  more?: Scenario[] | undefined
  /** True if a person uses the page. A write that was held back must then never appear to succeed. */
  isPersonal?: boolean
}

/**
 * Judges the screens that a test, a recording, a walk or a person has visited. `earlier` is what survived those visits.
 */
export async function checkFinished(
  app: AppUnderTest,
  earlier: Survival,
  options: FinishedOptions,
): Promise<Verdict & { urls: Record<string, string> }> {
  const { writes } = app
  const { isPersonal, isWanted, more = [] } = options
  const opener = new RouteOpener(app, options)
  const { scenarios, notes } = await finishedRoutes(app, opener, isWanted)
  const check = () => checkScenarios(app, [...more, ...scenarios], { hadUser: true, ...options, earlier })
  const verdict = await withoutLeaksOfHolding(await check(), writes, isPersonal ? undefined : check, earlier.leaks)
  const held = isPersonal ? notesForPanel(writes) : notesOnHeld(writes, [...writes.withoutData])
  return { ...verdict, notes: [...verdict.notes, ...notes, ...opener.notes, ...held], urls: opener.urls }
}
