import { listenToWindow } from '../../agent/page/listen.ts'
import { nextFrame, now, pause, whenIdle } from '../../bridge/clock.ts'
import { safely } from '../../agent/page/safely.ts'
import { claimUserInput } from '../../agent/page/user-input.ts'
import type {
  GuardAnswer,
  IssuingNode,
  Source,
  SourceCommand,
  SourceEvent,
  SourceNode,
  Steering,
} from '../../agent/source.ts'
import type { Trail, WireIssuer } from '../../bridge/trail.ts'
import type { Survey } from '../../bridge/wire.ts'
import type { Cause, FinalOutcome, Outcome } from '../../core/commands/events.ts'
import { isReplayable } from '../../core/values/values.ts'
import { siteOf } from '../causes/evidence.ts'
import type { RouteLayouts } from '../causes/remounts.ts'
import type { Trails } from '../causes/trails.ts'
import { NodeTree, ROOT, type Outline, type TreeChange } from './node-tree.ts'
import type { Obstacle, Unmounts, Views } from './views.ts'

/** A command that has been issued and has not ended yet. */
export interface Issued {
  command: SourceCommand & { readonly force?: boolean }
  cause: Cause
  trail: Trail
  from?: IssuingNode | undefined
  /** For the browser's Back and Forward, the number of history entries that the browser moved. */
  delta?: number | undefined
  answers?: GuardAnswer[] | undefined
  onEnd?: ((outcome: FinalOutcome) => void) | undefined
}

/** For this many milliseconds, a blank page or a `<Suspense>` fallback counts as a route that is still loading. */
const FALLBACK_PATIENCE = 3_000
const [FIRST_POLL, LONGEST_POLL] = [4, 100]

const UNSEEN =
  'Leaks cannot be judged, as no route was found on the page. Either the router is not rendered, or this version of it or of React is not supported.'

const OBSTACLES: Record<Obstacle, string> = {
  fallback: 'It never got past its fallback.',
  error: 'An error boundary shows in its place.',
  absent: 'It matches, but the layout around it does not render it.',
}

const NOT_STEERED: Steering = { holds: () => false, answer: () => undefined, isReplaying: () => false }

/**
 * The part that all adapters share. It tells the agent about commands, the nodes that they change, and the views that
 * they unmount.
 */
export class Reporter<Shown extends Views = Views> {
  readonly tree = new NodeTree()
  readonly views: Shown
  readonly trails: Trails
  steering = NOT_STEERED
  #listener: ((event: SourceEvent) => void) | undefined
  readonly #unmounts: Unmounts
  #lastCommandId = 0
  #isPolling = false
  /** The render count at the last call of `look`. */
  #lookedAt: number | undefined
  #hasFinishedAny = false
  /** The nodes that the last change started, and when. */
  #fresh = { keys: [] as string[], since: now() }

  constructor(views: Shown, outline: Outline, trails: Trails) {
    this.trails = trails
    this.views = views
    this.#unmounts = views.watchUnmounts((event) => this.emit(event))
    this.tree.update(outline)
  }

  /** Whether the newly started routes are still waiting for the app's first render, or for their code or data. */
  get isWaitingToShow(): boolean {
    const { since, keys } = this.#fresh
    const isBlank = typeof document !== 'undefined' && !this.#unmounts.hasSeenRoute && !this.views.isRendered()
    return isBlank ? now() - since < FALLBACK_PATIENCE : this.isSuspendedSince(since, keys)
  }

  isSuspendedSince(since: number, keys: readonly string[]): boolean {
    return now() - since < FALLBACK_PATIENCE && this.views.isSuspended(keys)
  }

  /** Checks whether the front screen is really on the page. Unlike `isWaitingToShow`, this check has no time limit. */
  surveyFront(): Pick<Survey, 'isWaiting' | 'isBlank' | 'obstacle'> {
    const { tree, views } = this
    const front = tree.activeChain().at(-1)!
    const key = tree.keyOf(front.id)!
    const obstacle = views.obstacleAt(front.kind === 'screen' ? key : undefined)
    const isBlank = !views.isRendered()
    const isWaiting = isBlank || obstacle === 'fallback' || obstacle === 'absent' || views.isSuspended([key])
    return { isWaiting, isBlank, obstacle: obstacle && OBSTACLES[obstacle] }
  }

