import { AgentGoneError } from '../../bridge/connection.ts'
import type { Status } from '../../bridge/wire.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { withoutBackticks } from '../../causes/describe.ts'
import type { FindingKind, Finding as NavigationFinding } from '../../findings/finding.ts'
import { identify } from '../../findings/navigation-log.ts'
import { isWhole, type Recording, type Step } from '../../recording/format.ts'
import { errorSignature } from '../../recording/page-errors.ts'
import type { StepResult } from '../../recording/replay-target.ts'
import { Take } from '../../recording/take.ts'
import { planReplay } from '../../recording/whole/replay-setup.ts'
import { NavigationReader } from '../causes/navigation-reader.ts'
import { RouteTrials } from './try-routes.ts'
import { MoveChooser } from './choose-moves.ts'
import type { RouteChoice } from './route-choice.ts'
import { territoryOf, type Covered, type Territory } from './territory.ts'
import { leakFailure, shrinkRecording, type Shrinkable, type ShrinkRunOptions } from '../replay/shrink-recording.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { loadErrors, whyNowhere } from '../browser/first-screen.ts'
import { checkingUrl, isUrlMismatch } from '../replay/url-check.ts'
import { doubtOn, mayAwaitReply, mayFollowFailure, noteOn, whileWritesSucceed } from '../leaks/caused-by-holding.ts'
import { notesOnHeld, withHeldCause } from '../network/describe-held.ts'
import type { HeldBack } from '../network/held-writes.ts'
import { checkScenarios } from '../leaks/check-scenarios.ts'
import { applyBaseline, type BaselineEntry } from '../leaks/report/baseline.ts'
import { finishedRoutes } from '../leaks/scenarios/finished-routes.ts'
import { RouteOpener } from '../leaks/scenarios/route-opener.ts'
import { namesOf, type Leak } from '../../leaks/judge/verdict.ts'

export interface ExploreOptions extends ShrinkRunOptions, Omit<RouteChoice, 'shard'> {
  seed: number
  steps: number
  /** False leaves out the leak checks. */
  leaks?: boolean | undefined
  /** Accepted leaks, which are not reported as findings. */
  baseline?: readonly BaselineEntry[] | undefined
  onStep?: ((stepsDone: number) => void) | undefined
  onRoute?: ((route: string) => void) | undefined
  onShrink?: ((message: string) => void) | undefined
}

export interface Finding {
  /** `crash`: the tab crashed, hung or left the app. */
  kind: 'page-error' | 'url-mismatch' | 'leak' | 'crash' | FindingKind
  message: string
  leak?: Leak
  /** Set if the finding is a navigation fault. */
  ofNavigation?: NavigationFinding
  recording: Recording
  /**
   * False if the finding could not be reproduced, or shrinking was not safe. The recording is then the whole walk up to
   * the finding.
   */
  isShrunk: boolean
}

/** A finding before it is shrunk. */
interface Found extends Omit<Finding, 'isShrunk'> {
  failure?: Shrinkable | undefined
  /** A navigation fault as the shortest recording so far shows it, which may be at another address. */
  lastSeen?: Pick<Finding, 'message' | 'ofNavigation'>
}

export interface Exploration extends Covered {
  steps: number
  /** How many links, buttons and fields were pressed. */
  pressed: number
  findings: Finding[]
  /** Why something could not be judged. */
  doubts: string[]
  heldBack: HeldBack[]
  /** What was not seen, or not counted, because a write was held back. */
  notes: string[]
}

/**
 * The steps in one walk. Each walk starts in a new page. Longer walks would reach no further, and take longer to
 * shrink.
 */
const WALK_LENGTH = 100
/** This many blocked steps in a row mean that the screen cannot be left, so the walk ends and a new page is loaded. */
const TRAPPED_AFTER = 10
/**
 * The most findings that are shrunk. One bug can produce endless different messages, and shrinking each would take
 * hours.
 */
const MAX_SHRUNK = 20

