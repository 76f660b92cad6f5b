import type { ChromeApp } from '../../automation/browser/chrome-app.ts'
import { describeWall, HOW_TO_SIGN_IN } from '../../automation/browser/sign-in-wall.ts'
import { whyNowhere } from '../../automation/browser/first-screen.ts'
import { replayForLeaks } from '../../automation/leaks/check-recording.ts'
import { listed, outOfTimeAt } from '../../automation/leaks/check-scenarios.ts'
import { TIME_WAS_UP } from '../../automation/leaks/scenarios/first-visits.ts'
import { checkRoutes, type RouteCheckOptions } from '../../automation/leaks/check-routes.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { emptyVerdict } from '../../leaks/judge/verdict.ts'
import { replayOptionsFrom, signInFlag, type Planned } from '../app-flags.ts'
import { progress, replayProgress, timeLeft } from '../output.ts'
import { TimeLimit } from '../time-limit.ts'
import type { Flags } from './flags.ts'
import type { Checked } from './leak-run.ts'

const NO_ROUTES = 'No route was visited. Declare routes with `routes` and `samples`, or pass a recording.'
const NONE_REACHED = `No route was visited. ${HOW_TO_SIGN_IN}`

/**
 * Runs the checks of one command. `all` has the results so far, so that a run that is stopped can still report them.
 */
export class Checks {
  readonly all: Checked[] = []
  readonly #flags: Flags
  readonly #options: RouteCheckOptions
  #undecided: string[] = []

  constructor(flags: Flags) {
    const left = timeLeft()
    const onVisit = (what: string, done: number, total: number) =>
      progress(`[${done + 1}/${total}] Visiting ${what}${left(done, total)}`)
    this.#flags = flags
    this.#options = {
      ...flags,
      ...replayOptionsFrom(flags),
      isOutOfTime: new TimeLimit(flags).isOutOfTime,
      onVisit,
      onRound: ({ name }, round, done, total) => onVisit(`${name} again, round ${round + 1}`, done, total),
      onSuspect: ({ name }, times) => progress(`Repeating ${name} ${times} times more, to see if anything grows`),
      onAgain: () =>
        progress(
          'A write that was held back may be the cause of a leak. Visiting again, with such writes seeming to succeed',
        ),
      onVerdict: (verdict, undecided) => {
        this.all.at(-1)!.verdict = verdict
        this.#undecided = undecided
      },
    }
  }

  /** A sentence that says what would stay unjudged if the run stopped now. */
  get unjudged(): string {
    return `The run was stopped before ${listed(this.#undecided) || 'all'} had been judged.`
  }

  async visit(app: ChromeApp): Promise<void> {
    const flags = this.#flags
    this.all.splice(0, Infinity, { verdict: emptyVerdict() })
    const visits = await checkRoutes(app, this.#options)
    const { verdict, coverage, gotNowhere, wall } = visits
    this.all[0] = visits
    const routesWhere = (isLate: boolean) =>
      coverage.unreached.flatMap(({ route, reason }) => ((reason === TIME_WAS_UP) === isLate ? route : []))
    const [late, missed] = [routesWhere(true), routesWhere(false)]
    if (late.length > 0) verdict.doubts.push(outOfTimeAt(late))
    if (missed.length > 0 && flags.failOnUnreached)
      verdict.doubts.push(`Could not reach ${missed.join(', ')}. Make them reachable, or leave them out with --skip.`)
    // A shard may have been assigned no routes.
    const hadWork = (coverage.visited.length + missed.length > 0 || !flags.shard) && late.length === 0
    const sawNothing = verdict.judged.size === 0 || (gotNowhere && missed.length > 0)
    if (hadWork && sawNothing && (verdict.doubts.length === 0 || app.agent.info.isGuessing)) {
      const isUndeclared = coverage.visited.length === 0 && !app.agent.info.canSurvey
      verdict.doubts.push(isUndeclared ? NO_ROUTES : await whyNowhere(app.agent))
    } else if (hadWork && coverage.visited.length === 0 && verdict.doubts.length === 0)
      verdict.doubts.push(app.agent.info.canSurvey ? NONE_REACHED : NO_ROUTES)
    if (wall && verdict.doubts.length === 0) {
      // Checking only the screens before a sign-in must not look like checking the app, especially if a saved sign-in
      // has expired.
      const signIn = signInFlag(flags)
      const list = wall.isRedirect && (signIn || flags.failOnUnreached) ? verdict.doubts : verdict.notes
      list.push(describeWall(wall, signIn))
    }
  }

  async replay(app: ChromeApp, recordings: readonly Planned[]): Promise<void> {
    this.all.length = 0
    for (const [index, { file, recording, secrets, replaySetup, holdsWrites }] of recordings.entries()) {
      const checked: Checked = { file, verdict: emptyVerdict() }
      this.all.push(checked)
      this.#undecided = recordings.slice(index).map((one) => one.file)
      try {
        if (this.#options.isOutOfTime?.()) throw new Error(outOfTimeAt(['it']))
        const afterStep = replayProgress(
          `[${index + 1}/${recordings.length}] Replaying ${file}`,
          recording.steps.length,
        )
        if (index > 0) await app.setUpNextLoad(replaySetup, holdsWrites)
        const { report, verdict } = await replayForLeaks(app, recording, { ...this.#options, secrets, afterStep })
        if ('message' in report) verdict.doubts.push(report.message)
        Object.assign(checked, { verdict, urls: verdict.urls })
      } catch (error) {
        // One crashed tab must not lose the results of the other recordings.
        if (recordings.length === 1) throw error
        checked.verdict.doubts.push(messageOf(error))
      }
      checked.verdict.doubts = checked.verdict.doubts.map((doubt) => `${file}: ${doubt}`)
    }
    this.all.at(-1)!.heldBack = app.writes.heldBack
  }
}
