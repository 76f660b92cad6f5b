import {
  LARGEST_CACHE,
  LARGEST_CACHE_BYTES,
  LARGEST_HISTORY,
  NOTED_PER_REPEAT,
  PERIOD,
  REPEATS_TO_PROVE,
} from '../limits.ts'
import type { Part, Remains } from '../origins/blame.ts'
import { Assessor, callbacksIn, isRunBy, type Assessment, type Wanted } from './assess.ts'
import { describeGrowth } from './describe-growth.ts'
import type { Evidence, Growing, GrowthEvidence, Holder, ScenarioFacts, Survival } from './evidence.ts'
import { growthOf, joinHolders, leakOfGrowth, leakOfHolder } from './to-leaks.ts'
import { sumIn } from './trend.ts'
import { distinct, emptyVerdict, mergeVerdicts, type Leak, type Verdict } from './verdict.ts'

/** The evidence that the judge asks for next. */
export type Request =
  /** `clean` are the scenarios that leave nothing, and so can be gone to between two repeats of another. */
  | { type: 'repeat'; wanted: Wanted[]; clean: string[] }
  /** Let the grace period of this repeat pass. */
  | { type: 'wait'; repeat: number }
  /** Find the holders of the survivors. */
  | { type: 'explain' }
  /** Close what has grown, or have a cache let go, to see what goes with it. */
  | { type: 'release'; growing: Growing }
  /** Find the own component that uses the library. */
  | { type: 'find-user'; growing: Growing }

export interface Judgement {
  /** It has only what is proved so far. */
  verdict: Verdict
  /** Absent once the verdict is final. */
  request?: Request | undefined
  /** The scenarios that are not decided yet. */
  undecided: string[]
}

/** No cache is made of these, so a few repeats prove them. */
const ACTIVE = new Set<Part['kind']>(['listener', 'timer', 'observer', 'socket', 'worker', 'root'])
const NO_GROWTH = 'Growth was not measured, so what holds nothing of a screen was not seen.'

const isData = ({ parts }: Remains) => parts[0]?.kind === 'data'
const isActive = ({ parts }: Growing) => parts.some(({ kind }) => ACTIVE.has(kind))
const growingIn = (all: readonly Assessment[]) => all.flatMap(({ growing }) => growing ?? [])

/** Whether something of the app's own may stay once a growing thing has been closed. */
const mayHoldMore = ({ remains, parts }: Growing) =>
  !!remains.library ||
  parts.some(
    ({ kind, byRepeat }) =>
      kind === 'root' || (kind === 'entry' && Math.max(...Object.values(byRepeat)) > NOTED_PER_REPEAT),
  )

/** Whether remains are what a library does by itself, where own code has left an instance of it. */
function isEcho(
  { origin, library, actsAlone }: Remains,
  scenarios: readonly ScenarioFacts[],
  leaks: readonly Growing[],
): boolean {
  const isCause = (leak: Growing) =>
    leak.remains.origin &&
    leak.remains.library?.name === library?.name &&
    (actsAlone || leak.scenarios.some((one) => scenarios.includes(one)))
  return !origin && !!library && leaks.some(isCause)
}

function mergeHolders(all: readonly Holder[]): Holder[] {
  return distinct(all.map(({ signature }) => signature)).map((signature) => {
    const alike = all.filter((holder) => holder.signature === signature)
    return { ...alike[0]!, nodes: alike.flatMap(({ nodes }) => nodes), pending: alike.every(({ pending }) => pending) }
  })
}

/** The judgement of evidence that has growth. Each stage rests on those before it, so the first that lacks something asks. */
class GrowthJudge {
  readonly requests: Request[] = []
  readonly undecided = new Set<string>()
  readonly verdict = emptyVerdict()
  readonly #evidence: GrowthEvidence
  readonly #assessor: Assessor
  readonly #suspects = new Set<string>()
  readonly #repeats: Extract<Request, { type: 'repeat' }>[] = []

