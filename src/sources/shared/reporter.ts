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

/** A command from when it is issued until it ends. */
export interface Issued {
  command: SourceCommand & { readonly force?: boolean }
  cause: Cause
  trail: Trail
  from?: IssuingNode | undefined
  /** For the browser's Back and Forward, how many entries it moved. */
  delta?: number | undefined
  answers?: GuardAnswer[] | undefined
  onEnd?: ((outcome: FinalOutcome) => void) | undefined
}

/** How long a blank page or a `<Suspense>` fallback is taken for a route that is still loading. */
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

/** What every adapter has in common: it tells the agent of commands, of the nodes they change and of what they unmount. */
export class Reporter<Shown extends Views = Views> {
  readonly tree = new NodeTree()
  readonly views: Shown
  readonly trails: Trails
  steering = NOT_STEERED
  #listener: ((event: SourceEvent) => void) | undefined
  readonly #unmounts: Unmounts
  #lastCommandId = 0
  #isPolling = false
  /** The count of renders at the last look. */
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

  /** Whether the routes that have just started are still waiting: for the app's first render, or for their code or data. */
  get isWaitingToShow(): boolean {
    const { since, keys } = this.#fresh
    const isBlank = typeof document !== 'undefined' && !this.#unmounts.hasSeenRoute && !this.views.isRendered()
    return isBlank ? now() - since < FALLBACK_PATIENCE : this.isSuspendedSince(since, keys)
  }

  isSuspendedSince(since: number, keys: readonly string[]): boolean {
    return now() - since < FALLBACK_PATIENCE && this.views.isSuspended(keys)
  }

  /** Whether the screen in front is really on the page. Unlike `isWaitingToShow`, this never gives up by itself. */
  surveyFront(): Pick<Survey, 'isWaiting' | 'isBlank' | 'obstacle'> {
    const { tree, views } = this
    const front = tree.activeChain().at(-1)!
    const key = tree.keyOf(front.id)!
    const obstacle = views.obstacleAt(front.kind === 'screen' ? key : undefined)
    const isBlank = !views.isRendered()
    const isWaiting = isBlank || obstacle === 'fallback' || obstacle === 'absent' || views.isSuspended([key])
    return { isWaiting, isBlank, obstacle: obstacle && OBSTACLES[obstacle] }
  }

  /** The parts of a source that need no more than this. `attach` hooks into the router, and returns the undos. */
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
        // Or an app that could not be seen would pass.
        if (this.#hasFinishedAny && !this.#unmounts.hasSeenRoute) throw new Error(UNSEEN)
      },
      listen: (listener, steering) => {
        this.#listener = listener
        this.steering = steering
        // What a click would have to wait for is done between the press and the release, if there is time.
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

  /** Takes in what is mounted. Call it before the router can unmount anything, and again once it has. */
  look(): void {
    this.#unmounts.look(this.tree)
    this.#lookedAt = this.views.renderCount?.()
  }

  /** The same, unless nothing has been rendered since the last look. */
  lookAgain(): void {
    if (this.#lookedAt === undefined || this.#lookedAt !== this.views.renderCount?.()) this.look()
  }

  /** Who is calling the router right now. */
  causeNow(): Cause {
    return { by: claimUserInput(this.steering.isReplaying()) ? 'user' : 'app' }
  }

  /** Whether the app's blocker is to be passed, because the command is forced or the recorded user chose to leave. */
  mayLeave(issued: Issued): boolean {
    if (!issued.command.force && this.steering.answer('leave', this.#frontRoute()) === true) this.answer(issued, true)
    return !!issued.command.force || issued.answers?.[0]?.answer === true
  }

  /** Notes what a blocker said. It turns on what the user typed, which no command holds. */
  answer(issued: Issued, mayLeave: boolean): void {
    issued.answers = [{ guard: 'leave', route: this.#frontRoute(), answer: mayLeave }]
  }

  /** Runs a command of a client's. `start` sets it going, and may end it too. */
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

  /** Ends a command. `outline` is what the router shows after it, if that may have changed. */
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

  /** `blocker` is the component or the function that said no. Without one, it is taken to be the screen in front. */
  block(issued: Issued, blocker?: WireIssuer): void {
    const screen = () => siteOf(this.views.componentOf(this.tree.keyOf(this.tree.frontId)!))
    const issuer = blocker ?? { kind: 'guard', route: this.#frontRoute(), sites: [screen()] }
    issued.trail.stoppedBy = { how: 'blocked', issuer }
    this.answer(issued, false)
    this.end(issued, { status: 'blocked', reason: `"${this.#frontRoute()}" would not be left.` })
  }

  /** Tells of a change that no command made, if there is one. */
  show(outline: Outline): void {
    const { put, drop } = this.#follow(outline)
    if (put.length + drop.length === 0) return
    this.emit({ type: 'tree', put, drop })
    this.look()
  }

  /**
   * Calls `check` until it returns true, since React tells nobody when it has rendered. One poll runs at a time. For a person
   * who `isWatching`, the app gets to paint its screen first.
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

  /** Undefined unless another route is in front, or the params of a layout have changed. */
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
    // A look in the middle of a navigation would not know which route to charge with what has gone.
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
