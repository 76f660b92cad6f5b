import { messageOf } from '../../core/commands/rejection.ts'
import type { Evidence, Holder, Survival } from '../../leaks/judge/evidence.ts'
import { callbacksIn } from '../../leaks/judge/assess.ts'
import { judge } from '../../leaks/judge/judge.ts'
import { emptyVerdict, mergeVerdicts, namesOf, type Verdict } from '../../leaks/judge/verdict.ts'
import { GrowthProbe } from './evidence/growth-probe.ts'
import { Measurement, type MeasureOptions } from './evidence/measurement.ts'
import { pollsOf } from './scenarios/polls.ts'
import type { Scenario } from './scenarios/scenario.ts'
import type { AppUnderTest } from './app-under-test.ts'

export interface CheckOptions extends MeasureOptions, Pick<Evidence, 'earlier' | 'hadUser'> {
  /** The routes whose finished screens are judged. The default is all. */
  covers?: ((route: string) => boolean) | undefined
  /**
   * For each layout that seemed to hold its finished screens while it was running, the scenarios that stay inside it.
   */
  inLayouts?: Scenario[][] | undefined
  /** Set if the scenario is a test's own code. Its writes are sent, because the test's author chose to make them. */
  sendsWrites?: boolean
  /** The signatures of leaks that have been proved before, and so need fewer repeats and no grace period. */
  proved?: readonly string[] | undefined
  /** The signature of the only leak that is looked for. */
  confirm?: string | undefined
  /** Ends the check early by returning true, once the verdict has all that the caller wants to know. */
  isEnough?: (verdict: Verdict) => boolean
  failOnUnreached?: boolean | undefined
  /** Called with what has been proved so far, and with the scenarios that are not decided. */
  onVerdict?: ((verdict: Verdict, undecided: string[]) => void) | undefined
}

export const listed = (names: readonly string[]) =>
  names.slice(0, 10).join(', ') + (names.length > 10 ? ` and ${names.length - 10} more` : '')
export const outOfTimeAt = (names: readonly string[]) => `The time was up before ${listed(names)} had been judged.`

const unconfirmed = ({ route, summary }: Holder) => `${route} is ${summary}, but whether that grows was not measured.`

const stoppedOpening = ({ lost }: Measurement) =>
  `${listed([...lost.keys()].map(({ name }) => name))} stopped opening during the repeats, and the app showed ${[...lost.values()].at(-1)} instead. If it signed out, use a session that lasts longer, or a recording that begins after the sign-in.`

/** The loop that every client runs: the judge says which evidence it lacks, and a measurement gathers that evidence. */
class Check {
  readonly verdicts: Verdict[] = []
  readonly #measurements: Measurement[] = []
  readonly #app: AppUnderTest
  readonly #probe: GrowthProbe
  readonly #options: CheckOptions

  constructor(app: AppUnderTest, probe: GrowthProbe, options: CheckOptions) {
    this.#app = app
    this.#probe = probe
    this.#options = options
  }

