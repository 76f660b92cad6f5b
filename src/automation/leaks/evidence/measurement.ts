import { now } from '../../../bridge/clock.ts'
import { callbacksIn, type Wanted } from '../../../leaks/judge/assess.ts'
import type { Growing, GrowthEvidence, Survival } from '../../../leaks/judge/evidence.ts'
import { GRACE, LEAST_BUFFER_BYTES, PERIOD } from '../../../leaks/limits.ts'
import type { Part } from '../../../leaks/origins/group-by-origin.ts'
import type { ByRepeat } from '../../../leaks/watch/ledger.ts'
import type { Scenario } from '../scenarios/scenario.ts'
import type { AppUnderTest } from '../app-under-test.ts'
import { collectInPage } from './collect-in-page.ts'
import type { GrowthProbe } from './growth-probe.ts'
import { waitForPending } from './wait-for-pending.ts'

export interface MeasureOptions {
  /** In milliseconds. */
  grace?: number | undefined
  /** Called before each repeat. */
  isOutOfTime?: (() => boolean) | undefined
  /** Called before each repeat of a round, with the number of the round. */
  onRound?: ((scenario: Scenario, round: number, done: number, total: number) => void) | undefined
  /** Called before a scenario is repeated alone. */
  onSuspect?: ((scenario: Scenario, times: number) => void) | undefined
}

const difference = (before: ByRepeat, after: ByRepeat): ByRepeat =>
  Object.fromEntries(Object.entries(before).map(([repeat, amount]) => [repeat, amount - (after[+repeat] ?? 0)]))

/** Repeats some scenarios in one page, and gathers the evidence that the judge asks for. It decides nothing. */
export class Measurement {
  readonly evidence: GrowthEvidence
  /** The scenarios whose screens had a timer waiting once they were open. */
  readonly polling = new Set<Scenario>()
  /** The scenarios whose routes failed to open. */
  readonly missed = new Set<Scenario>()
  /**
   * The missed scenarios whose screens did show at first, each with the route that shows instead. Their last repeats
   * left nothing behind only because they did not get there, as after a session has ended.
   */
  readonly lost = new Map<Scenario, string>()
  /** For each visit whose screen has shown, how many repeats in a row have not shown it since. */
  readonly #missesInARow = new Map<Scenario, number>()
  readonly #app: AppUnderTest
  readonly #probe: GrowthProbe
  readonly #options: MeasureOptions
  readonly #scenarios: Map<string, Scenario>
  /** The layouts around each scenario's screen, and how long it first took to open. */
  readonly #visits = new Map<Scenario, { layouts: string; took: number }>()
  readonly #endedAt = new Map<number, number>()
  readonly #starts = new Map<string, Set<number>>()
  /** The scenario whose screen is showing. The next repeat will leave that screen. */
  #showing: Scenario | undefined
  #bufferBytes = 0
  #canvasBytes: ByRepeat = {}

  constructor(app: AppUnderTest, probe: GrowthProbe, scenarios: Scenario[], options: MeasureOptions) {
    this.#app = app
    this.#probe = probe
    this.#options = options
    this.#scenarios = new Map(scenarios.map((scenario) => [scenario.name, scenario]))
    this.evidence = {
      scenarios,
      repeats: [],
      remains: [],
      screens: [],
      startedIn: new Map(),
      alive: new Set(),
      bytes: {},
      buffers: {},
      entriesFrom: Infinity,
      gracedBefore: 0,
      released: [],
      users: new Map(),
      measured: [],
    }
  }