  constructor(evidence: GrowthEvidence, holders: readonly Holder[], isExplained: boolean, hadUser: boolean) {
    const { scenarios, repeats, released, remains } = evidence
    this.#evidence = evidence
    this.#assessor = new Assessor(evidence)
    const unscreened = scenarios.flatMap(({ name }) => {
      const times = PERIOD - this.#assessor.repeatsOf(name).length
      return times > 0 ? { scenario: name, times, isAlone: false } : []
    })
    this.#ask([{ wanted: unscreened, suspects: [] }])
    const suspected = this.#suspectOpened()
    if (!isExplained) this.requests.push({ type: 'explain' })
    const opened = this.#proveOpened(suspected, holders)
    const proved = [...released.map(({ growing }) => growing).filter((one) => !one.remains.keeper), ...opened]
    const all = proved.filter((growing) => !isEcho(growing.remains, growing.scenarios, proved))
    const { joined, alone } = joinHolders(holders, all)
    const screens = this.#ask(
      evidence.screens.map((part) => {
        const assessment = this.#assessor.assess({ key: part.what, parts: [part] }, scenarios)
        return alone.some(({ nodes }) => nodes.some(({ route }) => route === part.what))
          ? assessment
          : { ...assessment, wanted: [] }
      }),
    )
    const piles = growingIn(screens)

    // What a leak still holds cannot be told from other data of its scenario, and is counted with that leak.
    const holdsPile = (growing: Growing) =>
      piles.some((pile) => pile.scenarios.some((one) => growing.scenarios.includes(one)))
    const holdingMore = all.filter(
      (growing) => mayHoldMore(growing) || (joined.get(growing)!.length > 0 && holdsPile(growing)),
    )
    const taken = new Set([...holdingMore, ...piles].flatMap((growing) => growing.scenarios))
    const data = remains.filter(isData).flatMap(({ parts }) => parts)
    const counted = new Set<ScenarioFacts>()
    function dataOf({ scenarios: [scenario] }: Growing): Part[] {
      const isCounted = counted.has(scenario!)
      counted.add(scenario!)
      return isCounted ? [] : data
    }

