import type { WireNode, WireRoute } from '../../bridge/wire.ts'
import type { Json } from '../../core/codec.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { NO_SAMPLES, planVisits } from '../explore/plan-visits.ts'
import { notesOnHeld, whyWithoutData, withHeldCause } from '../network/describe-held.ts'
import { withoutLeaksOfHolding } from './caused-by-holding.ts'
import { crawlRoutes } from './crawl-routes.ts'
import { judgeGrowth, routesToMeasure } from './judge-growth.ts'
import { mergeVerdicts, type Verdict } from './verdict.ts'
import { failureAt, Visitor, whyNotThere, type VisitOptions, type Visits } from './visitor.ts'

/** Visits the app's routes, and judges what that finished. */
export async function visitRoutes(app: ChromeApp, options: VisitOptions = {}): Promise<Visits> {
  const visitAll = () => (app.agent.info.canSurvey ? crawlRoutes(app, options) : visitDeclared(app, options))
  const { writes } = app
  const { verdict: found, coverage, ...rest } = await visitAll()
  const { heldBack } = writes
  const withoutData = coverage.visited.filter((route) => writes.withoutData.has(route))
  const notes = notesOnHeld(writes, options.failOnUnreached ? [] : withoutData)
  coverage.unreached = coverage.unreached.map((missed) => withHeldCause(writes, missed))
  const verdict = await withoutLeaksOfHolding(found, writes, async () => {
    options.onRepeat?.()
    await app.startAfresh()
    return (await visitAll()).verdict
  })
  if (options.failOnUnreached) {
    coverage.visited = coverage.visited.filter((route) => !withoutData.includes(route))
    coverage.unreached.push(...withoutData.map((route) => ({ route, reason: whyWithoutData(writes, route) })))
  }
  // What a screen leaks of its data was not seen there.
  const measured = verdict.measured?.filter((route) => !withoutData.includes(route))
  return { ...rest, coverage, heldBack, verdict: { ...verdict, measured, notes: [...(verdict.notes ?? []), ...notes] } }
}

/**
 * Visits each route with each of its samples, and leaves it in two ways, since an app may clean up after only one.
 * First by going back, with a check while the route that opened it still runs, for that may be what holds it. Then by
 * restarting the app, which is also the only way that tabs and first screens ever finish.
 */
async function visitDeclared(app: ChromeApp, options: VisitOptions): Promise<Visits> {
  const { repeat = 1, onVisit } = options
  const { ledger } = app.leaks
  await ledger.catchUp()
  const root = [...ledger.running.values()].find((node) => node.parentId === undefined)
  const { chosen, allowed, groups } = planVisits(await app.agent.call('routes', {}), root?.route ?? '', options)
  const visitor = new Visitor(app, options)
  const visited = new Set<string>()
  const refusals = new Map<string, string>()
  const verdicts: Verdict[] = []

  async function enter(route: string, params: Json): Promise<WireNode | undefined> {
    const finishedBefore = ledger.finished.get(route)
    const result = await visitor.run(route, { type: 'navigate', route, params })
    const node = visitor.nodeOf(route)
    // A screen that hands over to another as it starts has been visited too.
    if (node || ledger.finished.get(route) !== finishedBefore) visited.add(route)
    else refusals.set(route, whyNotThere(result))
    return node
  }

  const total = groups.flat().length + chosen.length
  let done = 0
  async function visitThenCheck(routes: WireRoute[], way: 'going back' | 'a restart') {
    for (const { name, samples } of routes) {
      onVisit?.(`${name}, and leaving by ${way}`, done++, total)
      try {
        for (const sample of Array.from({ length: repeat }, () => samples).flat()) {
          const node = await enter(name, sample)
          await (way === 'going back' ? visitor.goBack(name, node) : visitor.restart(name))
        }
      } catch (error) {
        throw failureAt(name, error as Error)
      }
    }
    verdicts.push(await visitor.check(routes.at(-1)!.name))
  }

  for (const group of groups) {
    await visitor.restart(group[0]!.name)
    await visitThenCheck(group, 'going back')
  }
  if (chosen.length > 0) await visitThenCheck(chosen, 'a restart')

  const verdict = mergeVerdicts(verdicts)
  const due = routesToMeasure(visited, verdict)
  const mayOpen = ({ name, kind, samples }: WireRoute) =>
    visited.has(name) || (kind === 'screen' && samples.length > 0 && !refusals.has(name))
  const stops = allowed
    .filter((route) => due.has(route.name) && mayOpen(route))
    .map(({ name: route, samples: [params] }) => ({
      route,
      open: () => visitor.run(route, { type: 'navigate', route, params: params! }),
      leave: () => visitor.leave(route),
    }))
  const names = chosen.map(({ name }) => name)
  return {
    verdict: await judgeGrowth(app, verdict, stops, options),
    coverage: {
      visited: names.filter((route) => visited.has(route)),
      unreached: names
        .filter((route) => !visited.has(route))
        .map((route) => ({ route, reason: refusals.get(route) ?? NO_SAMPLES })),
      skipped: [],
      pageErrors: visitor.pageErrors,
    },
  }
}
