import type { Command } from '../commands/command.ts'
import { hasTabs } from '../containers/declared.ts'
import { diffTrees } from '../tree/diff.ts'
import type { Cause, CommandEvent, FinalOutcome, Outcome } from '../commands/events.ts'
import { MAX_CHAINED_COMMANDS } from '../limits.ts'
import type { NavigatorOptions } from '../options.ts'
import { rejectedOutcome, subjectOf } from '../commands/rejected-outcome.ts'
import { reject, Rejection } from '../commands/rejection.ts'
import { addressOf } from '../routes/route.ts'
import type { RouteTable } from '../routes/route-table.ts'
import { activeChain, type NavigationState } from '../tree/tree.ts'
import { isReplayable } from '../values/values.ts'
import { Bus } from './bus.ts'
import { decide, decideStart, type Plan } from './decide.ts'
import { prepareDelivery } from './deliveries.ts'
import type { HistoryLayer } from './history-layer.ts'
import type { Host } from './host.ts'
import type { Job, JobOptions } from './job.ts'
import { createLifecycle, type Lifecycle } from './lifecycle.ts'
import type { LiveCoordinator } from './live-coordinator.ts'
import { offerReselect } from './tab-taps.ts'
import type { Tooling, ViewLayer } from './tooling.ts'
import { WaitingRoom } from './waiting-room.ts'

const BY_USER: Cause = { by: 'user' }

function warnOfRejection({ code, reason }: CommandEvent): void {
  if (code !== 'repeat' && code !== 'stale') console.warn(`Navscope: ${reason}`)
}

/** Runs commands one at a time, and owns the state that they change. */
export class Engine implements Host {
  declare readonly table: RouteTable
  declare readonly options: NavigatorOptions
  declare readonly bus: Bus
  readonly coordinators = new Map<number, LiveCoordinator>()
  readonly views = new Set<ViewLayer>()
  readonly room = new WaitingRoom(this)
  declare tooling: Tooling | undefined
  declare history: HistoryLayer | undefined
  declare state: NavigationState
  readonly #lifecycle: Lifecycle
  /** The running work and the work that waits behind it. Undefined while nothing runs. */
  #queue: (Job | (() => void))[] | undefined
  #lastCommandId = 0

  constructor(table: RouteTable, options: NavigatorOptions) {
    this.table = table
    this.options = options
    this.bus = new Bus((work) => this.enqueue(work), options.onError)
    this.#lifecycle = createLifecycle(this)
    const { state, resume } = decideStart(this)
    this.state = state
    this.enqueue(() => {
      this.#lifecycle.follow(diffTrees(undefined, state.root))
      this.#lifecycle.show(state.root)
      if (resume?.redirects) this.#armResume(resume)
    })
  }

  issue(command: Command, from?: LiveCoordinator, cause?: Cause, extra?: JobOptions): Outcome {
    const parent = this.bus.commandId
    cause ??= !this.#queue ? BY_USER : parent ? { by: 'app', parent } : { by: 'app' }
    const job: Job = { id: ++this.#lastCommandId, command, from, cause }
    if (extra) Object.assign(job, extra)
    const chained = this.#queue?.length ?? 0
    if (chained > MAX_CHAINED_COMMANDS) {
      job.doom = new Rejection(
        'limit',
        `one command led to more than the limit of ${MAX_CHAINED_COMMANDS} others. Look for a loop in start or a listener.`,
      )
      // Only the first command over the limit gets an event. Otherwise a listener that issues a command for each event
      // would never stop.
      if (chained > MAX_CHAINED_COMMANDS + 1) {
        job.answer?.(undefined)
        return rejectedOutcome(job.command, job.doom)
      }
    }
    if (!this.tooling?.issuing?.(job)) this.enqueue(job)
    return (
      job.outcome ?? {
        status: 'queued',
        settled: new Promise((settle) => {
          job.settle = settle
        }),
      }
    )
  }

  /** Finishes every coordinator, asking no guard. */
  dispose(): void {
    this.enqueue(() => {
      if (!this.coordinators.size) return
      this.#lifecycle.follow(diffTrees(this.state.root, undefined))
      this.#lifecycle.show(undefined)
      this.room.review(undefined)
    })
  }

  /** Runs `work` now if the engine is idle. Otherwise adds `work` to the end of the queue. */
  enqueue(work: Job | (() => void)): void {
    if (this.#queue) return void this.#queue.push(work)
    try {
      this.#queue = [work]
      for (const next of this.#queue) {
        if (typeof next === 'function') next()
        else this.#run(next)
        this.bus.flush()
        this.bus.commandId = 0
      }
    } finally {
      this.#queue = undefined
    }
  }

  #run(job: Job): void {
    this.bus.commandId = job.id
    try {
      if (job.doom) throw job.doom
      if (job.from?.isFinished) reject('finished', `${job.from.path} has finished. Use its signal to stop its work.`)
      if (!this.coordinators.size) reject('finished', 'the navigator has been disposed.')
      if (hasTabs && job.command?.type === 'selectTab') offerReselect(this, job)
      const decision = decide(this, this.room, job)
      if (decision.type === 'block') {
        job.onBlocked?.(decision.gate.kind)
        return this.#end(job, { status: 'blocked', reason: decision.reason })
      }
      if (decision.type === 'wait') {
        this.room.admit(job, decision.gate, decision.answer)
        return this.bus.hold({ type: 'waiting', commandId: job.id, command: job.command, cause: job.cause })
      }
      if (decision.redirect) this.#redirect(job, decision.redirect, decision.plan)
      else this.#apply(job, decision.plan)
    } catch (thrown) {
      if (!(thrown instanceof Rejection)) this.bus.report(thrown, `code behind ${subjectOf(job.command)}`)
      this.#end(job, rejectedOutcome(job.command, thrown))
    }
  }

  #apply(job: Job, { draft, change }: Plan): void {
    const { root, nextId, deliveries, notes, openedId } = draft
    const calls = deliveries.map((delivery) => prepareDelivery(this, job, delivery, change))
    if (root !== this.state.root) this.state = { root, nextId }
    const { answer } = job
    job.answer = undefined
    this.#end(job, notes.length ? { status: 'applied', reason: notes.join(' ') } : { status: 'applied' })
    for (const delivery of deliveries) {
      const finishing = delivery.type === 'result' && this.coordinators.get(delivery.id)
      if (finishing) finishing.result = delivery.value
    }
    this.#lifecycle.follow(change)
    if (answer) this.#awaitResult(job.from, this.coordinators.get(openedId!), answer)
    for (const call of calls) call()
    this.#lifecycle.show(root)
    this.room.review(root)
  }

