import { AgentGoneError } from '../../bridge/connection.ts'
import type { Status } from '../../bridge/wire.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import type { Step } from '../../recording/format.ts'
import type { StepResult } from '../../recording/replay-target.ts'
import { Rerecording } from '../../recording/rerecording.ts'
import { errorSignature } from '../../recording/page-errors.ts'
import { NavigationReader } from '../causes/navigation-reader.ts'
import type { MoveChooser } from './choose-moves.ts'
import type { Findings } from './findings.ts'
import type { Territory } from './territory.ts'
import { leakFailure, type ShrinkRunOptions } from '../replay/shrink-recording.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { loadErrors } from '../browser/first-screen.ts'
import { checkingUrl, isUrlMismatch } from '../replay/url-check.ts'
import { checkScenarios } from '../leaks/check-scenarios.ts'
import { applyBaseline, type BaselineEntry } from '../leaks/report/baseline.ts'
import { finishedRoutes } from '../leaks/scenarios/finished-routes.ts'
import { RouteOpener } from '../leaks/scenarios/route-opener.ts'
import { namesOf, type Leak } from '../../leaks/judge/verdict.ts'

export interface WalkOptions extends ShrinkRunOptions {
  steps: number
  /** False leaves out the leak checks. */
  leaks?: boolean | undefined
  /** Accepted leaks, which are not reported as findings. */
  baseline?: readonly BaselineEntry[] | undefined
  onStep?: ((stepsDone: number) => void) | undefined
}

/**
 * The steps in one walk. Each walk starts in a new page. Longer walks would reach no further, and take longer to
 * shrink.
 */
const WALK_LENGTH = 100
/** This many blocked steps in a row mean that the screen cannot be left, so the walk ends and a new page is loaded. */
const TRAPPED_AFTER = 10

/** Walks an app at random, and checks each walk for leaks. */
export class Walker {
  steps = 0
  /** Each screen and URL that a walk has been at. */
  readonly places = new Set<string>()
  readonly doubts = new Set<string>()
  /** The routes whose growth has been measured. */
  readonly #measured = new Set<string>()
  /** The signatures of the leaks and holders that have already been judged. */
  readonly #judged = new Set<string>()
  readonly #app: ChromeApp
  readonly #chooser: MoveChooser
  readonly #territory: Territory
  readonly #found: Findings
  readonly #options: WalkOptions

  constructor(app: ChromeApp, chooser: MoveChooser, territory: Territory, found: Findings, options: WalkOptions) {
    this.#found = found
    this.#territory = territory
    this.#app = app
    this.#chooser = chooser
    this.#options = options
  }

  /** Returns false if there is no move to make. */
  async walk(): Promise<boolean> {
    const app = this.#app
    const rerecording = new Rerecording(checkingUrl(app), {}, this.#options.secrets)
    const goal = Math.min(this.steps + WALK_LENGTH, this.#options.steps)
    let move: ReturnType<MoveChooser['next']>
    for (const message of await loadErrors(app.agent)) this.#noteError(message, '', rerecording, false)
    await this.#follow(rerecording, await rerecording.begin())
    this.#chooser.beginWalk()
    const reader = new NavigationReader(app)
    let blocked = 0
    let isLooping = false
    const goesOn = () => !isLooping && this.steps < goal && blocked < TRAPPED_AFTER && !this.#options.isOutOfTime?.()
    try {
      while (goesOn()) {
        move = this.#chooser.next(await this.#status())
        if (!move) break
        this.#options.onStep?.(this.steps)
        this.steps++
        app.writes.opening(move.target)
        const result = await rerecording.run(move.step)
        const findings = await reader.trace()
        for (const finding of findings) this.#found.addOfNavigation(finding, rerecording.attempted)
        // Navscope's navigator stops a redirect loop. In another router, a loop may run for as long as the page is
        // open.
        isLooping = !!app.agent.info.canSurvey && findings.some(({ kind }) => kind === 'redirect-loop')
        if (isLooping) this.#territory.avoid(move.target)
        else await this.#follow(rerecording, result, move.step, move.target)
        blocked = result.status === 'blocked' ? blocked + 1 : result.status === 'rejected' ? blocked : 0
        move = undefined
      }
      if (isLooping) return true
      await this.#follow(rerecording, await rerecording.end())
      await this.#status()
    } catch (error) {
      if (error instanceof AgentGoneError && this.#territory.excuseLoss(move?.target)) return true
      const { recording } = rerecording
      if (move) recording.steps.push(move.step)
      const message = messageOf(error)
      this.#found.add(message, { kind: 'crash', message, recording })
      return true
    } finally {
      reader.stop()
    }
    if (this.#options.leaks !== false) await this.#checkLeaks(rerecording)
    return !goesOn()
  }

  async #status(): Promise<Status> {
    const status = await this.#app.agent.call('status', {})
    this.places.add(`${status.path} ${status.url}`)
    return status
  }

  async #follow(rerecording: Rerecording, result: StepResult, step?: Step, target?: string): Promise<void> {
    for (const message of result.errors) this.#noteError(message, result.path, rerecording, true)
    await this.#territory.follow(result, step, target)
  }

  #noteError(message: string, path: string, rerecording: Rerecording, canShrink: boolean): void {
    const kind = isUrlMismatch(message) ? 'url-mismatch' : 'page-error'
    const key = kind === 'url-mismatch' ? `${kind} ${path.split('/').at(-1)}` : errorSignature(message)
    if (this.#options.ignoresError?.(message)) return
    const failure = canShrink ? ({ kind: 'page-error', message } as const) : undefined
    this.#found.add(key, { kind, message, recording: rerecording.recording, failure })
  }

  /** Each route's growth is measured once, and again if the route has a survivor with a new signature. */
  async #checkLeaks(rerecording: Rerecording): Promise<void> {
    const app = this.#app
    const { baseline = [], grace } = this.#options
    const earlier = await app.leaks.explain(grace)
    earlier.leaks = earlier.leaks.filter(({ signature }) => !this.#judged.has(signature))
    const isWanted = (route: string) =>
      !this.#measured.has(route) || earlier.leaks.some(({ nodes }) => nodes.some((node) => node.route === route))
    const { scenarios } = await finishedRoutes(app, new RouteOpener(app, this.#options), isWanted)
    const verdict = await checkScenarios(app, scenarios, { ...this.#options, earlier, proved: [...this.#judged] })
    for (const doubt of verdict.doubts) this.doubts.add(doubt)
    for (const route of verdict.measured) this.#measured.add(route)
    const isNew = (leak: Leak) => !this.#found.has(leak.signature) && (leak.grows || !this.#judged.has(leak.signature))
    const leaks = applyBaseline(verdict.leaks, baseline).leaks.filter(isNew)
    for (const name of [...verdict.leaks, ...verdict.kept.filter(({ grows }) => !grows)].flatMap(namesOf))
      this.#judged.add(name)
    for (const leak of leaks) {
      const failure = leakFailure(leak)
      this.#found.add(leak.signature, {
        kind: 'leak',
        message: failure.message,
        leak,
        recording: rerecording.recording,
        failure,
      })
    }
  }
}
