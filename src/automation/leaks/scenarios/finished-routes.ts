import type { WireNode } from '../../../bridge/wire.ts'
import type { Step } from '../../../recording/format.ts'
import { riskIn } from '../../../sources/shared/risk.ts'
import type { AppUnderTest } from '../app-under-test.ts'
import type { Scenario } from './scenario.ts'
import type { RouteOpener } from './route-opener.ts'

/**
 * Scenarios that revisit the screens which a test, a recording, a walk or a person has visited, each with its latest
 * params. The notes name the screens that are not safe to open.
 */
export async function finishedRoutes(app: AppUnderTest, opener: RouteOpener, isWanted = (_route: string) => true) {
  const { ledger } = app.leaks
  const { canSurvey } = app.agent.info
  await ledger.catchUp()
  const finished = [...ledger.lastFinished.values()].filter(({ route, kind }) => kind === 'screen' && isWanted(route))
  const front = ledger.shown().findLast(({ kind }) => kind === 'screen')
  // The screen in front may grow too. If routes are left by opening another route, it also serves as that other route.
  const takesFront =
    !!front &&
    !finished.some(({ route }) => route === front.route) &&
    (finished.length > 0 ? canSurvey || isWanted(front.route) : front.opened !== 'root' && isWanted(front.route))
  const all = takesFront ? [...finished, front] : finished
  const screens = all.filter(({ route }) => !canSurvey || !riskIn(route))
  const { destinations = [] } = canSurvey && screens.length > 0 ? await app.agent.call('survey', {}) : {}

  function scenarioOf({ route, params, opened }: WireNode): Scenario {
    const { urls = [], otherUrls } = destinations.find((one) => one.route === route) ?? {}
    const others = (otherUrls ? [...urls, ...otherUrls] : []).map((url): Step => ({ type: 'openLink', url }))
    const leave = canSurvey && opened === 'root' && screens.length > 1 ? undefined : () => opener.leave(route)
    return opener.scenario(
      route,
      [{ type: 'navigate', route, ...(params !== undefined && { params }) }, ...others],
      leave,
    )
  }
  const notes = all.flatMap(({ route }) =>
    screens.some((node) => node.route === route)
      ? []
      : `Growth was not measured at ${route}, as opening it looks like ${riskIn(route)}.`,
  )
  return { scenarios: screens.map(scenarioOf), notes }
}
