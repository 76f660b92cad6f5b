import { AgentGoneError } from '../../../bridge/connection.ts'
import type { Survey } from '../../../bridge/wire.ts'
import type { Step } from '../../../recording/format.ts'
import type { ChromeApp } from '../../browser/chrome-app.ts'
import { findSignInWall, showsPasswordField } from '../../browser/sign-in-wall.ts'
import { isPlainRedirect, LOADS_DOCUMENT, whyNotShown } from '../../explore/arrival.ts'
import { inShard, isInShardByName } from '../../explore/route-choice.ts'
import { MAX_LINKS_FOLLOWED, NO_LINK, RouteMap, type RouteTarget } from '../../explore/route-map.ts'
import { TIME_WAS_UP, type Coverage, type FirstVisitOptions, type FirstVisits } from './first-visits.ts'
import type { Scenario } from './scenario.ts'
import { failureAt, type RouteOpener } from './route-opener.ts'

const PAST_LIMIT = `The run had followed its limit of ${MAX_LINKS_FOLLOWED} links. Divide the app with --only.`
const NEVER_LEFT = 'It was opened, but the app could not be made to leave it, so it was not judged.'

/** The app has removed all of its content from the page, as React does for an error that no boundary catches. */
class Crash extends Error {}

class Crawler {
  readonly #app: ChromeApp
  readonly #options: FirstVisitOptions
  readonly #map: RouteMap
  readonly #opener: RouteOpener
  readonly #inLayouts: Scenario[][] = []
  readonly #tried = new Set<string>()
  /** The routes whose screens have really been on the page. */
  readonly #seen = new Set<string>()
  readonly #refusals = new Map<string, string>()
  /**
   * The targets at which the page was unloaded once. Each gets a second try, as a development server may reload by
   * itself.
   */
  readonly #lostAt = new Set<string>()
  /** The routes that were opened only to discover other routes. */
  readonly #passed = new Set<string>()
  #isInShard: (name: string) => boolean = () => true
  /**
   * Whether the routes of other shards are opened too, because they may have the only link to a route of this shard.
   */
  #opensAll = false
  #visits = 0
  /**
   * The visible nodes at each place where the app has settled. Finished nodes do not prove that the app moved, because
   * a rendered redirect finishes nodes too.
   */
  readonly #places = new Set<string>()

  /** For each route that only redirects, the URL that it leads to. */
  readonly #redirects = new Map<string, string>()
  /** For each route, the URL of the screen that links to most of its ids. */
  readonly #linkedFrom = new Map<string, { url: string; ids: number }>()
  #startUrl = ''

  constructor(app: ChromeApp, opener: RouteOpener, options: FirstVisitOptions) {
    this.#app = app
    this.#options = options
    this.#map = new RouteMap(options)
    this.#opener = opener
  }

