import type { WireRoute } from '../../../bridge/wire.ts'
import type { Step } from '../../../recording/format.ts'
import { NO_SAMPLES, planVisits } from '../../explore/plan-visits.ts'
import type { AppUnderTest } from '../app-under-test.ts'
import { TIME_WAS_UP, type FirstVisitOptions, type FirstVisits } from './first-visits.ts'
import { linkedUrls, urlsWithIds } from './linked-urls.ts'
import { failureAt, whyNotThere, type RouteOpener } from './route-opener.ts'

const stepsTo = ({ name: route, samples }: WireRoute): Step[] =>
  samples.map((params) => ({ type: 'navigate', route, params }))

/**
 * Visits each route of Navscope's navigator with each of its samples. Each route is left in two ways, because an app
 * may clean up after only one: by going back, and by restarting the app. Only a restart finishes tabs and first
 * screens.
 */
export async function visitDeclared(
  app: AppUnderTest,
  opener: RouteOpener,
  options: FirstVisitOptions,
): Promise<FirstVisits> {
  const { repeat = 1, onVisit, isOutOfTime } = options
  const { ledger } = app.leaks
  await ledger.catchUp()
  const root = [...ledger.running.values()].find((node) => node.parentId === undefined)
  const declared = await app.agent.call('routes', {})
  const { chosen, allowed, groups } = planVisits(declared, root?.route ?? '', options)
  const visited = new Set<string>()
  const refusals = new Map<string, string>()
  const total = groups.flat().length + chosen.length
  const links = new Set(await linkedUrls(app))
  let done = 0

  async function visit(route: WireRoute, way: 'going back' | 'a restart'): Promise<void> {
    const { name } = route
    if (isOutOfTime?.()) return void refusals.set(name, TIME_WAS_UP)
    onVisit?.(`${name}, and leaving by ${way}`, done++, total)
    for (const step of Array.from({ length: repeat }, () => stepsTo(route)).flat()) {
      const finishedBefore = ledger.finished.get(name)
      const result = await opener.open(name, step)
      const node = opener.nodeOf(name)
      for (const url of await linkedUrls(app)) links.add(url)
      // A screen that redirects as it starts also counts as visited.
      if (node || ledger.finished.get(name) !== finishedBefore) visited.add(name)
      else refusals.set(name, whyNotThere(result))
      await (way === 'going back' ? opener.goBack(name, node) : opener.restart(name))
    }
  }
  async function visitAll(routes: readonly WireRoute[], way: Parameters<typeof visit>[1]): Promise<void> {
    for (const route of routes)
      await visit(route, way).catch((error: Error) => Promise.reject(failureAt(route.name, error)))
  }
  const scenariosOf = (names: readonly string[]) =>
    allowed
      .filter(({ name }) => names.includes(name))
      .map((route) => {
        const others = urlsWithIds(route, declared, links).map((url): Step => ({ type: 'openLink', url }))
        // The new ids come first, because a collection is watched only if the first repeat adds to it.
        return opener.scenario(route.name, stepsTo(route).toSpliced(1, 0, ...others), () => opener.leave(route.name))
      })

  const held: string[][] = []
  for (const group of groups) {
    await opener.restart(group[0]!.name)
    await visitAll(group, 'going back')
    // Check now, because the route that opened these screens is still running and may be what holds them.
    held.push(await opener.survivingOf(group.map(({ name }) => name)))
  }
  await visitAll(chosen, 'a restart')

  // A screen that was not chosen may also have been left, as the app's first screen is.
  const others = allowed.filter(
    ({ name, kind, samples }) => !chosen.some((one) => one.name === name) && kind === 'screen' && samples.length > 0,
  )
  const suspects = others.length > 0 ? await opener.survivingOf(others.map(({ name }) => name)) : []
  const names = chosen.map(({ name }) => name)
  return {
    scenarios: scenariosOf([...visited, ...suspects]),
    inLayouts: held.map(scenariosOf),
    coverage: () => ({
      visited: names.filter((route) => visited.has(route)),
      unreached: names
        .filter((route) => !visited.has(route))
        .map((route) => ({ route, reason: refusals.get(route) ?? NO_SAMPLES })),
      skipped: [],
    }),
  }
}
