import { messageOf } from '../../core/commands/rejection.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { whyNowhere } from '../browser/first-screen.ts'
import { notesOnHeld, withHeldCause } from '../network/describe-held.ts'
import type { HeldBack } from '../network/held-writes.ts'
import { MoveChooser } from './choose-moves.ts'
import { Findings, type ExploreFinding, type ShrinkFindingsOptions } from './findings.ts'
import type { RouteChoice } from './route-choice.ts'
import { territoryOf, type Covered } from './territory.ts'
import { RouteTrials } from './try-routes.ts'
import { Walker, type WalkOptions } from './walker.ts'

export interface ExploreOptions extends WalkOptions, ShrinkFindingsOptions, Omit<RouteChoice, 'shard'> {
  seed: number
  /** Whether half of the time limit has passed. */
  isHalfTime?: (() => boolean) | undefined
  onRoute?: ((route: string) => void) | undefined
}

export interface Exploration extends Covered {
  steps: number
  /** How many links, buttons and fields were pressed. */
  pressed: number
  findings: ExploreFinding[]
  /** Why something could not be judged. */
  doubts: string[]
  heldBack: HeldBack[]
  /** What was not seen, or not counted, because a write was held back. */
  notes: string[]
}

/**
 * Tries each route in turn, walks the app at random, and shrinks the steps that lead to each finding. The same seed
 * gives the same walks.
 */
export async function explore(app: ChromeApp, options: ExploreOptions): Promise<Exploration> {
  const { isOutOfTime = () => false, isHalfTime = () => false } = options
  const chooser = new MoveChooser(app.agent.info.commands, options.seed)
  const territory = await territoryOf(app, chooser, options)
  const found = new Findings()
  const walker = new Walker(app, chooser, territory, found, options)
  const { doubts } = walker
  const trials = new RouteTrials(app, {
    ...options,
    presses: options.steps,
    onFinding: (finding, recording) => found.addOfNavigation(finding, recording),
  })
  const tryRoutes = (isLate: () => boolean) =>
    trials.run(chooser.openings(), isLate).catch((error: unknown) => {
      doubts.add(`Trying each route failed: ${messageOf(error)}`)
      return []
    })

  // The walks and their leak checks could use up any time limit, so the routes that are already known come first.
  if (!territory.isSearching()) await tryRoutes(isHalfTime)
  while (walker.steps < options.steps && !isOutOfTime()) {
    const before = walker.steps
    await app.startAfresh()
    if (!(await walker.walk()) || walker.steps === before) break
  }
  const covered = territory.summary()
  if (walker.steps === 0 && isOutOfTime()) doubts.add('The time was up before the first step. Raise --time-limit.')
  else if (walker.places.size === 1 && !found.hasFailure) doubts.add(await whyNowhere(app.agent))
  const untried = await tryRoutes(isOutOfTime)

  const { writes } = app
  covered.uncovered = covered.uncovered.map((missed) => withHeldCause(writes, missed))
  const heldBack = writes.heldBack
  const notes = notesOnHeld(writes, covered.covered)
  if (untried.length > 0)
    notes.push(
      `The time was up before these were tried with Back and their links: ${untried.join(', ')}. Raise --time-limit, or leave them more of it with fewer --steps or --no-leaks.`,
    )
  const shrunk = await found.shrink(app, options)
  return {
    steps: walker.steps,
    pressed: trials.pressed,
    findings: shrunk.findings,
    ...covered,
    doubts: [...new Set([...doubts, ...shrunk.doubts])],
    heldBack,
    notes: [...notes, ...shrunk.notes],
  }
}
