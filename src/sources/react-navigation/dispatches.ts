import { nextTask, now } from '../../bridge/clock.ts'
import { safely } from '../../agent/page/safely.ts'
import type { IssuingNode, SourceCommand } from '../../agent/source.ts'
import { rejectedOutcome } from '../../core/commands/rejected-outcome.ts'
import { Rejection } from '../../core/commands/rejection.ts'
import { issuerNow } from '../causes/issuer-now.ts'
import { LOOP_STOPPED } from '../causes/page-causes.ts'
import { Trails } from '../causes/trails.ts'
import { ROOT, type Outline } from '../shared/node-tree.ts'
import { patch } from '../../core/patch.ts'
import type { ReactViews } from '../shared/react-views.ts'
import { Reporter, type Issued } from '../shared/reporter.ts'
import { toCommand, type Action } from './actions.ts'
import {
  mountedKeys,
  navigatorDispatchers,
  screenNavigations,
  viewsOf,
  type Container,
  type Dispatcher,
  type Removal,
} from './container.ts'
import type { AddressBar } from './linking.ts'
import { navigatorsIn, outlineOf } from './state.ts'

/** A command whose action is being dispatched right now. */
interface Call {
  issued: Issued
  /** Whether it has passed a navigator's `dispatch`. */
  hasArrived?: boolean
  isHandled?: boolean
  /** The action as a `beforeRemove` listener that stopped it was given it. Dispatched again, it passes that listener. */
  prevented?: Action | undefined
}

/** Such an action carries the screens that it has been to, under a symbol. */
const isResumed = (action: Action) => Object.getOwnPropertySymbols(action).length > 0

/** Makes one command of each action. It ends once React has rendered, since only then do nested navigators have a state. */
export class Dispatches {
  readonly reporter: Reporter<ReactViews>
  #call: Call | undefined
  #pending: { issued: Issued; isNoop: boolean; since: number; before: object } | undefined
  /** The last `beforeRemove` event, until the action that it came with has been dealt with. */
  #removal: Removal | undefined
  readonly #onRemoval = (event: Removal) => {
    if (this.#isOn) this.#removal = event
  }
  readonly #intercepted = new WeakSet<Dispatcher>()
  #isOn = true
  readonly #container: Container
  readonly #addressBar: AddressBar | undefined
  readonly #onChange: () => void
  readonly #urlNow: () => string

  /** `urlNow` gives the URL of the navigation state, which the address bar shows only later. */
  constructor(container: Container, addressBar: AddressBar | undefined, onChange: () => void, urlNow: () => string) {
    this.#urlNow = urlNow
    this.#container = container
    this.#addressBar = addressBar
    this.#onChange = onChange
    const views = viewsOf(container)
    const mounted = mountedKeys(views)
    this.reporter = new Reporter(
      views,
      outlineOf(container.getRootState(), (key) => mounted.includes(key)),
      new Trails({ watchesRemounts: false }),
    )
  }

  get isUnderWay(): boolean {
    return !!this.#pending
  }