  /**
   * Returns the `Source` methods that need only the reporter. `attach` hooks into the router, and returns the functions
   * that undo its hooks.
   */
  sourceParts(attach: () => (() => void)[]) {
    const { tree, views } = this
    return {
      nodes: () => tree.nodes,
      activePath: () =>
        tree
          .activeChain()
          .map(({ route }) => route)
          .join('/'),
      nodeAt: (path, behind) => tree.idsAt(path)[behind],
      elementsOf(id) {
        const key = tree.keyOf(id)
        return key === undefined ? [] : views.elementsOf(key === ROOT ? undefined : key)
      },
      componentOf: (id) => views.componentOf(tree.keyOf(id) ?? ''),
      flushViews: async () => {
        this.look()
        await views.flush()
        // Without this error, an app whose routes were never recognised on the page would pass the leak check.
        if (this.#hasFinishedAny && !this.#unmounts.hasSeenRoute) throw new Error(UNSEEN)
      },
      listen: (listener, steering) => {
        this.#listener = listener
        this.steering = steering
        // If there is idle time between pointer press and release, use it for work that would delay the click.
        const prepare = () => safely(() => this.#prepare())
        const onPress =
          typeof document === 'undefined' ? [] : [listenToWindow({ pointerdown: () => whenIdle(prepare) })]
        const undos = [...attach(), ...onPress]
        this.look()
        return () => {
          this.#listener = undefined
          this.steering = NOT_STEERED
          this.#unmounts.stop?.()
          for (const undo of undos) undo()
        }
      },
    } satisfies Partial<Source>
  }

  emit(event: SourceEvent): void {
    this.#listener?.(event)
  }

  /** Records what is mounted now. Call this before the router can unmount anything, and again afterwards. */
  look(): void {
    this.#unmounts.look(this.tree)
    this.#lookedAt = this.views.renderCount?.()
  }

  /** Calls `look`, unless nothing has been rendered since the last call. */
  lookAgain(): void {
    if (this.#lookedAt === undefined || this.#lookedAt !== this.views.renderCount?.()) this.look()
  }

  /** Who is calling the router right now. */
  causeNow(): Cause {
    return { by: claimUserInput(this.steering.isReplaying()) ? 'user' : 'app' }
  }

  /**
   * Whether to bypass the app's navigation blocker, because the command is forced or the recorded user chose to leave.
   */
  mayLeave(issued: Issued): boolean {
    if (!issued.command.force && this.steering.answer('leave', this.#frontRoute()) === true) this.answer(issued, true)
    return !!issued.command.force || issued.answers?.[0]?.answer === true
  }

  /** Records a blocker's answer. The answer depends on what the user typed, and no command contains that input. */
  answer(issued: Issued, mayLeave: boolean): void {
    issued.answers = [{ guard: 'leave', route: this.#frontRoute(), answer: mayLeave }]
  }

  /** Runs a command that a client sent. `start` begins the command, and may also end it. */
  run(issued: Issued, start: () => void): Outcome {
    let ended: FinalOutcome | undefined
    const settled = new Promise<FinalOutcome>((resolve) => {
      issued.onEnd = (outcome) => {
        ended = outcome
        resolve(outcome)
      }
    })
    start()
    return ended ?? { status: 'queued', settled }
  }

  /** Ends a command. Pass `outline`, which describes what the router shows now, if the command may have changed it. */
  end({ onEnd, ...issued }: Issued, outcome: FinalOutcome, outline?: Outline): void {
    const before = this.tree.activeChain()
    const { put = [], drop = [], started = [] } = outline ? this.#follow(outline) : {}
    const after = this.tree.activeChain()
    if (outline) issued.trail.hops.at(-1)!.route = after.at(-1)!.route
    issued.trail.pushes ??= started.length > 0 && drop.length === 0
    const trail = this.trails.close(issued.trail, this.#sharedLayouts(before, after))
    const replayable = isReplayable(issued.command)
    const commandId = ++this.#lastCommandId
    this.emit({ type: 'command', commandId, ...issued, trail, ...outcome, replayable, put, drop })
    onEnd?.(outcome)
    if (outline) this.look()
  }

  /** Ends a command as blocked. `blocker` is the component or function that refused, by default the front screen. */
  block(issued: Issued, blocker?: WireIssuer): void {
    const screen = () => siteOf(this.views.componentOf(this.tree.keyOf(this.tree.frontId)!))
    const issuer = blocker ?? { kind: 'guard', route: this.#frontRoute(), sites: [screen()] }
    issued.trail.stoppedBy = { how: 'blocked', issuer }
    this.answer(issued, false)
    this.end(issued, { status: 'blocked', reason: `"${this.#frontRoute()}" would not be left.` })
  }

  /** Reports any change of the nodes that happened without a command. */
  show(outline: Outline): void {
    const { put, drop } = this.#follow(outline)
    if (put.length + drop.length === 0) return
    this.emit({ type: 'tree', put, drop })
    this.look()
  }

  /**
   * Calls `check` until it returns true, because React does not announce that it has rendered. Only one poll runs at a
   * time. `isWatching` means that a person is watching, so the app may paint its screen before the first check.
   */
  async poll(check: () => boolean, isWatching = false): Promise<void> {
    if (this.#isPolling) return
    this.#isPolling = true
    if (isWatching) await nextFrame()
    const began = now()
    do await pause(Math.min(FIRST_POLL + (now() - began) / 10, LONGEST_POLL))
    while (this.#listener && safely(check) === false)
    this.#isPolling = false
  }

  /**
   * Describes the layout routes that the screens before and after a navigation share. Returns undefined unless the
   * front route or the params of a layout have changed.
   */
  #sharedLayouts(before: readonly SourceNode[], after: readonly SourceNode[]): RouteLayouts | undefined {
    const isRestarted = (node: SourceNode) => before.some(({ id, route }) => route === node.route && id !== node.id)
    const restarted = after.slice(0, -1).filter(isRestarted)
    const isByParam = restarted.length > 0
    if (!isByParam && before.at(-1)!.route === after.at(-1)!.route) return undefined
    const shared = isByParam ? restarted : after.filter(({ id }) => before.some((node) => node.id === id))
    return {
      isByParam,
      screen: () => this.views.instanceAt?.(this.tree.keyOf(after.at(-1)!.id)!),
      components: () => shared.flatMap(({ id }) => this.views.componentOf(this.tree.keyOf(id)!) ?? []),
    }
  }

  #prepare(): void {
    // During a navigation, `look` could not tell which route the unmounted components belonged to.
    if (this.trails.page.load.unfinished) return
    if (!this.#listener || this.views.renderCount?.() === undefined) return
    this.lookAgain()
    this.trails.prepare()
  }

  #frontRoute(): string {
    return this.tree.activeChain().at(-1)!.route
  }

  #follow(outline: Outline): TreeChange {
    const change = this.tree.update(outline)
    this.#unmounts.finish(change.finished)
    this.#hasFinishedAny ||= change.drop.length > 0
    if (change.started.length > 0) this.#fresh = { keys: change.started, since: now() }
    return change
  }
}
