import { LEAST_BYTES, NOTED_PER_REPEAT, PERIOD } from '../limits.ts'
import type { Part } from '../origins/group-by-origin.ts'
import type { Evidence, Growing, Holder, ScenarioFacts, Survival } from './evidence.ts'
import { judgeData } from './growing-data.ts'
import { findPiles, judgeHolder, pileOf } from './held-screens.ts'
import { Inquiry, type Request } from './inquiry.ts'
import { proveOpenThings, suspectOpenThings } from './open-things.ts'
import { growthOf, growthOfHeld, joinHolders, leakOfGrowth, leakOfHolder } from './to-leaks.ts'
import { distinct, emptyVerdict, mergeVerdicts, type Verdict } from './verdict.ts'

export interface Judgement {
  /** Contains only what is proved so far. */
  verdict: Verdict
  /** Absent once the verdict is final. */
  request?: Request | undefined
  /** The scenarios that are not decided yet. */
  undecided: string[]
}

const NO_GROWTH = 'Growth was not measured, so what holds nothing of a screen was not seen.'

/** Whether some of the app's own data may stay alive after a growing thing has been closed. */
const mayHoldMore = ({ remains, parts }: Growing) =>
  !!remains.library ||
  parts.some(
    ({ kind, byRepeat }) =>
      kind === 'root' || (kind === 'entry' && Math.max(...Object.values(byRepeat)) > NOTED_PER_REPEAT),
  )

function mergeHolders(all: readonly Holder[]): Holder[] {
  return distinct(all.map(({ signature }) => signature)).map((signature) => {
    const alike = all.filter((holder) => holder.signature === signature)
    return { ...alike[0]!, nodes: alike.flatMap(({ nodes }) => nodes), pending: alike.every(({ pending }) => pending) }
  })
}

/** Asks for the first repeats, which every scenario needs. */
function screen(inquiry: Inquiry): void {
  const wanted = inquiry.evidence.scenarios.flatMap(({ name }) => {
    const times = PERIOD - inquiry.assessor.repeatsOf(name).length
    return times > 0 ? { scenario: name, times, isAlone: false } : []
  })
  inquiry.settle([{ wanted, suspects: [] }])
}

/** Runs the stages in order: things left open, holders, finished screens, and last plain data. */
function judgeGrowth(inquiry: Inquiry, holders: readonly Holder[], { survival, hadUser = false }: Evidence): Verdict {
  const { evidence, requests } = inquiry
  const verdict = emptyVerdict()
  screen(inquiry)
  const suspects = suspectOpenThings(inquiry)
  if (!survival) requests.push({ type: 'explain' })
  const opened = proveOpenThings(inquiry, suspects, holders)
  const { joined, alone } = joinHolders(holders, opened)
  const piles = findPiles(inquiry, alone)

  // Data that a leak still holds cannot be told from other data of its scenario, so all of it counts for the first such
  // leak.
  const taken = new Set<ScenarioFacts>()
  function takeData({ scenarios }: Growing) {
    const isFirst = !taken.has(scenarios[0]!)
    for (const scenario of scenarios) taken.add(scenario)
    return isFirst ? evidence.remains.flatMap(({ parts }) => parts.filter(({ kind }) => kind === 'data')) : []
  }

  for (const growing of opened) {
    const { origin, library, key } = growing.remains
    const { bytes, outsideHeap } = evidence.released.find((one) => one.growing === growing) ?? {}
    const stillHolds = joined.get(growing)!.some((holder) => pileOf(holder, piles))
    const data = stillHolds || mayHoldMore(growing) ? takeData(growing) : []
    const costWith = (parts: readonly Part[]) => growthOf(growing.repeats, parts, bytes, outsideHeap)
    // Closing frees nothing if another leak holds the same screen. The cost is then estimated from what is still alive.
    const isShared = costWith([]).bytes < LEAST_BYTES
    const guesses = stillHolds || isShared ? [costWith(data), growthOf(growing.repeats, growing.made ?? [])] : []
    if (isShared) guesses.push(...joined.get(growing)!.map((holder) => growthOfHeld(holder, growing.repeats)))
    const own = costWith(
      data.map((part) => ({ ...part, sites: part.sites?.filter(({ declaration }) => declaration) ?? [] })),
    )
    const growth = { ...[own, ...guesses].sort((a, b) => b.bytes - a.bytes)[0]!, data: own.data! }
    verdict.leaks.push(leakOfGrowth(growing, joined.get(growing)!, growth, evidence))
    if (library && !origin && !evidence.users.has(key)) requests.push({ type: 'find-user', growing })
  }
  for (const { growing, bytes, outsideHeap } of evidence.released) {
    const hasLetGo = growing.remains.keeper && !opened.some(({ remains }) => remains.key === growing.remains.key)
    if (hasLetGo && growing.parts[0]!.kind !== 'data')
      verdict.kept.push(leakOfGrowth(growing, [], growthOf(growing.repeats, [], bytes, outsideHeap), evidence))
  }
  for (const holder of alone) {
    const pile = pileOf(holder, piles)
    const { leaks = [], kept = [] } = pile
      ? { leaks: [{ ...leakOfHolder(holder), grows: true, growth: growthOf(pile.repeats, takeData(pile)) }] }
      : judgeHolder(inquiry, holder, hadUser)
    verdict.leaks.push(...leaks)
    verdict.kept.push(...kept)
  }
  const rest = evidence.scenarios.filter((scenario) => !taken.has(scenario) && !scenario.addsContent)
  verdict.leaks.push(...judgeData(inquiry, rest, opened))

  if (requests.length === 0) verdict.measured = evidence.measured
  if (evidence.whyNoMaps !== undefined) verdict.notes.push(evidence.whyNoMaps)
  for (const { name } of evidence.scenarios.filter(({ addsContent }) => addsContent))
    verdict.notes.push(`Repeating ${name} changes what the page shows, so the data that it adds was not judged.`)
  return verdict
}

/**
 * Returns the verdict on the evidence so far, and a request for missing evidence. Every client uses this pure function.
 */
export function judge(evidence: Evidence): Judgement {
  const survivals = [evidence.earlier, evidence.survival].filter((one): one is Survival => !!one)
  const holders = mergeHolders(survivals.flatMap(({ leaks }) => leaks))
  const others = survivals.map(({ kept, excused, doubts, judged }) => ({
    ...emptyVerdict(...doubts),
    kept: kept.map(leakOfHolder),
    excused: excused.map(leakOfHolder),
    judged,
  }))
  const inquiry = evidence.growth && new Inquiry(evidence.growth)
  const verdict = inquiry
    ? judgeGrowth(inquiry, holders, evidence)
    : { ...emptyVerdict(), leaks: holders.map(leakOfHolder), notes: [NO_GROWTH] }
  return {
    verdict: mergeVerdicts([verdict, ...others]),
    request: inquiry?.request,
    undecided: [...(inquiry?.undecided ?? [])],
  }
}
