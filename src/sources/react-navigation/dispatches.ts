import { nextTask, now } from '../../bridge/clock.ts'
import { safely } from '../../agent/page/safely.ts'
import type { IssuingNode, SourceCommand } from '../../agent/source.ts'
import { rejectedOutcome } from '../../core/commands/rejected-outcome.ts'
import { Rejection } from '../../core/commands/rejection.ts'
import { issuerNow } from '../causes/issuer-now.ts'
import { LOOP_STOPPED } from '../causes/loop-guard.ts'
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
  /** Whether the action has reached a navigator's `dispatch`. */
  hasArrived?: boolean
  isHandled?: boolean
  /** The action that a `beforeRemove` listener received and prevented. Dispatching it again skips that listener. */
  prevented?: Action | undefined
}

/**
 * Whether a prevented action is being dispatched again. Such an action lists its visited screens under a symbol key.
 */
const isResumed = (action: Action) => Object.getOwnPropertySymbols(action).length > 0

/**
 * Turns each action into one command. The command ends once React has rendered, because nested navigators have no state
 * before that.
 */
export class Dispatches {
  readonly reporter: Reporter<ReactViews>
  #call: Call | undefined
  #pending: { issued: Issued; isNoop: boolean; since: number; before: object } | undefined
  /** The last `beforeRemove` event. It is kept until its action has been processed. */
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

  /** Starts watching the container. Returns the undo functions. */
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

  /** Dispatches an action as the command `issued`. On return, the command has either ended or is in progress. */
  issue(issued: Issued, dispatcher: Pick<Dispatcher, 'dispatch'>, action: Action, hasArrived = false): void {
    const outer = this.#call
    const call: Call = { issued, hasArrived }
    this.#call = call
    try {
      safely(() => {
        this.#settle(true)
        this.reporter.look()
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

  /** Returns the action that a `beforeRemove` listener prevented, if any, and forgets the event. */
  #takePrevented(): Action | undefined {
    const removal = this.#removal
    this.#removal = undefined
    return removal?.defaultPrevented ? removal.data.action : undefined
  }

  /** Earlier versions report an action before they call the listeners, so a reported action may still be prevented. */
  #takeLatePrevented(): Action | undefined {
    const prevented = this.#takePrevented()
    return this.#container.getState() === this.#pending?.before ? prevented : undefined
  }

  #outline(): Outline {
    const { tree, views } = this.reporter
    const mounted = mountedKeys(views)
    return outlineOf(this.#container.getRootState(), (key) => mounted.includes(key) || tree.idOf(key) !== undefined)
  }

  /**
   * Patches each navigator's `dispatch`. The container reports an action only after it is handled, which is too late to
   * delay the action, and never reports an unhandled action.
   */
  #intercept(): void {
    for (const screen of screenNavigations(this.reporter.views)) {
      if (!this.#intercepted.has(screen)) screen.addListener('beforeRemove', this.#onRemoval)
      this.#intercepted.add(screen)
    }
    for (const navigator of navigatorDispatchers(this.reporter.views)) {
      if (this.#intercepted.has(navigator)) continue
      this.#intercepted.add(navigator)
      // Do not store the undo function, because it would keep the navigator alive.
      patch(navigator, 'dispatch', (dispatch, given) => {
        if (!this.#isOn) return dispatch(given)
        const action = typeof given === 'function' ? given(navigator.getState()) : given
        const issued = this.#isOwn(action) ? undefined : safely(() => this.#describe(action))
        if (!issued) return dispatch(action)
        if (issued.cause.by === 'app' && this.reporter.trails.page.loops.wouldHang(issued.trail.hops[0]!.url)) {
          this.reporter.end(issued, { status: 'rejected', code: 'limit', reason: LOOP_STOPPED })
          return
        }
        const run = () => this.issue(issued, { dispatch }, action, true)
        const isHeld = issued.cause.by === 'app' && this.reporter.steering.holds(issued.command, (go) => go && run())
        if (!isHeld) run()
      })
    }
  }

  /**
   * Whether the action belongs to the command being dispatched, and is not another action that a listener dispatched.
   */
  #isOwn(action: Action): boolean {
    const call = this.#call
    if (!call || (call.hasArrived && !isResumed(action))) return false
    call.hasArrived = true
    return true
  }

  #describe(action: Action): Issued {
    const { reporter } = this
    const delta = action.source ? undefined : this.#addressBar?.claimMove()
    // End the previous command first: that command may have created the screen that is dispatching now.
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

  /**
   * Finds the node that issued an action. A node that contains a navigator represents that navigator, so an action from
   * the node's own screen is attributed to the parent navigator.
   */
  #originOf({ type, source, target }: Action): IssuingNode | undefined {
    const { tree } = this.reporter
    const screen = tree.nodeWith(tree.idOf(source ?? ''))
    if (screen) return tree.originAt(screen.kind === 'screen' || type === 'SET_PARAMS' ? screen.id : screen.parentId)
    const navigator = navigatorsIn(this.#container.getRootState()).find(({ state }) => state.key === target)
    return navigator && tree.originAt(tree.idOf(navigator.route?.key ?? ROOT))
  }

  /** Handles the container's action event, which fires just before the state changes. */
  #onAction(action: Action, isNoop: boolean): void {
    const prevented = this.#takePrevented()
    const call = this.#call
    // A listener that used `confirm` prevented the action and dispatched it again. That dispatch is already recorded.
    if (prevented && (call ? call.isHandled : this.#pending?.issued.answers)) return
    if (prevented && call) {
      call.prevented = prevented
      return
    }
    if (call?.isHandled && isResumed(action)) {
      this.reporter.answer(call.issued, true)
      return
    }
    const issued = call && !call.isHandled ? call.issued : this.#describe(action)
    if (prevented) {
      this.reporter.block(issued)
      return
    }
    if (call) call.isHandled = true
    if (isResumed(action) && !issued.command.force) this.reporter.answer(issued, true)
    this.#settle(true)
    this.reporter.look()
    this.#pending = { issued, isNoop, since: now(), before: this.#container.getState() }
    this.#settleSoon()
  }

  /** Waits one task. By then React has rendered the state change, and any changes that its effects made. */
  #settleSoon(): void {
    void nextTask().then(() => {
      if (this.#isOn && safely(() => this.#settle()) === false) void this.reporter.poll(() => this.#settle())
    })
  }

  /** Updates the nodes. Returns false while a new screen's code is being fetched, unless `isOvertaken` is true. */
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