class Explorer {
  steps = 0
  /** The findings, by a key that is equal for duplicates. */
  readonly found = new Map<string, Found>()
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
  readonly #options: ExploreOptions

  constructor(app: ChromeApp, chooser: MoveChooser, territory: Territory, options: ExploreOptions) {
    this.#territory = territory
    this.#app = app
    this.#chooser = chooser
    this.#options = options
  }

  /** Returns false if there is no move to make. */
  async walk(): Promise<boolean> {
    const app = this.#app
    const take = new Take(checkingUrl(app), {}, this.#options.secrets)
    const goal = Math.min(this.steps + WALK_LENGTH, this.#options.steps)
    let move: ReturnType<MoveChooser['next']>
    for (const message of await loadErrors(app.agent)) this.#noteError(message, '', take, false)
    await this.#follow(take, await take.begin())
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
        const result = await take.run(move.step)
        const findings = await reader.trace()
        for (const finding of findings) this.noteFinding(finding, take.attempted)
        // Navscope's navigator stops a redirect loop. In another router, a loop may run for as long as the page is
        // open.
        isLooping = !!app.agent.info.canSurvey && findings.some(({ kind }) => kind === 'redirect-loop')
        if (isLooping) this.#territory.avoid(move.target)
        else await this.#follow(take, result, move.step, move.target)
        blocked = result.status === 'blocked' ? blocked + 1 : result.status === 'rejected' ? blocked : 0
        move = undefined
      }
      if (isLooping) return true
      await this.#follow(take, await take.end())
      await this.#status()
    } catch (error) {
      if (error instanceof AgentGoneError && this.#territory.excuseLoss(move?.target)) return true
      const { recording } = take
      if (move) recording.steps.push(move.step)
      const message = messageOf(error)
      if (!this.found.has(message)) this.found.set(message, { kind: 'crash', message, recording })
      return true
    } finally {
      reader.stop()
    }
    if (this.#options.leaks !== false) await this.#checkLeaks(take)
    return !goesOn()
  }

  noteFinding(ofNavigation: NavigationFinding, recording: Recording): void {
    const id = identify(ofNavigation)
    if (this.found.has(id)) return
    const message = withoutBackticks(ofNavigation.message)
    const found: Found = { kind: ofNavigation.kind, message, ofNavigation, recording }
    const onSeen = (seen: NavigationFinding) => {
      found.lastSeen = { message: withoutBackticks(seen.message), ofNavigation: seen }
    }
    found.failure = { kind: 'finding', message, id, onSeen }
    this.found.set(id, found)
  }

  async #status(): Promise<Status> {
    const status = await this.#app.agent.call('status', {})
    this.places.add(`${status.path} ${status.url}`)
    return status
  }

  async #follow(take: Take, result: StepResult, step?: Step, target?: string): Promise<void> {
    for (const message of result.errors) this.#noteError(message, result.path, take, true)
    await this.#territory.follow(result, step, target)
  }

  #noteError(message: string, path: string, take: Take, canShrink: boolean): void {
    const kind = isUrlMismatch(message) ? 'url-mismatch' : 'page-error'
    const key = kind === 'url-mismatch' ? `${kind} ${path.split('/').at(-1)}` : errorSignature(message)
    if (this.found.has(key) || this.#options.ignoresError?.(message)) return
    const failure = canShrink ? ({ kind: 'page-error', message } as const) : undefined
    this.found.set(key, { kind, message, recording: take.recording, failure })
  }

  /** Each route's growth is measured once, and again if the route has a survivor with a new signature. */
  async #checkLeaks(take: Take): Promise<void> {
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
    const isNew = (leak: Leak) => !this.found.has(leak.signature) && (leak.grows || !this.#judged.has(leak.signature))
    const leaks = applyBaseline(verdict.leaks, baseline).leaks.filter(isNew)
    for (const name of [...verdict.leaks, ...verdict.kept.filter(({ grows }) => !grows)].flatMap(namesOf))
      this.#judged.add(name)
    for (const leak of leaks) {
      const failure = leakFailure(leak)
      this.found.set(leak.signature, {
        kind: 'leak',
        message: failure.message,
        leak,
        recording: take.recording,
        failure,
      })
    }
  }
}

