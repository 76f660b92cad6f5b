import { PERIOD, REPEATS_TO_PROVE } from '../limits.ts'
import type { Part, Remains } from '../origins/group-by-origin.ts'
import type { Growing, GrowthEvidence, Repeat, ScenarioFacts } from './evidence.ts'
import { trendOf, type Trend } from './trend.ts'

/**
 * A request for more repeats of a scenario. They run alone, or in turn with other scenarios, in which case opening one
 * scenario's screen leaves the previous screen.
 */
export interface Wanted {
  scenario: string
  times: number
  isAlone: boolean
}

export interface Assessment {
  growing?: Growing
  wanted: Wanted[]
  /** The scenarios that have not yet been shown to be clean. */
  suspects: string[]
}

/** Whether a part is a script or a style. A page rightly gains these for each id that has its own code. */
const isCode = ({ kind, what }: Part) => kind === 'rule' || /^<(link|script|style)>$/.test(what)

export const callbacksIn = (all: readonly { parts: readonly Part[] }[]) =>
  all.flatMap(({ parts }) => parts.flatMap(({ callbacks = [] }) => callbacks))

/** Whether one of these callbacks creates the part. Such a part is counted in whichever scenario runs at that time. */
export const isRunBy = (callbacks: readonly string[], { kind, runBy = [] }: Part) =>
  (kind === 'data' || kind === 'entry') && runBy.some((place) => callbacks.includes(place))

/** Decides, for the remains of each origin, which scenario makes them grow, or which to repeat next. */
export class Assessor {
  readonly #evidence: GrowthEvidence
  readonly #repeats = new Map<string, Repeat[]>()

  readonly #callbacks: string[]

  constructor(evidence: GrowthEvidence) {
    this.#callbacks = callbacksIn(evidence.remains)
    this.#evidence = evidence
    for (const { name } of evidence.scenarios) this.#repeats.set(name, [])
    for (const repeat of evidence.repeats) this.#repeats.get(repeat.scenario)?.push(repeat)
  }

  repeatsOf(scenario: string): Repeat[] {
    return this.#repeats.get(scenario) ?? []
  }

  /**
   * Repeating scenarios in turn only raises a suspicion, because each repeat also leaves the previous screen. Repeating
   * a scenario alone proves the growth. One proof is enough for an origin, so only one scenario at a time is repeated
   * alone.
   */
  assess(
    remains: Remains,
    scenarios: readonly ScenarioFacts[],
    enoughFor: (scenario: ScenarioFacts) => number = () => REPEATS_TO_PROVE,
  ): Assessment {
    const results = scenarios
      .filter(({ name }) =>
        this.repeatsOf(name).some(({ number }) => remains.parts.some(({ byRepeat }) => byRepeat[number])),
      )
      .map((scenario) => ({ scenario, ...this.#assessIn(remains.parts, scenario, enoughFor(scenario)) }))
    const open = results.filter(({ wanted, growing }) => wanted || growing)
    const suspects = remains.parts.every((part) => isRunBy(this.#callbacks, part))
      ? []
      : open.map(({ scenario }) => scenario.name)
    const proof = open.find(({ growing }) => growing)
    if (proof) {
      const others = open.filter((other) => other !== proof && (other.growing || other.wanted!.isAlone))
      return {
        growing: { remains, ...proof.growing!, scenarios: [proof, ...others].map(({ scenario }) => scenario) },
        wanted: [],
        suspects,
      }
    }
    const all = open.map(({ wanted }) => wanted!)
    // What a screen leaks as it is left is counted in the next repeat, so the previous scenario is a suspect too.
    const before = results
      .flatMap(({ leftBefore }) => leftBefore)
      // A scenario that no longer opens has left the evidence, and cannot be repeated.
      .filter((name) => this.#repeats.get(name)?.every(({ isAlone }) => !isAlone))
    const alone = [
      ...all.filter(({ isAlone }) => isAlone),
      ...before.map((scenario) => ({ scenario, times: REPEATS_TO_PROVE, isAlone: true })),
    ]
    return { wanted: [...all.filter(({ isAlone }) => !isAlone), ...alone.slice(0, 1)], suspects }
  }

  #assessIn(parts: readonly Part[], { name, hasUsedAllIds }: ScenarioFacts, enough: number) {
    const all = this.repeatsOf(name)
    const [alone, inTurn] = [all.filter(({ isAlone }) => isAlone), all.filter(({ isAlone }) => !isAlone)]
    const seenIn = (part: Part, repeats: Repeat[]) =>
      repeats
        .map(({ number }) => number)
        .filter((number) => part.kind !== 'entry' || number >= this.#evidence.entriesFrom)
    const trendsIn = (repeats: Repeat[], least: number) =>
      parts.map((part): Trend =>
        all.some(({ number }) => part.byRepeat[number]) ? trendOf(part, seenIn(part, repeats), least) : 'none',
      )
    const growingIn = (repeats: Repeat[], trends: Trend[], counts: (part: Part) => boolean = () => true) => {
      const grown = parts.filter((part, index) => trends[index] === 'grows' && counts(part))
      return (
        grown[0] && { parts: grown, repeats: seenIn(grown.find(({ kind }) => kind === 'entry') ?? grown[0], repeats) }
      )
    }
    const suspicion = trendsIn(inTurn, PERIOD)
    const trends = alone.length > 0 ? trendsIn(alone, enough) : suspicion
    const times = Math.max(0, ...trends.filter((trend) => typeof trend === 'number'))
    const withNewIds = all.filter(({ isNewId }) => isNewId)
    // Once every id has been tried, growth that each new id caused and that was never released is treated as unbounded.
    const byIds = hasUsedAllIds
      ? growingIn(withNewIds, trendsIn(withNewIds, REPEATS_TO_PROVE), (part) => !isCode(part))
      : undefined
    const growing = alone.length > 0 ? (growingIn(alone, trends) ?? (times === 0 ? byIds : undefined)) : undefined
    const isSuspect = suspicion.includes('grows')
    const wanted: Wanted | undefined =
      alone.length === 0 && isSuspect
        ? { scenario: name, times: REPEATS_TO_PROVE, isAlone: true }
        : times > 0
          ? { scenario: name, times, isAlone: alone.length > 0 }
          : undefined
    const leftBefore = isSuspect && !wanted ? inTurn.flatMap(({ left }) => left ?? []).slice(0, 1) : []
    return { growing, wanted, leftBefore }
  }
}