  async start(): Promise<void> {
    const last = [...this.#scenarios.values()].at(-1)!
    // Start from the last route: opening the first would do nothing if it is already showing.
    if (!last.prepare) await this.#pass(last)
    this.#app.leaks.ledger.takeStarted()
    await this.#probe.start()
    await this.#probe.measureCollections()
    this.#bufferBytes = await this.#probe.bufferBytes()
  }

  /**
   * `clean` lists the scenarios that may be visited between two repeats of a scenario that is left by opening another.
   */
  async repeat(all: readonly Wanted[], clean: readonly string[]): Promise<void> {
    const timesFor = (scenario: Scenario, isAlone: boolean) =>
      Math.max(0, ...all.flatMap((one) => (one.scenario === scenario.name && one.isAlone === isAlone ? one.times : [])))
    const scenarios = [...this.#scenarios.values()]
    for (let round = 0; ; round++) {
      const due = scenarios.filter(
        (one) => timesFor(one, false) > round && !timesFor(one, true) && !this.missed.has(one),
      )
      if (due.length === 0) break
      for (const [index, scenario] of due.entries()) {
        const count = this.evidence.repeats.filter((repeat) => repeat.scenario === scenario.name).length
        if (this.#options.isOutOfTime?.()) return
        this.#options.onRound?.(scenario, count, index, due.length)
        if (this.#showing === scenario) await this.#moveAside(scenario, clean)
        await this.#repeatOnce(scenario)
      }
      if (this.evidence.entriesFrom < Infinity) continue
      await this.#probe.call('hookCollections')
      this.evidence.entriesFrom = this.evidence.repeats.at(-1)!.number + 1
    }
    for (const scenario of scenarios.filter((one) => timesFor(one, true) > 0)) {
      this.#options.onSuspect?.(scenario, timesFor(scenario, true))
      const rest = scenario.leave ? undefined : this.#restFor(scenario, clean)
      if (this.#showing && this.#showing !== rest) await this.#moveAside(scenario, clean)
      for (let count = 0; count < timesFor(scenario, true) && !this.#options.isOutOfTime?.(); count++)
        await this.#repeatOnce(scenario, rest, clean.includes(rest?.name ?? ''))
    }
  }

  /** Collects garbage, and records what each repeat has left behind. */
  async gather(): Promise<void> {
    const { evidence } = this
    const graceBegan = now() - (this.#options.grace ?? GRACE)
    const young = [...this.#endedAt].find(([, endedAt]) => endedAt > graceBegan)
    evidence.gracedBefore = Math.max(evidence.gracedBefore, young?.[0] ?? (evidence.repeats.at(-1)?.number ?? 0) + 1)
    await this.#probe.outwaitLoops()
    const survivors = await this.#app.leaks.survivors()
    this.#noteStartedBetween()
    const { remains, bytes, canvasBytes } = await this.#probe.leftovers()
    const screens = new Map<string, Part>()
    for (const { nodeId, route } of survivors) {
      if (!screens.has(route)) screens.set(route, { kind: 'screen', what: route, byRepeat: {} })
      if (evidence.startedIn.has(nodeId)) screens.get(route)!.byRepeat[evidence.startedIn.get(nodeId)!] = 1
    }
    this.#canvasBytes = canvasBytes
    const lost = [...this.lost.keys()].map(({ route }) => route)
    Object.assign(evidence, {
      scenarios: evidence.scenarios.filter((scenario) => !this.missed.has(scenario as Scenario)),
      remains,
      bytes,
      withTimeouts: await this.#probe.repeatsWithTimeouts(),
      screens: [...screens.values()],
      alive: new Set(survivors.map(({ nodeId }) => nodeId)),
      measured: [...this.#starts].flatMap(([route, repeats]) =>
        repeats.size > 1 && !lost.includes(route) ? route : [],
      ),
      whyNoMaps: this.#probe.sources.whyNoMaps,
    })
  }

  /**
   * Waits for the grace period of a repeat to pass. The wait ends early if no pending work could end within that
   * period.
   */
  async wait(repeat: number): Promise<void> {
    await waitForPending(this.#app.session, this.#endedAt.get(repeat)! + (this.#options.grace ?? GRACE))
    this.evidence.gracedBefore = Math.max(this.evidence.gracedBefore, repeat + 1)
  }

  async explain(covers?: (route: string, nodeId: number) => boolean): Promise<Survival> {
    // End the replay first: it wraps the page's timers, and the wrappers would appear in the retainer paths.
    await this.#app.target.end()
    await this.#probe.call('mark')
    return this.#app.leaks.explain(this.#options.grace, covers)
  }

  async release(growing: Growing): Promise<void> {
    const { evidence } = this
    const before = { bytes: evidence.bytes, canvases: this.#canvasBytes, buffers: await this.#probe.bufferBytes() }
    const repeats = await this.#close(growing)
    // A loop that leaked before the repeats began can be recognized only by its callback.
    const callbacks = callbacksIn([growing])
    const loops = evidence.remains.flatMap(({ parts }) =>
      parts.filter(
        (part) =>
          part.callbacks?.some((one) => callbacks.includes(one)) && part.runBy?.some((one) => callbacks.includes(one)),
      ),
    )
    await this.#probe.call(
      'release',
      loops.flatMap(({ tallies = [] }) => tallies),
      loops.flatMap(({ byRepeat }) => Object.keys(byRepeat).map(Number)),
    )
    await this.gather()
    const canvases = difference(before.canvases, this.#canvasBytes)
    this.#bufferBytes = await this.#probe.bufferBytes()
    // Chrome reports only the total size of all buffers, so the freed bytes are divided evenly among the repeats.
    const freed = before.buffers - this.#bufferBytes
    const seen = repeats.filter((repeat) => growing.parts.some(({ byRepeat }) => byRepeat[repeat]))
    const outsideHeap = { ...canvases }
    for (const repeat of freed >= LEAST_BUFFER_BYTES ? seen : []) {
      outsideHeap[repeat] = (outsideHeap[repeat] ?? 0) + freed / seen.length
      evidence.buffers[repeat] = (evidence.buffers[repeat] ?? 0) - freed / seen.length
    }
    evidence.released.push({
      growing,
      bytes: difference(difference(before.bytes, evidence.bytes), canvases),
      outsideHeap,
    })
  }

  async findUser({ remains, scenarios: [facts] }: Growing): Promise<void> {
    const scenario = this.#scenarios.get(facts!.name)!
    await this.#probe.call('beginRepeat')
    await scenario.run(async () => {})
    this.evidence.users.set(remains.key, await this.#probe.userOf(remains))
    await scenario.leave?.()
    this.#showing = scenario.leave ? undefined : scenario
  }

  /** Opens a scenario's screen again in a new repeat, and returns that repeat's number. */
  async reopen(scenario: Scenario): Promise<number> {
    await (scenario.leave ? scenario.leave() : this.#moveAside(scenario, []))
    const number = await this.#probe.call('beginRepeat')
    await scenario.run(async () => {})
    await this.#app.target.end()
    return number
  }

  /** A single miss proves nothing, because one of a route's ids may redirect. */
  #noteIfLost(scenario: Scenario, shown: readonly string[]): void {
    if (shown.includes(scenario.route)) return void this.#missesInARow.set(scenario, 0)
    const misses = this.#missesInARow.get(scenario)
    if (misses === undefined) return
    this.#missesInARow.set(scenario, misses + 1)
    if (misses + 1 < PERIOD) return
    this.missed.add(scenario)
    this.lost.set(scenario, shown.at(-1) ?? 'nothing')
  }

  /** Screens that were started between two repeats belong to neither repeat. */
  #noteStartedBetween(): void {
    for (const { id } of this.#app.leaks.ledger.takeStarted()) this.evidence.startedIn.set(id, -1)
  }

  /** Closes the growing things, and returns the numbers of the repeats whose things were closed. */
  async #close({ remains, parts, scenarios }: Growing): Promise<number[]> {
    const repeats = this.evidence.repeats.flatMap(({ number, scenario }) =>
      scenarios.some(({ name }) => name === scenario) ? number : [],
    )
    await (remains.keeper
      ? this.#probe.expireCaches()
      : this.#probe.call(
          'release',
          parts.flatMap(({ tallies = [] }) => tallies),
          repeats,
        ))
    return repeats
  }

  /**
   * Chooses the screen to visit between two repeats. It has the same layouts as the previous route, because coming from
   * that route may be what starts a layout.
   */
  #restFor(scenario: Scenario, clean: readonly string[]): Scenario {
    const all = [...this.#scenarios.values()].filter((one) => one.kind === 'visit' && !this.missed.has(one))
    const before = all.at(all.indexOf(scenario) - 1) ?? scenario
    const fits = (one: Scenario) =>
      one !== scenario &&
      clean.includes(one.name) &&
      this.#visits.get(one)?.layouts === this.#visits.get(before)?.layouts
    return all.filter(fits).sort((a, b) => this.#visits.get(a)!.took - this.#visits.get(b)!.took)[0] ?? before
  }

  /** Goes to another screen, in a repeat that counts for no scenario. */
  async #moveAside(scenario: Scenario, clean: readonly string[]): Promise<void> {
    await this.#probe.call('beginRepeat')
    await this.#pass(scenario.leave ? scenario : this.#restFor(scenario, clean))
  }

  async #pass(scenario: Scenario): Promise<void> {
    await scenario.run(async () => {})
    await scenario.leave?.()
    this.#showing = scenario.leave ? undefined : scenario
  }

  /**
   * `rest` is visited after the scenario. If `rest` is clean, anything that its visit leaves is counted for the
   * scenario.
   */
  async #repeatOnce(scenario: Scenario, rest?: Scenario, isRestClean = false): Promise<void> {
    const { evidence } = this
    const { ledger } = this.#app.leaks
    const number = await this.#probe.call('beginRepeat')
    const left = rest ? undefined : this.#showing?.name
    const began = now()
    this.#noteStartedBetween()
    const isNewId = await scenario.run((route) => this.#probe.call('enter', route))
    await ledger.catchUp()
    const started = ledger.takeStarted()
    for (const { id } of started) evidence.startedIn.set(id, number)
    for (const { route } of started) this.#starts.set(route, (this.#starts.get(route) ?? new Set<number>()).add(number))
    const shown = ledger.shown().map(({ route }) => route)
    // A screen that redirects as it starts also counts as visited.
    const isThere =
      scenario.kind === 'actions' || [...shown, ...started.map(({ route }) => route)].includes(scenario.route)
    const isFirst = !evidence.repeats.some((repeat) => repeat.scenario === scenario.name)
    if (isFirst)
      this.#visits.set(scenario, {
        layouts: shown.filter((route) => route !== scenario.route).join(),
        took: now() - began,
      })
    if (!isThere && (isFirst || scenario.kind !== 'visit')) this.missed.add(scenario)
    if (scenario.kind === 'visit') this.#noteIfLost(scenario, shown)
    if (isFirst && scenario.kind === 'visit' && (await this.#probe.pollsSince(number)).length > 0)
      this.polling.add(scenario)
    await scenario.leave?.()
    this.#showing = scenario.leave ? undefined : scenario
    if (rest) await (isRestClean ? this.#pass(rest) : this.#moveAside(scenario, []))
    const isAlone = !!rest || (!!scenario.leave && left === undefined)
    evidence.repeats.push({ number, scenario: scenario.name, isAlone, left, isNewId: !!isNewId })
    for (const { growing } of evidence.released) if (growing.scenarios.includes(scenario)) await this.#close(growing)
    evidence.buffers[number] = await this.#addedBuffers()
    this.#endedAt.set(number, now())
  }

  /** Forces a garbage collection only if the buffers have grown, because the growth may be only garbage. */
  async #addedBuffers(): Promise<number> {
    const before = this.#bufferBytes
    let bytes = await this.#probe.bufferBytes()
    if (bytes - before >= LEAST_BUFFER_BYTES)
      bytes = await collectInPage(this.#app.session).then(() => this.#probe.bufferBytes())
    if (bytes > before && bytes - before < LEAST_BUFFER_BYTES) return 0
    this.#bufferBytes = bytes
    return bytes - before
  }
}
