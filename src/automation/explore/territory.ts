import type { WireRoute } from '../../bridge/wire.ts'
import type { Step } from '../../recording/format.ts'
import type { StepResult } from '../../recording/replay-target.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { LOADS_DOCUMENT, whyNotShown } from './arrival.ts'
import type { MoveChooser } from './choose-moves.ts'
import { NO_SAMPLES, planVisits } from './plan-visits.ts'
import type { RouteChoice } from './route-choice.ts'
import { NO_LINK, RouteMap, type LeftOut, type RouteTarget } from './route-map.ts'

const UNWALKED = 'No walk got there. Raise --steps.'

export interface Covered {
  covered: string[]
  uncovered: LeftOut[]
  /** The routes that Navscope chose not to open, although no option excluded them. */
  skipped: LeftOut[]
  /** Why the app may have routes that are in none of these lists. */
  incomplete?: string | undefined
}

/** Tells a `MoveChooser` where it may go, and records where the walks have been. */
export interface Territory {
  /** Whether routes that were not chosen are offered too, in order to find a chosen route. */
  isSearching(): boolean
  /** Records where a step has led. `target` is the route or link that the step was meant to open. */
  follow(result: StepResult, step?: Step, target?: string): Promise<void>
  /**
   * Call this if the page unloaded while `target` was being opened. Returns true if the app opens `target` that way by
   * design.
   */
  excuseLoss(target: string | undefined): boolean
  /** Stops walks from opening `target` again, because the app never settles there. */
  avoid(target: string | undefined): void
  summary(): Covered
}

export async function territoryOf(app: ChromeApp, chooser: MoveChooser, choice: RouteChoice): Promise<Territory> {
  if (app.agent.info.canSurvey) return surveyed(app, chooser, choice)
  const { chosen } = planVisits(await app.agent.call('routes', {}), '', choice)
  if (!chosen.some((route) => chooser.canOpen(route)))
    throw new Error('The app declares no route that can be opened. Give routes that need params their `samples`.')
  return declared(chosen, chooser)
}

/** For an app that declares all of its routes. */
function declared(routes: readonly WireRoute[], chooser: MoveChooser): Territory {
  const covered = new Set<string>()
  const refusals = new Map<string, string>()
  const whyNot = (route: WireRoute) =>
    refusals.get(route.name) ??
    (route.samples.length === 0 ? NO_SAMPLES : chooser.canOpen(route) ? UNWALKED : 'No link leads to it.')
  chooser.places = { routes, links: [] }
  return {
    async follow({ status, reason, path }, step) {
      for (const route of path.split('/')) covered.add(route)
      if (typeof step?.route !== 'string') return
      // A screen that redirects as it starts also counts as opened.
      if (status === 'applied') covered.add(step.route)
      else refusals.set(step.route, reason ?? `A guard was waiting for the user at ${path}.`)
    },
    isSearching: () => false,
    excuseLoss: () => false,
    // Navscope's navigator stops a redirect loop at once, so nothing needs to be avoided.
    avoid() {},
    summary: () => ({
      covered: routes.flatMap(({ name }) => (covered.has(name) ? name : [])),
      uncovered: routes.flatMap((route) =>
        covered.has(route.name) ? [] : { route: route.name, reason: whyNot(route) },
      ),
      skipped: [],
    }),
  }
}

/** For an app whose routes are discovered gradually. A route is covered only once its screen has been on the page. */
async function surveyed(app: ChromeApp, chooser: MoveChooser, choice: RouteChoice): Promise<Territory> {
  const map = new RouteMap(choice)
  const covered = new Set<string>()
  const refusals = new Map<string, string>()
  /**
   * Targets that are not offered again: links whose route is now known, and targets that need a long wait or a page
   * load.
   */
  const spent = new Set<string>()

  async function look() {
    const survey = await app.settle()
    map.update(app.agent.info.id, survey, await app.agent.call('routes', {}))
    const status = await app.agent.call('status', {})
    if (survey.obstacle === undefined) for (const route of status.path.split('/')) covered.add(route)
    return { survey, status }
  }

  function offer(): void {
    const { isSearching } = map
    const isOpen = (target: RouteTarget) =>
      !spent.has(target.name) &&
      (isSearching || map.isChosen(target)) &&
      map.isAllowed(target) &&
      (target.route || !map.isPastLimit)
    const open = map.targets.filter(isOpen)
    chooser.places = {
      routes: [map.root!, ...open.flatMap((target) => (map.opensByName(target) ? target.route! : []))].map(
        (route, index) => (index === 0 ? { ...route, samples: [] } : route),
      ),
      links: open.filter((target) => target.urls.length > 0 && map.standsAlone(target)),
    }
  }

  await look()
  if (!map.incomplete) map.checkChoice()
  offer()
  return {
    isSearching: () => map.isSearching,
    async follow(result, step, name) {
      const target = map.targets.find((one) => one.name === name)
      const { survey, status } = await look()
      if (target) {
        const whyNot = whyNotShown(target, { url: step?.url as string | undefined, result, status, survey })
        if (whyNot !== undefined) refusals.set(target.name, whyNot)
        if (!target.route) map.followed(target, whyNot === undefined ? survey.shape : undefined)
        if (!target.route || survey.isWaiting || (result.status === 'rejected' && target.urls.length > 0))
          spent.add(target.name)
      }
      offer()
    },
    excuseLoss(name) {
      if (name === undefined || !map.targets.some((one) => one.name === name && one.urls.length > 0)) return false
      refusals.set(name, LOADS_DOCUMENT)
      spent.add(name)
      offer()
      return true
    },
    avoid(name) {
      if (name !== undefined) spent.add(name)
      offer()
    },
    summary() {
      map.checkChoice()
      const chosen = map.targets.filter((target) => map.isChosen(target))
      const whyNot = (target: RouteTarget) => {
        if (covered.has(target.name) || !map.standsAlone(target) || map.whySkipped(target)) return undefined
        const hasWay = target.urls.length > 0 || map.opensByName(target)
        return refusals.get(target.name) ?? (spent.has(target.name) ? undefined : hasWay ? UNWALKED : NO_LINK)
      }
      return {
        covered: [map.root!, ...chosen].flatMap(({ name }) => (covered.has(name) ? name : [])),
        uncovered: chosen.flatMap((target) => (whyNot(target) ? { route: target.name, reason: whyNot(target)! } : [])),
        skipped: map.skipped((target) => map.isChosen(target) && !covered.has(target.name)),
        incomplete: map.incomplete,
      }
    },
  }
}
