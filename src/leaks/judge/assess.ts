import { PERIOD, REPEATS_TO_PROVE } from '../limits.ts'
import type { Part, Remains } from '../origins/blame.ts'
import type { Growing, GrowthEvidence, Repeat, ScenarioFacts } from './evidence.ts'
import { trendOf, type Trend } from './trend.ts'

/** More repeats of a scenario: alone, or in turn with others, where opening one leaves the one before. */
export interface Wanted {
  scenario: string
  times: number
  isAlone: boolean
}

export interface Assessment {
  growing?: Growing
  wanted: Wanted[]
  /** The scenarios that have not been cleared. */
  suspects: string[]
}

/** A page gains these for each id that has code of its own. */
const isCode = ({ kind, what }: Part) => kind === 'rule' || /^<(link|script|style)>$/.test(what)

export const callbacksIn = (all: readonly { parts: readonly Part[] }[]) =>
  all.flatMap(({ parts }) => parts.flatMap(({ callbacks = [] }) => callbacks))

/** Whether one of these callbacks makes it as it runs, which is in whichever scenario is under way by then. */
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
   * Repeats in turn only raise a suspicion, as each also leaves the screen before. Repeats alone prove it. One proof is
   * enough for an origin, so one scenario is repeated alone at a time.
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
    // What a screen leaves as it goes shows in the repeat after it.
    const before = results
      .flatMap(({ leftBefore }) => leftBefore)
      .filter((name) => this.repeatsOf(name).every(({ isAlone }) => !isAlone))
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
    // With no id left to try, what each id has added and nothing has let go is taken to have no bound.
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