  async run(scenarios: Scenario[]): Promise<void> {
    const { earlier, covers, inLayouts = [], failOnUnreached, isOutOfTime, isEnough } = this.#options
    const main = await this.#measure(scenarios, (measurement) => measurement.explain(covers), earlier)
    const missed = [...main.missed].flatMap((scenario) => (main.lost.has(scenario) ? [] : scenario.name))
    const isDoubt = !earlier && (failOnUnreached || missed.length === scenarios.length)
    if (missed.length > 0)
      this.verdicts[0]![isDoubt ? 'doubts' : 'notes'].push(
        `Growth was not measured at ${listed(missed)}, which did not open again.`,
      )

    // What a layout holds shows only in a snapshot that is taken while the layout is running.
    const { leaks, kept, excused } = this.verdicts[0]!
    const explained = new Set([...leaks, ...kept, ...excused].flatMap(({ nodes }) => nodes.map(({ route }) => route)))
    const held = inLayouts
      .map((group) => group.filter(({ route }) => !explained.has(route)))
      .filter((group) => group.length > 0)
    const whileOpen = scenarios
      .filter((one) => !main.missed.has(one))
      .flatMap((scenario) => {
        const reopen = () => main.reopen(scenario)
        const polls = main.polling.has(scenario) ? [pollsOf(scenario, reopen, this.#app, this.#probe)] : []
        return [
          ...(scenario.whileOpen ?? []).map((one) => ({ ...one, prepare: () => reopen().then(one.prepare) })),
          ...polls,
        ]
      })
    const later = [...held, ...whileOpen.map((scenario) => [scenario])]
    for (const [index, group] of later.entries()) {
      if (isEnough?.(mergeVerdicts(this.verdicts))) return
      if (isOutOfTime?.()) {
        const left = later.slice(index).flatMap((rest) => rest.map(({ name }) => name))
        this.verdicts.push(emptyVerdict(outOfTimeAt(left)))
        return
      }
      const isOfRepeats =
        ({ evidence }: Measurement) =>
        (_: string, nodeId: number) =>
          held.includes(group) && evidence.startedIn.has(nodeId)
      if ((await group[0]!.prepare?.()) !== false)
        await this.#measure(group, (measurement) => measurement.explain(isOfRepeats(measurement)))
      await this.#probe.skipTo()
    }
  }

  async #measure(scenarios: Scenario[], explain: (measurement: Measurement) => Promise<Survival>, earlier?: Survival) {
    const { isOutOfTime, onVerdict, hadUser, proved = [] } = this.#options
    const measurement = new Measurement(this.#app, this.#probe, scenarios, this.#options)
    const growth = measurement.evidence
    const index = this.verdicts.length
    growth.sought = this.#options.confirm
    growth.proved = [...proved, ...this.verdicts.flatMap(({ leaks }) => leaks.flatMap(namesOf))]
    growth.leakedCallbacks = callbacksIn(
      this.#measurements.flatMap(({ evidence }) => evidence.released.map(({ growing }) => growing)),
    )
    this.#measurements.push(measurement)
    let survival: Survival | undefined
    await measurement.start()
    for (;;) {
      const { verdict, request, undecided } = judge({ growth, survival, earlier, hadUser })
      if (measurement.lost.size > 0) verdict.doubts.push(stoppedOpening(measurement))
      this.verdicts[index] = verdict
      onVerdict?.(mergeVerdicts(this.verdicts), undecided)
      if (!request || this.#options.isEnough?.(verdict)) return measurement
      // When time is up, stop repeating and waiting but still find the holders, because they may be the only result.
      const isLate = isOutOfTime?.() && (request.type === 'repeat' || request.type === 'wait')
      if (isLate && survival) {
        const named = [...verdict.leaks, ...verdict.kept].flatMap(namesOf)
        const holders = survival.leaks.filter(({ signature }) => !named.includes(signature))
        verdict.doubts.push(outOfTimeAt(undecided), ...holders.map(unconfirmed))
        return measurement
      }
      if (isLate || request.type === 'explain') survival = await explain(measurement)
      else if (request.type === 'repeat')
        await measurement.repeat(request.wanted, request.clean).then(() => measurement.gather())
      else if (request.type === 'wait') await measurement.wait(request.repeat).then(() => measurement.gather())
      else if (request.type === 'release') await measurement.release(request.growing)
      else await measurement.findUser(request.growing)
    }
  }
}

/**
 * Repeats the scenarios until the judge has a verdict on each. From then on no write leaves the page, unless
 * `sendsWrites` is set. If the page is lost meanwhile, the verdict keeps what was proved, and adds a doubt.
 */
export async function checkScenarios(
  app: AppUnderTest,
  scenarios: Scenario[],
  options: CheckOptions,
): Promise<Verdict> {
  const { earlier, grace, covers } = options
  if (scenarios.length === 0) {
    await app.target.end()
    return judge({ earlier, survival: await app.leaks.explain(grace, covers) }).verdict
  }
  const probe = new GrowthProbe(app.session, app.scripts)
  const check = new Check(app, probe, options)
  try {
    if (!options.sendsWrites) await app.holdWrites()
    await check.run(scenarios)
    return mergeVerdicts(check.verdicts)
  } catch (error) {
    const sofar = check.verdicts.length > 0 ? check.verdicts : [judge({ earlier }).verdict]
    return mergeVerdicts([...sofar, emptyVerdict(`Growth could not be measured. ${messageOf(error)}`)])
  } finally {
    // If the page has closed, there is nothing to restore.
    await app.target
      .end()
      .then(() => probe.stop())
      .catch(() => {})
  }
}
