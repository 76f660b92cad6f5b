import { checkLeaks } from '../../bridge/check-leaks.ts'
import { now } from '../../bridge/clock.ts'
import { countsIn, dataIn, describeGrowth, median, toOrigin, type Growth } from '../../leaks/explain/describe-growth.ts'
import { LEAST_DATA, type Leftovers, type Remains } from '../../leaks/explain/growth.ts'
import type { SurvivingNode } from '../../leaks/watch/watcher.ts'
import { collectInPage } from './collect-in-page.ts'
import { GrowthProbe } from './growth-probe.ts'
import { interact } from './interact.ts'
import { DEFAULT_GRACE } from './leak-checker.ts'
import type { Leak } from './verdict.ts'
import type { VisitedApp } from './visited-app.ts'
import type { VisitOptions } from './visitor.ts'
import { waitForPending } from './wait-for-pending.ts'

/** A route that has been visited once, which has warmed it up. */
export interface Stop {
  route: string
  /** Opens it, and waits for its screen. */
  open(): Promise<unknown>
  /** Absent where opening the next route leaves this one. */
  leave?: (() => Promise<unknown>) | undefined
}

/** Something that each visit leaves more of. */
export interface Growing
  extends Pick<Leak, 'route' | 'origin' | 'location' | 'library'>, ReturnType<typeof describeGrowth> {
  growth: Growth
  isKept: boolean
  /** The routes that may have left it: those that finished while it grew, but for one that is known to leave nothing. */
  finished: string[]
}

/** What further visits did to the finished screens of a route. */
export interface Look {
  /** Whether they `pile` up, those from before have been `let go`, or those `stay` and no more came. */
  screens: 'pile' | 'let go' | 'stay'
  growth: Growth
}

export interface Measured {
  growing: Growing[]
  /** For each route that was looked at closely. */
  looks: Map<string, Look>
  /** The routes that were opened again, with the layouts that were entered and left on the way. */
  routes: string[]
  /** The routes that would not open again. */
  missed: string[]
  /** Data that grows beside screens that pile up, which probably hold it. */
  beside: Growing[]
  /** Why own code cannot be told from a library's, if it cannot. */
  whyNoMaps: string | undefined
}

/** The visits to a route under suspicion whose bytes are measured. One more follows them. */
const CLOSER_LOOK = 4

const largeDataIn = (leftovers: Leftovers, visits: readonly number[]) =>
  Object.entries(dataIn(leftovers.ownData(visits), visits)).flatMap(([name, bytes]) => (bytes < LEAST_DATA ? [] : name))

/** So little data may be the engine's own, as when it compiles a function anew in a few visits running. It gets as many visits again. */
const isFaint = ({ parts }: Remains, visits: readonly number[]) =>
  parts.every(({ kind, byVisit }) => kind === 'data' && visits.some((visit) => byVisit[visit]! < 2 * LEAST_DATA))

class Tour {
  readonly measured: Measured = {
    growing: [],
    beside: [],
    looks: new Map(),
    routes: [],
    missed: [],
    whyNoMaps: undefined,
  }
  readonly #app: VisitedApp
  readonly #probe: GrowthProbe
  readonly #options: VisitOptions
  /** The numbers of each stop's visits in the two rounds. */
  readonly #rounds = new Map<Stop, number[]>()
  /** The routes that each stop shows: its own, and the layouts around it. */
  readonly #shown = new Map<Stop, Set<string>>()
  readonly #confirmed = new Set<string>()
  /** What a library does by itself, with the routes whose instances of it may be doing that. */
  readonly #echoes = new Map<Growing, (string | undefined)[]>()
  #before = { survivors: [] as SurvivingNode[], finished: new Map<string, number>() }
  #entriesFrom = 0
  #graceEnds = 0

  constructor(app: VisitedApp, probe: GrowthProbe, options: VisitOptions) {
    this.#app = app
    this.#probe = probe
    this.#options = options
  }

