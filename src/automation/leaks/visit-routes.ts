import type { WireNode, WireRoute } from '../../bridge/wire.ts'
import type { Json } from '../../core/codec.ts'
import { messageOf } from '../../core/rejection.ts'
import type { StepResult } from '../../recording/replay.ts'
import { withSecrets } from '../../recording/secrets.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { NO_SAMPLES, planVisits, type RouteChoice } from '../explore/plan-visits.ts'
import type { LeakRunOptions } from './check-recording.ts'
import { mergeVerdicts, type Verdict } from './verdict.ts'

export interface VisitOptions extends LeakRunOptions, RouteChoice {
  onVisit?: ((visit: string, done: number, total: number) => void) | undefined
}

/** Which routes a run reached, and what went wrong on the way. */
export interface Coverage {
  visited: string[]
  unreached: { route: string; reason: string }[]
  /** A screen that threw may not have got as far as its leak. */
  pageErrors: { route: string; message: string }[]
}

/** A screen may open others as it starts, and each takes a `back`. */
const MAX_BACKS = 10
const LEAVES_BY_BACK = new Set<WireNode['opened']>(['push', 'modal', 'content', 'detail'])

function whyNotThere({ status, reason, path }: StepResult): string {
  if (reason) return reason
  return status === 'queued' ? `A guard is waiting for the user at ${path}.` : `The app went to ${path} instead.`
}

/**
 * Visits each route with each of its samples, and leaves it in two ways, since an app may clean up after only one.
 * First by going back, with a check while the route that opened it still runs, for that may be what holds it. Then by
 * restarting the app, which is also the only way that tabs and first screens ever finish.
 */
export async function visitRoutes(
  app: ChromeApp,
  options: VisitOptions = {},
): Promise<{ verdict: Verdict; coverage: Coverage }> {
  const { grace, repeat = 1, secrets = {}, ignoresError, onVisit } = options
  const { agent, target, leaks } = app
  const { ledger } = leaks
  await ledger.catchUp()
  const root = [...ledger.running.values()].find((node) => node.parentId === undefined)
  const { chosen, groups } = planVisits(await agent.call('routes', {}), root?.route ?? '', options)
  const visited = new Set<string>()
  const refusals = new Map<string, string>()
  const pageErrors = new Map<string, string>()
  const verdicts: Verdict[] = []

  async function follow(route: string, step: Promise<StepResult>): Promise<StepResult> {
    const result = await step
    const error = result.errors.find((message) => !ignoresError?.(message))
    if (error !== undefined && !pageErrors.has(route)) pageErrors.set(route, error)
    await ledger.catchUp()
    return result
  }

  const restart = (route: string) => follow(route, target.begin({}, []))

  async function enter(route: string, params: Json): Promise<WireNode | undefined> {
    const finishedBefore = ledger.finished.get(route)
    const step = withSecrets({ type: 'navigate', route, params, force: true }, secrets)
    const result = await follow(route, target.run(step, []))
    const node = [...ledger.running.values()].findLast((running) => running.route === route)
    // A screen that hands over to another as it starts has been visited too.
    if (node || ledger.finished.get(route) !== finishedBefore) visited.add(route)
    else refusals.set(route, whyNotThere(result))
    return node
  }

  async function goBack(route: string, node: WireNode | undefined): Promise<void> {
    if (!node || !LEAVES_BY_BACK.has(node.opened)) return
    for (let backs = 0; backs < MAX_BACKS && ledger.running.has(node.id); backs++) {
      await follow(route, target.run({ type: 'back', force: true }, []))
    }
  }

  const total = groups.flat().length + chosen.length
  let done = 0
  async function visitThenCheck(routes: WireRoute[], leave: (route: string, node?: WireNode) => Promise<unknown>) {
    for (const { name, samples } of routes) {
      onVisit?.(`${name}, and leaving by ${leave === restart ? 'a restart' : 'going back'}`, done++, total)
      try {
        for (let round = 0; round < repeat; round++) {
          for (const sample of samples) await leave(name, await enter(name, sample))
        }
      } catch (error) {
        throw new Error(`At the route "${name}", which --skip would leave out: ${messageOf(error)}`, { cause: error })
      }
    }
    // A replay wraps the page's timers, and the wrappers would stand in the retainer paths.
    await follow(routes.at(-1)!.name, target.end())
    verdicts.push(await leaks.check(grace))
  }

  for (const group of groups) {
    await restart(group[0]!.name)
    await visitThenCheck(group, goBack)
  }
  if (chosen.length > 0) await visitThenCheck(chosen, restart)

  const names = chosen.map(({ name }) => name)
  return {
    verdict: mergeVerdicts(verdicts),
    coverage: {
      visited: names.filter((route) => visited.has(route)),
      unreached: names
        .filter((route) => !visited.has(route))
        .map((route) => ({ route, reason: refusals.get(route) ?? NO_SAMPLES })),
      pageErrors: [...pageErrors].map(([route, message]) => ({ route, message })),
    },
  }
}