  /** Resolves an `ask` when the opened node or the asking node finishes, whichever happens first. */
  #awaitResult(
    asker: LiveCoordinator | undefined,
    opened: LiveCoordinator | undefined,
    answer: (result: unknown) => void,
  ): void {
    if (!opened || asker?.isFinished) return answer(undefined)
    const end = (result?: unknown) => {
      for (const unhook of hooks) unhook?.()
      answer(result)
    }
    const hooks = [opened.hook('finished', end), asker?.hook('finished', () => end())]
  }

  #redirect(job: Job, command: Command, plan: Plan): void {
    const { answer } = job
    const resumes = job.redirects![0]!.resume
    if (resumes) job.answer = undefined
    job.onBlocked?.('redirect')
    this.#end(job, {
      status: 'blocked',
      reason: `An enter guard redirected to "${addressOf(job.redirects!.at(-1)!.redirect).route}".`,
    })
    this.bus.commandId = ++this.#lastCommandId
    this.#apply({ id: this.bus.commandId, command, from: undefined, cause: { by: 'app', parent: job.id } }, plan)
    this.#armResume({ ...job, answer })
  }

  #armResume({ command, from, answer, redirects, detours = [] }: Job): void {
    if (!redirects![0]!.resume) return
    const routes = redirects!.map(({ redirect }) => addressOf(redirect).route)
    const { id } = activeChain(this.state.root).findLast((node) => node.route === routes.at(-1))!
    this.resumeAfter(this.coordinators.get(id)!, command, from?.id, answer, [...detours, ...routes])
  }

  /**
   * Tries a blocked command again when `target`, the node that it was redirected to, finishes. A later call for the
   * same `target` replaces the waiting command.
   */
  resumeAfter(
    target: LiveCoordinator,
    command: Command,
    fromId = 0,
    answer?: Job['answer'],
    detours = [target.route],
  ): void {
    target.resume?.cancel()
    const unhook = target.hook('finished', () => {
      // Wait until the change is complete: only then is it known whether the command's issuer is still running.
      const parent = this.bus.commandId
      this.enqueue(() => {
        if (!this.coordinators.size) return answer?.(undefined)
        this.issue(command, this.coordinators.get(fromId), { by: 'app', parent }, { answer, detours })
      })
    })
    target.resume = {
      command,
      cancel() {
        target.resume = undefined
        unhook()
        answer?.(undefined)
      },
    }
  }

  #end(job: Job, outcome: FinalOutcome): void {
    const { id: commandId, command, cause, from } = job
    const event = {
      type: 'command',
      commandId,
      command,
      cause,
      from: from && !job.actsFromFront ? { id: from.id, path: from.path } : undefined,
      status: outcome.status,
      reason: outcome.reason,
      code: outcome.code,
      replayable: isReplayable(command),
      state: this.state,
    } as CommandEvent
    this.bus.hold(event)
    job.outcome = outcome
    job.settle?.(outcome)
    job.answer?.(undefined)
    if (outcome.status === 'rejected')
      this.bus.attempt('onRejected option', () => (this.options.onRejected ?? warnOfRejection)(event))
  }
}