/**
 * Walks the app at random, tries each route in turn, and shrinks the steps that lead to each finding. The same seed
 * gives the same walks.
 */
export async function explore(app: ChromeApp, options: ExploreOptions): Promise<Exploration> {
  const chooser = new MoveChooser(app.agent.info.commands, options.seed)
  const territory = await territoryOf(app, chooser, options)
  const explorer = new Explorer(app, chooser, territory, options)
  for (let isFirst = true; explorer.steps < options.steps && !options.isOutOfTime?.(); isFirst = false) {
    const before = explorer.steps
    if (!isFirst) await app.startAfresh()
    if (!(await explorer.walk()) || explorer.steps === before) break
  }
  const covered = territory.summary()
  if (explorer.steps === 0 && options.isOutOfTime?.())
    explorer.doubts.add('The time was up before the first step. Raise --time-limit.')
  else if (explorer.places.size === 1 && [...explorer.found.values()].every(({ ofNavigation }) => ofNavigation))
    explorer.doubts.add(await whyNowhere(app.agent))

  const trials = new RouteTrials(app, {
    ...options,
    presses: options.steps,
    onFinding: (finding, recording) => explorer.noteFinding(finding, recording),
  })
  const untried = await trials.run(chooser.openings()).catch((error: unknown) => {
    explorer.doubts.add(`Trying each route failed: ${messageOf(error)}`)
    return []
  })

  const { writes } = app
  covered.uncovered = covered.uncovered.map((missed) => withHeldCause(writes, missed))
  const heldBack = writes.heldBack
  const notes = notesOnHeld(writes, covered.covered)
  if (untried.length > 0)
    notes.push(
      `The time was up before these were tried with Back and their links: ${untried.join(', ')}. Raise --time-limit, or leave them more of it with fewer --steps or --no-leaks.`,
    )
  const findings: Finding[] = []
  // A recording of a press needs a tab that is loaded specially for it, so those findings come last.
  const found = [...explorer.found.values()].sort((a, b) => Number(isWhole(a.recording)) - Number(isWhole(b.recording)))
  for (const one of found) {
    const { failure, ...finding } = one
    const { leak } = finding
    const mayShrink = failure && findings.length < MAX_SHRUNK && !options.isOutOfTime?.()
    const isSuspect = !!leak && mayFollowFailure(leak, writes)
    if (leak && (mayAwaitReply(leak, writes) || (isSuspect && !mayShrink))) {
      explorer.doubts.add(doubtOn(leak, writes))
      continue
    }
    const shrink = async () => {
      if (!mayShrink) return undefined
      options.onShrink?.(finding.message)
      const { replaySetup } = planReplay(finding.recording, options.secrets ?? {}, 'live')
      const settingUp = replaySetup ? app.setUpNextLoad(replaySetup, true) : Promise.resolve()
      // If the tab crashes now, the findings so far must not be lost.
      return settingUp
        .then(() => shrinkRecording(app, finding.recording, failure, options))
        .catch((error: unknown) => void explorer.doubts.add(`Shrinking failed: ${messageOf(error)}`))
    }
    const shrunk = await (isSuspect ? whileWritesSucceed(writes, shrink) : shrink())
    const recording = shrunk ?? finding.recording
    if (isSuspect && !shrunk) notes.push(noteOn(leak))
    else
      findings.push({
        ...finding,
        ...(shrunk && one.lastSeen),
        recording,
        isShrunk: !!shrunk || recording.steps.length === 0,
      })
  }

  return {
    steps: explorer.steps,
    pressed: trials.pressed,
    findings,
    ...covered,
    doubts: [...explorer.doubts],
    heldBack,
    notes,
  }
}
