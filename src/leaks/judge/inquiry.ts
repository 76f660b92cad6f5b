import { PERIOD } from '../limits.ts'
import type { Remains } from '../origins/group-by-origin.ts'
import { Assessor, callbacksIn, type Assessment, type Wanted } from './assess.ts'
import { describeGrowth } from './describe-growth.ts'
import type { Growing, GrowthEvidence } from './evidence.ts'

/** The evidence that the judge asks for next. */
export type Request =
  /**
   * `clean` lists the scenarios that leave nothing behind, and so can be visited between two repeats of another
   * scenario.
   */
  | { type: 'repeat'; wanted: Wanted[]; clean: string[] }
  /** Let the grace period of this repeat pass. */
  | { type: 'wait'; repeat: number }
  /** Find the holders of the survivors. */
  | { type: 'explain' }
  /** Close what has grown, or make a cache expire, to see how much memory that frees. */
  | { type: 'release'; growing: Growing }
  /** Find the app's component that uses the library. */
  | { type: 'find-user'; growing: Growing }

/** What the stages of one judgement share: the evidence, and the requests for more, in the order of the stages. */
export class Inquiry {
  readonly evidence: GrowthEvidence
  readonly assessor: Assessor
  readonly requests: Request[] = []
  /** The scenarios that are not decided yet. */
  readonly undecided = new Set<string>()
  readonly #suspects = new Set<string>()

  constructor(evidence: GrowthEvidence) {
    this.evidence = evidence
    this.assessor = new Assessor(evidence)
  }

  /** Each stage depends on the stages before it, so the first request is served first. */
  get request(): Request | undefined {
    const [first] = this.requests
    if (first?.type !== 'repeat') return first
    const { repeats, scenarios, released } = this.evidence
    // A scenario whose things were released would create them again, so it is not clean.
    const makers = new Set([
      ...this.#suspects,
      ...released.flatMap(({ growing }) => growing.scenarios.map(({ name }) => name)),
    ])
    const tainted = repeats.flatMap(({ scenario, left }) => (makers.has(scenario) ? [scenario, left] : []))
    return { ...first, clean: scenarios.map(({ name }) => name).filter((name) => !tainted.includes(name)) }
  }

  /**
   * Requests the repeats that the assessments want, and a wait for growth whose grace period has not passed. Returns
   * the growth that needs no such wait.
   */
  settle(assessments: readonly Assessment[]): Growing[] {
    const wanted = assessments.flatMap((one) => one.wanted)
    const all = assessments.flatMap(({ growing }) => growing ?? [])
    // Temporary things, such as toasts, are gone from the earliest repeats once those repeats have had their grace
    // period.
    const lastEarly = ({ repeats }: Growing) => repeats[PERIOD - 1]!
    const young = all.filter((growing) => lastEarly(growing) >= this.evidence.gracedBefore && !this.wasProved(growing))
    if (wanted.length > 0) this.requests.push({ type: 'repeat', wanted, clean: [] })
    if (young.length > 0) this.requests.push({ type: 'wait', repeat: Math.max(...young.map(lastEarly)) })
    for (const name of assessments.flatMap(({ suspects }) => suspects)) this.#suspects.add(name)
    for (const { scenario } of wanted) this.undecided.add(scenario)
    for (const { scenarios } of young) this.undecided.add(scenarios[0]!.name)
    return all.filter((growing) => !young.includes(growing))
  }

  wasProved(growing: Growing): boolean {
    const isScreen = growing.parts[0]!.kind === 'screen'
    return !isScreen && !!this.evidence.proved?.includes(describeGrowth(growing).signatureAt(growing.remains.origin))
  }

  /**
   * Returns `closed` if the remains were closed on the app's behalf, and `expired` if they were only made to expire.
   */
  releaseOf({ key }: Remains): 'closed' | 'expired' | undefined {
    const last = this.evidence.released.findLast(({ growing }) => growing.remains.key === key)
    return last && (last.growing.remains.keeper ? 'expired' : 'closed')
  }

  /** The callbacks of all timers and listeners that have leaked, including those in `leaks`. */
  leakedCallbacks(leaks: readonly Growing[]): string[] {
    const { released, leakedCallbacks = [] } = this.evidence
    return [...leakedCallbacks, ...callbacksIn([...leaks, ...released.map(({ growing }) => growing)])]
  }
}