  /** Returns the undos. */
  attach(): (() => void)[] {
    const container = this.#container
    this.#intercept()
    return [
      () => {
        this.#isOn = false
      },
      container.addListener('__unsafe_action__', ({ data }) => safely(() => this.#onAction(data.action, data.noop))),
      container.addListener('state', () => this.#settleSoon()),
    ]
  }

  /** Dispatches an action as the command `issued`, which has ended or is under way when this returns. */
  issue(issued: Issued, dispatcher: Pick<Dispatcher, 'dispatch'>, action: Action, hasArrived = false): void {
    const outer = this.#call
    const call: Call = { issued, hasArrived }
    this.#call = call
    try {
      safely(() => {
        this.#settle(true)
        return this.reporter.look()
      })
      for (let next: Action | undefined = action; next;) {
        call.prevented = undefined
        dispatcher.dispatch(next)
        const late = this.#pending?.issued === issued && this.#takeLatePrevented()
        if (late) {
          this.#pending = undefined
          call.isHandled = false
          call.prevented = late
        }
        next = call.prevented && this.reporter.mayLeave(issued) ? call.prevented : undefined
      }
    } finally {
      this.#call = outer
    }
    if (call.prevented) this.reporter.block(issued)
    else if (!call.isHandled) {
      const [hop] = issued.trail.hops
      hop!.isUnmatched = 'route' in issued.command || undefined
      const rejection = new Rejection('impossible', 'no navigator could handle it.')
      this.reporter.end(issued, rejectedOutcome(issued.command, rejection))
    }
  }

  /** The action that a listener has stopped. */
  #takePrevented(): Action | undefined {
    const removal = this.#removal
    this.#removal = undefined
    return removal?.defaultPrevented ? removal.data.action : undefined
  }

  /** Earlier versions tell of an action first and ask the listeners then, so it may have been stopped after all. */
  #takeLatePrevented(): Action | undefined {
    const prevented = this.#takePrevented()
    return this.#container.getState() === this.#pending?.before ? prevented : undefined
  }

  #outline(): Outline {
    const { tree, views } = this.reporter
    const mounted = mountedKeys(views)
    return outlineOf(this.#container.getRootState(), (key) => mounted.includes(key) || tree.idOf(key) !== undefined)
  }

  /** The container tells of an action only once it is handled: too late to hold it back, and never if nothing does. */
  #intercept(): void {
    for (const screen of screenNavigations(this.reporter.views)) {
      if (!this.#intercepted.has(screen)) screen.addListener('beforeRemove', this.#onRemoval)
      this.#intercepted.add(screen)
    }
    for (const navigator of navigatorDispatchers(this.reporter.views)) {
      if (this.#intercepted.has(navigator)) continue
      this.#intercepted.add(navigator)
      // The undo is not kept, since it would keep the navigator.
      patch(navigator, 'dispatch', (dispatch, given) => {
        if (!this.#isOn) return dispatch(given)
        const action = typeof given === 'function' ? given(navigator.getState()) : given
        const issued = this.#isOwn(action) ? undefined : safely(() => this.#describe(action))
        if (!issued) return dispatch(action)
        if (issued.cause.by === 'app' && this.reporter.trails.page.wouldHang(issued.trail.hops[0]!.url))
          return this.reporter.end(issued, { status: 'rejected', code: 'limit', reason: LOOP_STOPPED })
        const run = () => this.issue(issued, { dispatch }, action, true)
        const isHeld = issued.cause.by === 'app' && this.reporter.steering.holds(issued.command, (go) => go && run())
        if (!isHeld) run()
      })
    }
  }

  /** Whether the action is that of the command being dispatched, and not another from one of its listeners. */
  #isOwn(action: Action): boolean {
    const call = this.#call
    if (!call || (call.hasArrived && !isResumed(action))) return false
    call.hasArrived = true
    return true
  }

  #describe(action: Action): Issued {
    const { reporter } = this
    const delta = action.source ? undefined : this.#addressBar?.claimMove()
    // The screen that is dispatching may have come with the command before.
    this.#settle(true)
    const issued = delta ? this.#describeMove(delta) : this.#describeCall(action)
    if (isResumed(action)) reporter.answer(issued, true)
    return issued
  }

  #describeMove(delta: number): Issued {
    const command = { type: delta < 0 ? 'back' : 'forward' }
    return {
      command,
      cause: { by: 'history' },
      delta,
      trail: this.reporter.trails.openMove(this.#addressBar!.url, delta),
    }
  }

  #describeCall(action: Action): Issued {
    const { reporter } = this
    const command: SourceCommand & { route?: string } = toCommand(action)
    const cause = reporter.causeNow()
    const from = this.#originOf(action)
    const trail = reporter.trails.open(cause.by, command.route ?? '', issuerNow(undefined, cause.by === 'user'))
    trail.move = command.type === 'back' ? 'back' : undefined
    trail.isFromCovered = (from && !reporter.tree.activeChain().some(({ id }) => id === from.id)) || undefined
    return { command, cause, from, trail }
  }

  /** A node with a navigator stands for that navigator, so what its screen dispatches comes from the navigator around it. */
  #originOf({ type, source, target }: Action): IssuingNode | undefined {
    const { tree } = this.reporter
    const screen = tree.nodeWith(tree.idOf(source ?? ''))
    if (screen) return tree.originAt(screen.kind === 'screen' || type === 'SET_PARAMS' ? screen.id : screen.parentId)
    const navigator = navigatorsIn(this.#container.getRootState()).find(({ state }) => state.key === target)
    return navigator && tree.originAt(tree.idOf(navigator.route?.key ?? ROOT))
  }

  /** This comes just before the state changes. */
  #onAction(action: Action, isNoop: boolean): void {
    const prevented = this.#takePrevented()
    const call = this.#call
    // A listener that asked with `confirm` has stopped the action and dispatched it again, and that has been seen.
    if (prevented && (call ? call.isHandled : this.#pending?.issued.answers)) return
    if (prevented && call) {
      call.prevented = prevented
      return
    }
    if (call?.isHandled && isResumed(action)) return this.reporter.answer(call.issued, true)
    const issued = call && !call.isHandled ? call.issued : this.#describe(action)
    if (prevented) return this.reporter.block(issued)
    if (call) call.isHandled = true
    if (isResumed(action) && !issued.command.force) this.reporter.answer(issued, true)
    this.#settle(true)
    this.reporter.look()
    this.#pending = { issued, isNoop, since: now(), before: this.#container.getState() }
    this.#settleSoon()
  }

  /** React renders a change of this state, and what its effects make of it, before the next task. */
  #settleSoon(): void {
    void nextTask().then(() => {
      if (this.#isOn && safely(() => this.#settle()) === false) void this.reporter.poll(() => this.#settle())
    })
  }

  /** Brings the nodes up to date. False while a new screen's code is being fetched, unless `isOvertaken`. */
  #settle(isOvertaken = false): boolean {
    const { reporter } = this
    const pending = this.#pending
    const isNew = (key: string) => reporter.tree.idOf(key) === undefined
    if (pending && !isOvertaken && reporter.isSuspendedSince(pending.since, mountedKeys(reporter.views).filter(isNew)))
      return false
    const isPrevented = !!pending && !!this.#takeLatePrevented()
    this.#pending = undefined
    this.#onChange()
    const reason = pending?.isNoop ? 'The navigator that took it had nothing to change.' : undefined
    if (pending && isPrevented) reporter.block(pending.issued)
    else if (pending) {
      pending.issued.trail.hops[0]!.url = this.#urlNow()
      reporter.end(pending.issued, { status: 'applied', reason }, this.#outline())
    } else reporter.show(this.#outline())
    this.#intercept()
    return true
  }
}
