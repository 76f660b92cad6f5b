import type { Command } from '../commands/command.ts'
import { diffTrees, type Change } from '../tree/diff.ts'
import { MAX_NESTING, MAX_NODES, rejectTooDeep, rejectTooMany } from '../limits.ts'
import type { Draft } from '../reducer/draft.ts'
import { initialState, reduce } from '../reducer/reduce.ts'
import { subjectOf } from '../commands/rejected-outcome.ts'
import { messageOf, reject, Rejection } from '../commands/rejection.ts'
import { addressOf } from '../routes/route.ts'
import { inputOf, type NavigationState } from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'
import { expand } from './expand.ts'
import { askGate, commandForRedirect, followRedirect, gatesOf, nameOf, type Gate } from './guards.ts'
import type { Host } from './host.ts'
import type { GuardResult, Job } from './job.ts'
import type { LiveCoordinator } from './live-coordinator.ts'
import type { WaitingRoom } from './waiting-room.ts'

/** What a command would do to the current tree. */
export interface Plan {
  readonly draft: Draft
  readonly change: Change
  readonly isForced: boolean
}

export type CommandDecision =
  | { readonly type: 'apply'; readonly plan: Plan; readonly redirect?: Command }
  | { readonly type: 'block'; readonly gate: Gate; readonly reason: string }
  | { readonly type: 'wait'; readonly gate: Gate; readonly answer: Promise<GuardResult> }

export type Running = Host & { readonly state: NavigationState }

function checkLimits(host: Host, { started, finished }: Change): void {
  if (host.coordinators.size + started.length - finished.length > MAX_NODES) rejectTooMany()
  for (const { depth } of started) if (depth > MAX_NESTING) rejectTooDeep()
}

function idsTo(coordinator: LiveCoordinator): number[] {
  const ids = coordinator.parent ? idsTo(coordinator.parent) : []
  ids.push(coordinator.id)
  return ids
}

/** Computes what a command would do, without changing the tree or asking any guard. */
export function planCommand(host: Running, command: unknown, from?: LiveCoordinator): Plan {
  const steps = expand(host, command)
  const draft = reduce(host.table, host.state, steps, from && idsTo(from))
  const change = diffTrees(host.state.root, draft.root)
  checkLimits(host, change)
  return { draft, change, isForced: steps.some((step) => step.force) }
}

function planRedirect(host: Running, redirect: Command): Plan {
  try {
    return planCommand(host, redirect)
  } catch (thrown) {
    if (!(thrown instanceof Rejection)) throw thrown
    return reject(thrown.code, `in a guard's redirect (${subjectOf(redirect)}), ${thrown.reason}`)
  }
}

/** `what` is the end of a sentence that begins with the guard's name. */
function block(gate: Gate, what: string): CommandDecision {
  return { type: 'block', gate, reason: `The ${nameOf(gate)} ${what}` }
}

/**
 * Returns the coordinator that the command acts from, or undefined for the active node. A leave guard may belong to a
 * covered screen or a hidden tab, but its prompt must open where the user can see it.
 */
function originOf(room: WaitingRoom, job: Job): LiveCoordinator | undefined {
  const isPrompt = job.command?.type === 'present' && room.waiters.some(({ gate }) => gate.kind === 'leave')
  job.actsFromFront = isPrompt && !job.from?.isShown
  return job.actsFromFront ? undefined : job.from
}

/**
 * Plans a command, asks its guards and follows their redirects. Returns `wait` at the first guard that answers
 * asynchronously.
 */
export function decide(host: Running, room: WaitingRoom, job: Job): CommandDecision {
  const last = job.redirects?.at(-1)
  const redirect = last && commandForRedirect(host, last)
  const plan = redirect ? planRedirect(host, redirect) : planCommand(host, job.command, originOf(room, job))
  job.isForced ||= plan.isForced
  for (const gate of gatesOf(host, plan.change, job.isForced)) {
    job.verdicts ??= new Map<unknown, GuardResult>()
    const { verdicts } = job
    if (!verdicts.has(gate.key)) {
      if (room.waiters.some((waiter) => sameValue(waiter.job.command, job.command) && waiter.gate.key === gate.key)) {
        reject('repeat', 'it is already waiting for a guard.')
      }
      // Do not ask a leave guard that is still deciding on another command, so that it shows only one prompt at a time.
      if (gate.kind === 'leave' && room.waiters.some((waiter) => waiter.gate.key === gate.key)) {
        // Record this as a refusal by the guard, because in a replay no earlier command will be waiting.
        void host.tooling?.guard?.(job, gate, () => false)
        return block(gate, 'is still deciding on an earlier command.')
      }
      const answer = askGate(host, job, gate)
      if (answer instanceof Promise) return { type: 'wait', gate, answer }
      verdicts.set(gate.key, answer)
    }
    const verdict = verdicts.get(gate.key)!
    if (verdict === true) continue
    if (verdict === false) return block(gate, 'said no.')
    if ('error' in verdict) {
      host.bus.report(verdict.error, nameOf(gate))
      return block(gate, `threw: ${messageOf(verdict.error)}`)
    }
    if (job.detours?.includes(addressOf(verdict.redirect).route))
      return { type: 'block', gate, reason: `Not resumed: the ${nameOf(gate)} still redirects.` }
    followRedirect(job, verdict)
    return decide(host, room, job)
  }
  return { type: 'apply', plan, redirect }
}

/**
 * Returns the first tree, after following the redirects of its enter guards. There is no screen to stay on yet, so
 * these guards may neither block nor answer asynchronously. After a redirect, `resume` holds the command that navigates
 * to the route whose guard redirected first.
 */
export function decideStart(host: Host): { state: NavigationState; resume?: Job } {
  let state = initialState(host.table)
  let job: Job = { id: 0, command: undefined as never, from: undefined, cause: { by: 'app' } }
  const verdicts = new Map<unknown, ReturnType<typeof askGate>>()
  for (;;) {
    const change = diffTrees(undefined, state.root)
    checkLimits(host, change)
    const gate = gatesOf(host, change, true).find((next) => {
      if (!verdicts.has(next.key)) verdicts.set(next.key, askGate(host, job, next))
      return verdicts.get(next.key) !== true
    })
    if (!gate) return { state, resume: job }
    const verdict = verdicts.get(gate.key)!
    if (typeof verdict === 'object' && 'error' in verdict)
      reject('error', `the ${nameOf(gate)} threw: ${messageOf(verdict.error)}`)
    if (typeof verdict === 'boolean' || verdict instanceof Promise || job.redirects?.includes(verdict)) {
      reject(
        'impossible',
        `the ${nameOf(gate)} is on the first screen, so it must answer at once: true, or a redirect in a switcher.`,
      )
    }
    followRedirect(job, verdict)
    const params = inputOf(change.started.find(({ node }) => node.route === gate.route)!.node)
    job = { ...job, command: job.command ?? { type: 'navigate', route: gate.route, params } }
    const { root, nextId } = reduce(host.table, state, [{ type: 'navigate', ...addressOf(verdict.redirect) }])
    state = { root, nextId }
  }
}