  /** Goes round all routes twice, and then looks closely at those that left something of both visits. */
  async run(all: readonly Stop[], suspects: ReadonlySet<string>): Promise<void> {
    const leftovers = await this.#goRoundTwice(all)
    const stops = all.filter((stop) => this.#shows(stop, stop.route))
    this.measured.missed = all.filter((stop) => !stops.includes(stop)).map(({ route }) => route)
    const { finished } = this.#app.leaks.ledger
    const left = [...finished].flatMap(([route, count]) =>
      count - (this.#before.finished.get(route) ?? 0) >= 2 ? route : [],
    )
    this.measured.routes = [...new Set([...stops.map(({ route }) => route), ...left])]
    this.measured.whyNoMaps = this.#probe.sources.whyNoMaps
    const keysAt = (stop: Stop) => {
      const visits = this.#rounds.get(stop)!
      const keys = [...leftovers.leftOfEach(visits, this.#entriesFrom).keys()]
      // A leak that several routes share may have other data beside it at each.
      return keys.length > 0 ? [...keys, ...largeDataIn(leftovers, visits)] : []
    }
    await this.#lookAtAll(new Map(stops.map((stop) => [stop, keysAt(stop)])), suspects)
    const { growing } = this.measured
    const isEchoOf = (one: Growing) => (cause: Growing) =>
      cause.origin && cause.library?.name === one.library?.name && this.#echoes.get(one)?.includes(cause.route)
    this.measured.growing = growing.filter((one) => !growing.some(isEchoOf(one)))
  }

  async #goRoundTwice(stops: readonly Stop[]): Promise<Leftovers> {
    // Or the first route may be showing already, and opening it would do nothing.
    await stops.at(-1)!.open()
    await stops.at(-1)!.leave?.()
    this.#before = { survivors: await this.#survivors(), finished: new Map(this.#app.leaks.ledger.finished) }
    await this.#probe.start()
    await this.#goRound(stops, 'second')
    await this.#probe.hookCollections()
    this.#entriesFrom = stops.length
    await this.#goRound(stops, 'third')
    this.#graceEnds = now() + (this.#options.grace ?? DEFAULT_GRACE)
    return this.#probe.leftovers()
  }

  /** `keysAt` has what both rounds left at each stop. What a screen leaves as it goes is noted with the visit after it. */
  async #lookAtAll(keysAt: ReadonlyMap<Stop, string[]>, suspects: ReadonlySet<string>): Promise<void> {
    const stops = [...keysAt.keys()]
    const beside = (stop: Stop, by: 1 | -1) => stops.at((stops.indexOf(stop) + by) % stops.length)!
    const calm = stops.filter((stop) => [stop, beside(stop, 1)].every((one) => keysAt.get(one)!.length === 0))
    const looked = new Set<Stop>()
    const lookAt = (stop: Stop) => {
      looked.add(stop)
      // Coming from the route before it may be what mounts a layout.
      const standIn = calm.find((one) => one !== stop && this.#layoutsAt(one) === this.#layoutsAt(beside(stop, -1)))
      return this.#lookClosely(stop, stop.leave ? undefined : (standIn ?? beside(stop, -1)), !!standIn)
    }
    for (const stop of stops.filter(({ route }) => suspects.has(route))) await lookAt(stop)
    for (const [stop, keys] of keysAt)
      for (const one of stop.leave ? [stop] : [stop, beside(stop, -1)])
        if (!looked.has(one) && keys.some((key) => !this.#confirmed.has(key))) await lookAt(one)
    for (const layout of suspects) {
      const find = (isInside: boolean) => [...calm, ...stops].find((stop) => this.#shows(stop, layout) === isInside)
      const [inside, outside] = [find(true), find(false)]
      if (!this.measured.looks.has(layout) && inside && outside)
        await this.#lookClosely(inside, outside, calm.includes(outside))
    }
  }

  #shows(stop: Stop, route: string): boolean {
    return this.#shown.get(stop)!.has(route)
  }

  #layoutsAt(stop: Stop): string {
    return [...this.#shown.get(stop)!].filter((route) => route !== stop.route).join()
  }

  async #goRound(stops: readonly Stop[], nth: string): Promise<void> {
    for (const [index, stop] of stops.entries()) {
      this.#options.onVisit?.(`${stop.route} a ${nth} time`, index, stops.length)
      this.#rounds.set(stop, [...(this.#rounds.get(stop) ?? []), await this.#visit(stop)])
    }
  }

  async #visit(stop: Stop, interacts = this.#options.interact): Promise<number> {
    const { ledger } = this.#app.leaks
    const finished = ledger.finished.get(stop.route)
    const visit = await this.#probe.beginVisit()
    await stop.open()
    await ledger.catchUp()
    const shown = new Set(ledger.shown().map(({ route }) => route))
    // A screen that hands over to another as it starts has been visited too.
    this.#shown.set(stop, ledger.finished.get(stop.route) === finished ? shown : shown.add(stop.route))
    if (interacts) await interact(this.#app.page)
    await stop.leave?.()
    return visit
  }

  async #survivors(): Promise<SurvivingNode[]> {
    const { agent, session, leaks } = this.#app
    const judgement = await checkLeaks(agent, { collect: () => collectInPage(session), grace: 0 })
    if (judgement.status !== 'judged') throw new Error(judgement.reason)
    await leaks.ledger.catchUp()
    return judgement.nodes
  }

  /** Undefined if it has not finished often enough to tell. Screens pile up only if the earliest outlast the grace period too. */
  #screensOf(route: string, survivors: readonly SurvivingNode[]): Look['screens'] | undefined {
    const finished = (this.#app.leaks.ledger.finished.get(route) ?? 0) - (this.#before.finished.get(route) ?? 0)
    if (finished <= CLOSER_LOOK) return undefined
    const [earlier, alive] = [this.#before.survivors, survivors].map((nodes) =>
      nodes.flatMap((node) => (node.route === route ? node.nodeId : [])),
    ) as [number[], number[]]
    const stayed = alive.filter((id) => earlier.includes(id)).length
    if (alive.length - stayed >= Math.max(finished - 1, CLOSER_LOOK + 1)) return 'pile'
    return stayed === 0 && earlier.length + alive.length > 0 ? 'let go' : 'stay'
  }

  /** Each visit ends at `other`. If that is calm, all that comes of going there is the doing of `stop`. */
  async #lookClosely(stop: Stop, other: Stop | undefined, isCalm: boolean): Promise<void> {
    const { route } = stop
    this.#options.onSuspect?.(route)
    if (other) await this.#visit(other, false)
    const { ledger } = this.#app.leaks
    const before = new Map(ledger.finished)
    const visits: number[] = []
    const lookAgain = async () => {
      for (let count = 0; count <= CLOSER_LOOK; count++) {
        visits.push(await this.#visit(stop))
        if (other) await (isCalm ? other.open() : this.#visit(other, false))
      }
      // What ends by itself, such as a toast, has had its time if it is of the rounds.
      await waitForPending(this.#app.session, this.#graceEnds)
      return { survivors: await this.#survivors(), leftovers: await this.#probe.leftovers() }
    }
    let { survivors, leftovers } = await lookAgain()
    if ([...this.#growingIn(leftovers, visits).values()].some((one) => isFaint(one, visits)))
      ({ survivors, leftovers } = await lookAgain())
    const finished = [...ledger.finished]
      .flatMap(([name, count]) => (count === before.get(name) ? [] : name))
      .filter((name) => !isCalm || name !== other?.route)
    const { all, lasting } = await this.#outlastCaches(leftovers, visits)
    const growthFor = (share: number, file?: string): Growth => {
      // What is only kept is left of the last.
      const bytes = visits.slice(0, -1).map((visit) => Math.round(leftovers.bytesOf(visit) / share))
      const byVisit = bytes.map((_, index) => bytes.slice(0, index + 1).reduce((sum, one) => sum + one))
      return { bytes: median(bytes), byVisit, data: dataIn(lasting.ownData(visits, file), visits) }
    }
    for (const shown of this.#shown.get(stop)!) {
      const screens = this.#screensOf(shown, survivors)
      if (screens) this.measured.looks.set(shown, { screens, growth: growthFor(1) })
    }
    for (const name of largeDataIn(leftovers, visits)) this.#confirmed.add(name)
    const screensPile = [...this.#shown.get(stop)!].some((shown) => this.measured.looks.get(shown)?.screens === 'pile')
    const isExplained = ({ isBeside }: Remains) => isBeside && screensPile
    const share = [...all.values()].filter((remains) => !isExplained(remains)).length
    for (const [key, remains] of all) {
      this.#confirmed.add(key)
      const origin = await this.#originOf(remains, stop)
      const { library, opener, keeper, parts } = remains
      const growth = {
        ...growthFor(share, screensPile ? undefined : remains.own?.location.url),
        ...countsIn(parts, visits),
      }
      const place = {
        ...(origin && { origin }),
        ...(opener && { location: opener.location }),
        ...(library && { library }),
      }
      const growing = { route, ...describeGrowth(remains, origin), ...place, growth, isKept: !!keeper, finished }
      this.measured[isExplained(remains) ? 'beside' : 'growing'].push(growing)
      if (library && !origin) this.#echoes.set(growing, [route, other?.route])
    }
  }

  #growingIn(leftovers: Leftovers, visits: readonly number[]): Map<string, Remains> {
    return leftovers.leftOfEach(visits, this.#entriesFrom, 2 * this.#entriesFrom)
  }

  /** What grew in the visits. A cache is taken for one only if it lets go, and what stays after that is not its doing. */
  async #outlastCaches(leftovers: Leftovers, visits: readonly number[]) {
    const all = this.#growingIn(leftovers, visits)
    const caches = [...all].filter(([, { keeper }]) => keeper)
    if (caches.length === 0) return { all, lasting: leftovers }
    await this.#probe.expireCaches(visits[0]!)
    const lasting = await this.#probe.leftovers()
    const staying = [...this.#growingIn(lasting, visits)].map(
      ([key, one]) => [key, { ...one, keeper: undefined }] as const,
    )
    return { all: new Map<string, Remains>([...caches, ...staying]), lasting }
  }

  async #originOf({ own, library, keeper }: Remains, stop: Stop) {
    if (own || !library || keeper) return own && toOrigin(own)
    await this.#probe.beginVisit()
    await stop.open()
    const user = await this.#probe.userOf(library.name)
    await stop.leave?.()
    return user && toOrigin(user)
  }
}

/** Visits the routes again, and finds what there is more of each time. `suspects` are routes whose screens have survived. */
export async function measureGrowth(
  app: VisitedApp,
  stops: readonly Stop[],
  suspects: ReadonlySet<string>,
  options: VisitOptions,
) {
  const probe = new GrowthProbe(app.session, app.scripts)
  const tour = new Tour(app, probe, options)
  try {
    await tour.run(stops, suspects)
    return tour.measured
  } finally {
    // If the page has gone, there is nothing to put back.
    await app.target
      .end()
      .then(() => probe.stop())
      .catch(() => {})
  }
}