    for (const growing of all) {
      const { bytes, outsideHeap } = released.find((one) => one.growing === growing) ?? {}
      const freed = growthOf(growing.repeats, holdingMore.includes(growing) ? dataOf(growing) : [], bytes, outsideHeap)
      // Where two leaks hold the same screen, closing the first frees nothing.
      const made = growthOf(growing.repeats, growing.made ?? [])
      const growth = made.bytes > freed.bytes ? { ...made, data: freed.data } : freed
      this.verdict.leaks.push(leakOfGrowth(growing, joined.get(growing)!, growth, evidence))
      const { origin, library, key } = growing.remains
      if (library && !origin && !evidence.users.has(key)) this.requests.push({ type: 'find-user', growing })
    }
    for (const { growing, bytes, outsideHeap } of released) {
      const { keeper, key } = growing.remains
      if (keeper && !opened.some((one) => one.remains.key === key))
        this.verdict.kept.push(leakOfGrowth(growing, [], growthOf(growing.repeats, [], bytes, outsideHeap), evidence))
    }
    for (const holder of alone) {
      const nodesAt = (pile: Growing) => holder.nodes.filter(({ route }) => route === pile.remains.key)
      const pile = piles.find((one) => nodesAt(one).length >= PERIOD)
      if (pile)
        this.verdict.leaks.push({ ...leakOfHolder(holder), grows: true, growth: growthOf(pile.repeats, dataOf(pile)) })
      else this.#judgeHolder(holder, hadUser)
    }
    this.#judgeData(
      scenarios.filter((scenario) => !taken.has(scenario) && !scenario.addsContent),
      all,
    )

    const tainted = repeats.flatMap(({ scenario, left }) => (this.#suspects.has(scenario) ? [scenario, left] : []))
    for (const request of this.#repeats)
      request.clean = scenarios.map(({ name }) => name).filter((name) => !tainted.includes(name))
  }

  /** Asks for the repeats that these want, or else for the grace period of what they have proved. Gives those that stand. */
  #ask(assessments: readonly Assessment[]): Assessment[] {
    const wanted = assessments.flatMap((one) => one.wanted)
    for (const name of assessments.flatMap(({ suspects }) => suspects)) this.#suspects.add(name)
    if (wanted.length > 0) this.#repeats.push({ type: 'repeat', wanted, clean: [] })
    if (wanted.length > 0) this.requests.push(this.#repeats.at(-1)!)
    // What ends by itself, such as a toast, has gone from the earliest repeats by then.
    const lastEarly = ({ repeats }: Growing) => repeats[PERIOD - 1]!
    const young = growingIn(assessments).filter(
      (growing) => lastEarly(growing) >= this.#evidence.gracedBefore && !this.#wasProved(growing),
    )
    if (young.length > 0) this.requests.push({ type: 'wait', repeat: Math.max(...young.map(lastEarly)) })
    for (const name of [...wanted.map(({ scenario }) => scenario), ...young.map(({ scenarios }) => scenarios[0]!.name)])
      this.undecided.add(name)
    return assessments.filter(({ growing }) => !young.includes(growing!))
  }

  /** The things that a few repeats have each left open. */
  #suspectOpened(): Growing[] {
    const { remains, released, scenarios } = this.#evidence
    const assessments = remains.flatMap((one) => {
      const wasReleased = released.some(({ growing }) => growing.remains.key === one.key)
      // A library's own lists, such as a router's of its history, grow with no fault of anybody's.
      const parts = one.parts.filter(({ kind }) => kind !== 'data' && (kind !== 'entry' || one.origin || one.keeper))
      if (parts.length === 0 || (wasReleased && !one.keeper)) return []
      // A cache that has been told to let go, and has not, is a leak like any other.
      const { keeper: _keeper, ...lasting } = one
      const mayLeak = parts.some(({ kind }) => ACTIVE.has(kind))
        ? scenarios
        : scenarios.filter(({ addsContent }) => !addsContent)
      return { remains: one, ...this.#assessor.assess({ ...(wasReleased ? lasting : one), parts }, mayLeak) }
    })
    // What a library does by itself is looked into last, as it may be the echo of another leak.
    const isLast = ({ remains: one }: (typeof assessments)[number]) => !!one.actsAlone
    const first = growingIn(this.#ask(assessments.filter((one) => !isLast(one))))
    const causes = [...first, ...released.map(({ growing }) => growing)]
    return [
      ...first,
      ...growingIn(this.#ask(assessments.filter((one) => isLast(one) && !isEcho(one.remains, [], causes)))),
    ]
  }

  /** Those of the suspects that are no bounded cache. They are released, which shows what they hold. */
  #proveOpened(suspects: readonly Growing[], holders: readonly Holder[]): Growing[] {
    const { released } = this.#evidence
    const { joined } = joinHolders(holders, suspects)
    const wasReleased = (key: string) => released.some(({ growing }) => growing.remains.key === key)
    const timers = this.#leakedTimers(suspects)
    const assessments = suspects.flatMap((growing): Assessment[] => {
      const { remains, parts, scenarios } = growing
      if (parts.every((part) => isRunBy(timers, part))) return []
      if (
        isActive(growing) ||
        joined.get(growing)!.length > 0 ||
        this.#wasProved(growing) ||
        remains.keeper ||
        wasReleased(remains.key)
      )
        return [{ growing, wanted: [], suspects: [] }]
      return [this.#assessor.assess(remains, scenarios, (scenario) => this.#enoughForCache(scenario))]
    })
    const proved = growingIn(this.#ask(assessments))
    for (const growing of proved)
      if (!wasReleased(growing.remains.key))
        this.requests.push({ type: 'release', growing: { ...growing, made: this.#madeBy(growing) } })
    return proved.filter(({ remains }) => !remains.keeper)
  }

  /** The data that the origin's file had the same library allocate, such as a chart's. */
  #madeBy({ remains: { origin, library } }: Growing): Part[] {
    const isAlike = (other: Remains) =>
      isData(other) && other.library?.name === library?.name && other.origin?.url === origin?.url
    return library ? this.#evidence.remains.filter(isAlike).flatMap(({ parts }) => parts) : []
  }

  #leakedTimers(leaks: readonly Growing[]): string[] {
    const { released, leakedTimers = [] } = this.#evidence
    return [...leakedTimers, ...callbacksIn([...leaks, ...released.map(({ growing }) => growing)])]
  }

  #wasProved(growing: Growing): boolean {
    return (
      growing.parts[0]!.kind !== 'screen' &&
      !!this.#evidence.proved?.includes(describeGrowth(growing).signatureAt(growing.remains.origin))
    )
  }

  #enoughForCache({ name, kind }: ScenarioFacts): number {
    const { bytes, buffers } = this.#evidence
    const repeats = this.#assessor.repeatsOf(name).map(({ number }) => number)
    if (sumIn(bytes, repeats) + sumIn(buffers, repeats) > LARGEST_CACHE_BYTES) return REPEATS_TO_PROVE
    return (kind === 'polls' ? LARGEST_HISTORY : LARGEST_CACHE) + PERIOD + 1
  }

  /** A holder whose screens do not pile up. */
  #judgeHolder(holder: Holder, hadUser: boolean): void {
    const { startedIn, alive, measured, whyNoMaps } = this.#evidence
    const leak = leakOfHolder(holder)
    const isBounded =
      holder.nodes.some(({ nodeId }) => startedIn.has(nodeId!)) ||
      holder.nodes.every(({ nodeId }) => nodeId !== undefined && !alive.has(nodeId))
    const isNodesOwn = holder.nodes.some(({ survivors }) =>
      survivors.some(({ kind }) => /^(coordinator|model|watched)$/.test(kind)),
    )
    // With maps elsewhere in the app, a holder that has none is taken for own code.
    const isOwn = isNodesOwn || (!holder.library && (holder.location?.mapped ?? whyNoMaps === undefined))
    // A screen that stays while no more come may have been leaked by something that only a user does.
    const isUntold =
      !leak.routes.some((route) => measured.includes(route)) ||
      (!isBounded && (hadUser || holder.nodes.some(({ nodeId }) => nodeId === undefined)))
    if (isOwn) this.verdict.leaks.push(isBounded && !this.requests.length ? { ...leak, grows: false } : leak)
    else if (this.requests.length > 0) return
    else if (isUntold) this.verdict.leaks.push(leak)
    else this.verdict.kept.push({ ...leak, grows: false, hint: 'Further visits add nothing to it.' })
  }

  /** Data and array buffers that grow though all else that grows has been closed. */
  #judgeData(scenarios: readonly ScenarioFacts[], opened: readonly Growing[]): void {
    const { remains, buffers } = this.#evidence
    const timers = this.#leakedTimers(opened)
    const own = remains.filter((one) => isData(one) && one.origin && !isRunBy(timers, one.parts[0]!))
    const assess = (one: Remains, among: readonly ScenarioFacts[]) => {
      const { growing } = this.#assessor.assess(one, among)
      const isKnown = growing && this.#wasProved(growing)
      return this.#assessor.assess(one, among, (scenario) =>
        isKnown ? REPEATS_TO_PROVE : this.#enoughForCache(scenario),
      )
    }
    const ofBuffers: Remains = { key: 'buffers', parts: [{ kind: 'buffer', what: 'array buffer', byRepeat: buffers }] }
    const all = growingIn(
      this.#ask([...own.map((one) => assess(one, scenarios)), ...scenarios.map((one) => assess(ofBuffers, [one]))]),
    )
    for (const growing of all) {
      const {
        repeats,
        parts,
        scenarios: [scenario],
      } = growing
      const [first, ...others] = all.filter((one) => one.scenarios[0] === scenario)
      if (growing.remains === ofBuffers && growing !== first) continue
      const hasBuffers = growing === first && [first, ...others].some((one) => one.remains === ofBuffers)
      // A buffer's bytes have no call stack, but the small object that stands for it has.
      const samples = (one: Remains) => repeats.filter((repeat) => one.parts[0]!.byRepeat[repeat]).length
      const maker =
        growing.remains === ofBuffers &&
        own.filter((one) => samples(one) > PERIOD).sort((a, b) => samples(b) - samples(a))[0]
      const growth = growthOf(repeats, parts, {}, hasBuffers ? buffers : {})
      this.verdict.leaks.push(
        leakOfGrowth(maker ? { ...growing, remains: maker } : growing, [], growth, this.#evidence),
      )
    }
  }
}

/** The verdict on the evidence so far, and what more would tell. It is a pure function, and every client's judge. */
export function judge({ survival, earlier, growth, hadUser = false }: Evidence): Judgement {
  const survivals = [earlier, survival].filter((one): one is Survival => !!one)
  const holders = mergeHolders(survivals.flatMap(({ leaks }) => leaks))
  const rest = survivals.map(({ kept, excused, doubts, judged }) => ({
    ...emptyVerdict(...doubts),
    kept: kept.map(leakOfHolder),
    excused: excused.map(leakOfHolder),
    judged,
  }))
  if (!growth) {
    const leaks: Leak[] = holders.map(leakOfHolder)
    return { verdict: mergeVerdicts([{ ...emptyVerdict(), leaks, notes: [NO_GROWTH] }, ...rest]), undecided: [] }
  }
  const { verdict, requests, undecided } = new GrowthJudge(growth, holders, !!survival, hadUser)
  const notes = [
    ...(growth.whyNoMaps === undefined ? [] : [growth.whyNoMaps]),
    ...growth.scenarios.flatMap(({ name, addsContent }) =>
      addsContent ? `Repeating ${name} changes what the page shows, so the data that it adds was not judged.` : [],
    ),
  ]
  const measured = requests.length > 0 ? [] : growth.measured
  return {
    verdict: mergeVerdicts([{ ...verdict, notes, measured }, ...rest]),
    request: requests[0],
    undecided: [...undecided],
  }
}