  async run(): Promise<FirstVisits> {
    const [map, opener] = [this.#map, this.#opener]
    await this.#look()
    this.#startUrl = (await this.#app.agent.call('status', {})).url
    const wall = await findSignInWall(this.#app)
    if (!map.incomplete) map.checkChoice()
    this.#divide()
    const isLate = () => !!this.#options.isOutOfTime?.()
    for (let group = this.#nextGroup(); group.length > 0 && !isLate(); group = this.#nextGroup())
      await this.#visitGroup(group)
    const last = [...this.#tried].at(-1)
    if (last !== undefined) await this.#atRisk(last, (name) => opener.restart(name))
    if (!isLate()) map.checkChoice()

    const covers = (route: string) =>
      !this.#passed.has(route) || this.#isMine(map.get(route) ?? { name: route, urls: [] })
    // Keep the order of the first visits, so that each layout is entered only once.
    const seen = [...this.#seen].flatMap((name) => map.get(name) ?? []).filter(({ route }) => route!.kind === 'screen')
    const screens = seen.filter(
      (target) => this.#hasWay(target) && map.isAllowed(target) && !this.#refusals.has(target.name),
    )
    // A screen that was not chosen may also have been left, as the app's first screen is.
    const others = screens.filter((target) => !this.#isMine(target) && covers(target.name)).map(({ name }) => name)
    const suspects = others.length > 0 ? await opener.survivingOf(others) : []
    const due = screens.filter((target) => this.#isMine(target) || suspects.includes(target.name))
    const passedOnly = seen.filter(
      (target) => this.#isMine(target) && !screens.includes(target) && !this.#redirects.has(target.name),
    )
    const gotNowhere = this.#places.size < 2
    const leaveOf = ({ name, parent }: RouteTarget) =>
      due.length === 1 || parent?.kind !== 'switcher' ? () => opener.leave(name) : undefined
    return {
      scenarios: gotNowhere ? [] : due.map((target) => this.#scenarioOf(target, leaveOf(target))),
      inLayouts: this.#inLayouts,
      covers,
      companionsOf: (route) =>
        this.#companionsOf(
          route,
          due.map(({ name }) => name),
        ),
      coverage: (judged) => this.#coverage(judged),
      notes: [
        ...[...this.#redirects].map(([route, url]) => `${route} only redirects, to ${url}.`),
        ...passedOnly.map(
          ({ name }) => `Growth was not measured at ${name}, which was seen on the way but could not be opened.`,
        ),
      ],
      gotNowhere,
      wall,
    }
  }

  /**
   * The URLs of the route before `route` in the repeats, of a sibling if their layout may hold `route`, and of the
   * screen that links to its ids.
   */
  #companionsOf(route: string, order: readonly string[]): string[] {
    const { urls } = this.#opener
    const before = order.at(order.indexOf(route) - 1)
    const layout = this.#inLayouts.flat().some(({ name }) => name === route) ? this.#map.get(route)?.parent : undefined
    const sibling = layout?.routes.find((name) => name !== route && order.includes(name))
    return [urls[before!], urls[sibling!], this.#linkedFrom.get(route)?.url].filter((url) => url !== undefined)
  }

  #scenarioOf(target: RouteTarget, leave: Scenario['leave']): Scenario {
    const others = (target.otherUrls ?? []).map((url): Step => ({ type: 'openLink', url }))
    return this.#opener.scenario(target.name, [...this.#stepsTo(target), ...others], leave)
  }

  #divide(): void {
    const { shard } = this.#options
    if (!shard || shard.total === 1) return
    const chosen = this.#map.targets.filter((target) => this.#map.isChosen(target))
    this.#opensAll =
      !!this.#map.incomplete ||
      chosen.some((target) => !target.route || (this.#map.standsAlone(target) && !this.#hasWay(target)))
    const share = new Set(inShard(chosen, shard).map(({ name }) => name))
    const known = new Set(chosen.map(({ name }) => name))
    // Unless every shard opens everything, this shard must check each route that it discovers: no other shard may find
    // it.
    this.#isInShard = (name) => (this.#opensAll ? isInShardByName(name, shard) : share.has(name) || !known.has(name))
  }

  #isMine(target: RouteTarget): boolean {
    return this.#map.isChosen(target) && this.#isInShard(target.name)
  }

  #hasWay(target: RouteTarget): boolean {
    return target.urls.length > 0 || this.#map.opensByName(target)
  }

  #isDue(target: RouteTarget, isSearching: boolean): boolean {
    const map = this.#map
    const { name, route } = target
    if (this.#tried.has(name) || !this.#hasWay(target) || (!route && map.isPastLimit)) return false
    // A layout is visited through the routes inside it.
    const isLayout = route?.kind === 'switcher'
    if (isLayout && (this.#seen.has(name) || !(map.standsAlone(target) || map.isNamed(target)))) return false
    return (isSearching || this.#isMine(target) || (this.#opensAll && map.isChosen(target))) && map.isAllowed(target)
  }

  /** The next targets to visit: the due screens of one layout, or else one link, or else one layout. */
  #nextGroup(): RouteTarget[] {
    const { isSearching } = this.#map
    const due = this.#map.targets.filter((target) => this.#isDue(target, isSearching))
    const screens = due.filter(({ route }) => route && route.kind !== 'switcher')
    const next = due.find(({ route }) => !route) ?? due[0]
    if (screens[0]) return screens.filter(({ parent }) => parent?.name === screens[0]!.parent?.name)
    return next ? [next] : []
  }

  /** A layout may be what holds its finished screens, so survivors are checked while the layout is still running. */
  async #visitGroup(group: RouteTarget[]): Promise<void> {
    const opener = this.#opener
    const wentBack: RouteTarget[] = []
    for (const target of group) {
      if (this.#options.isOutOfTime?.()) return
      this.#tell(target)
      if (!(await this.#atRisk(target.name, async () => (await this.#visit(target)) && wentBack.push(target)))) return
    }
    const shown = group.filter(({ name }) => this.#seen.has(name))
    const [first] = shown
    if (!first || (wentBack.length === 0 && (shown.length < 2 || first.parent?.name === this.#map.root?.name))) return
    await this.#atRisk(first.name, async () => {
      if (wentBack.length === 0) await this.#open(first, this.#stepsTo(first)[0]!)
      const held = await opener.survivingOf(shown.map((target) => target.name))
      const leaveOf = (target: RouteTarget) => {
        const sibling = shown.find((other) => other !== target)!
        return wentBack.length > 0
          ? () => opener.leave(target.name)
          : () => opener.open(sibling.name, this.#stepsTo(sibling)[0]!)
      }
      this.#inLayouts.push(
        shown
          .filter((target) => held.includes(target.name) && this.#isMine(target))
          .map((target) => this.#scenarioOf(target, leaveOf(target))),
      )
      // Also leave by a restart, because an app may clean up after only one way of leaving.
      for (const target of wentBack) {
        await opener.run(target.name, this.#stepsTo(target)[0]!)
        await opener.restart(target.name)
      }
    })
  }

  #tell({ name }: RouteTarget): void {
    const { isSearching } = this.#map
    const left = this.#map.targets.filter((target) => this.#isDue(target, isSearching)).length
    this.#options.onVisit?.(name, this.#visits, this.#visits + Math.max(left, 1))
    this.#visits++
  }

  #stepsTo({ name, urls, route }: RouteTarget): Step[] {
    if (urls.length > 0) return urls.map((url) => ({ type: 'openLink', url }))
    return route!.samples.map((params) => ({ type: 'navigate', route: name, params }))
  }

  /** Returns true if the target was left by going back. Otherwise the next visit leaves it. */
  async #visit(target: RouteTarget): Promise<boolean> {
    const { name } = target
    let wentBack = false
    this.#tried.add(name)
    for (let round = 0; round < (this.#options.repeat ?? 1); round++) {
      if (round > 0 && !wentBack) await this.#opener.restart(name)
      for (const step of this.#stepsTo(target)) {
        await this.#open(target, step)
        wentBack = await this.#opener.goBack(name, this.#opener.nodeOf(name))
      }
    }
    return wentBack
  }

  async #open(target: RouteTarget, step: Step): Promise<void> {
    const { name, route } = target
    const result = await this.#opener.open(name, step)
    const survey = await this.#look()
    const error = this.#opener.pageErrors.find((one) => one.route === name)?.message
    if (survey.isBlank && error !== undefined) throw new Crash(`It took the whole app down. ${error}`)
    const status = await this.#app.agent.call('status', {})
    const arrival = { url: step.url as string | undefined, result, status, survey }
    const shown = this.#app.leaks.ledger.shown().map((node) => node.route)
    const whyNot = whyNotShown(target, arrival, shown)
    const chain = status.path.split('/')
    if (whyNot !== undefined) this.#refusals.set(name, whyNot)
    if (
      whyNot !== undefined &&
      isPlainRedirect(target, arrival, this.#startUrl) &&
      !(await showsPasswordField(this.#app))
    )
      this.#redirects.set(name, status.url)
    if (!this.#isMine(target)) for (const passed of chain) this.#passed.add(passed)
    if (route) return
    this.#map.followed(target, whyNot === undefined ? survey.shape : undefined)
    // The link's route is now known. This counts as that route's visit, unless the route must be judged inside a
    // layout.
    const front = this.#map.get(chain.at(-1)!)
    if (whyNot !== undefined || !front || front.parent?.name !== this.#map.root?.name) return
    this.#tried.add(front.name)
  }

  /** Waits for the page to settle, and records what it shows and what it links to. */
  async #look(): Promise<Survey> {
    const { agent, leaks } = this.#app
    const survey = await this.#app.settle()
    this.#map.update(agent.info.id, survey, await agent.call('routes', {}))
    for (const { route, otherUrls: { length: ids } = [] } of survey.destinations)
      if (ids > (this.#linkedFrom.get(route!)?.ids ?? 0))
        this.#linkedFrom.set(route!, { url: (await agent.call('status', {})).url, ids })
    await leaks.ledger.catchUp()
    this.#places.add(JSON.stringify(leaks.ledger.shown().map(({ route, params }) => [route, params])))
    if (survey.obstacle === undefined) for (const { route } of leaks.ledger.shown()) this.#seen.add(route)
    return survey
  }

  /** Runs `work`. Returns false if the page unloaded or crashed meanwhile, and the app is then loaded again. */
  async #atRisk(name: string, work: (name: string) => Promise<unknown>): Promise<boolean> {
    let reason: string
    try {
      await work(name)
      return true
    } catch (error) {
      reason = error instanceof Crash ? error.message : LOADS_DOCUMENT
      if (!(error instanceof AgentGoneError || error instanceof Crash) || this.#refusals.get(name) === reason)
        throw failureAt(name, error as Error)
    }
    this.#tried.delete(name)
    if (this.#lostAt.has(name) || reason !== LOADS_DOCUMENT) {
      this.#tried.add(name)
      this.#seen.delete(name)
      this.#refusals.set(name, reason)
    }
    this.#lostAt.add(name)
    await this.#app.startAfresh()
    return false
  }

  /**
   * Returns undefined if the target was reached or needs no explanation: a link that led to a route, or only a layout.
   */
  #whyUnreached(target: RouteTarget, judged: ReadonlyMap<string, number>): string | undefined {
    const { name, route } = target
    if (this.#redirects.has(name)) return undefined
    if (route && this.#seen.has(name)) {
      const isUnjudged = route.kind === 'screen' && route.path !== undefined && judged.size > 0 && !judged.has(name)
      return isUnjudged && this.#opener.nodeOf(name) && this.#tried.has(name) ? NEVER_LEFT : undefined
    }
    if (!this.#map.standsAlone(target) || this.#map.whySkipped(target)) return undefined
    if (this.#tried.has(name)) return this.#refusals.get(name)
    return this.#isDue(target, false) ? TIME_WAS_UP : route ? NO_LINK : PAST_LIMIT
  }

  #coverage(judged: ReadonlyMap<string, number>): Coverage {
    const mine = this.#map.targets.filter((target) => this.#isMine(target))
    const unreached = mine.flatMap((target) => {
      const reason = this.#whyUnreached(target, judged)
      return reason === undefined ? [] : { route: target.name, reason }
    })
    const isVisited = ({ name, route }: RouteTarget) =>
      route && (this.#seen.has(name) || this.#redirects.has(name)) && !unreached.some((one) => one.route === name)
    return {
      visited: mine.filter(isVisited).map(({ name }) => name),
      unreached,
      skipped: this.#map.skipped((target) => this.#isMine(target) && !this.#seen.has(target.name)),
      incomplete: this.#map.incomplete,
    }
  }
}

/**
 * Visits an app whose routes are discovered gradually. After each visit it looks again for routes, and for links to
 * more.
 */
export function crawlRoutes(app: ChromeApp, opener: RouteOpener, options: FirstVisitOptions): Promise<FirstVisits> {
  return new Crawler(app, opener, options).run()
}
