import { encode } from '../values/codec.ts'
import type { Command } from '../commands/command.ts'
import type { Change, Placed } from '../tree/diff.ts'
import type { GuardContext, LeaveGuard, Redirect, GuardDecision } from '../declarations/guard.ts'
import { MAX_REDIRECTS } from '../limits.ts'
import { reject } from '../commands/rejection.ts'
import { addressOf } from '../routes/route.ts'
import type { Host } from './host.ts'
import type { GuardResult, Job } from './job.ts'
import { nearestRunning } from './lifecycle.ts'
import { dependencyAt } from './live-coordinator.ts'

/** One guard that a change has to pass. */
export interface Gate {
  readonly kind: 'enter' | 'leave'
  readonly route: string
  /** Identifies the guard. The key stays the same when the command is decided again. */
  readonly key: unknown
  readonly ask: (context: GuardContext) => GuardDecision | Promise<GuardDecision>
}

/**
 * Returns the guards in the order to ask them: the leave guards of the nodes that would finish, children first, and
 * then the enter guards of the nodes that would start or change params.
 */
export function gatesOf(host: Host, change: Change, force: boolean | undefined): Gate[] {
  const gates: Gate[] = []
  if (!force) {
    for (const { id, route } of change.finished) {
      for (const guard of host.coordinators.get(id)!.handlers('leave')) {
        gates.push({ kind: 'leave', route, key: guard, ask: guard as LeaveGuard })
      }
    }
  }
  for (const placed of change.updated) addEnterGate(gates, host, change, placed)
  for (const placed of change.started) addEnterGate(gates, host, change, placed)
  return gates
}

function addEnterGate(gates: Gate[], host: Host, change: Change, { node, parentId }: Placed): void {
  const { id, route, params } = node
  const { enter } = host.table.entries.get(route)!.options
  if (!enter || host.coordinators.get(id)?.params === params) return
  const parent = nearestRunning(host, change, parentId)
  gates.push({
    kind: 'enter',
    route,
    key: JSON.stringify([route, encode(params)]),
    ask: (context) => enter({ ...context, params, get: (dependency) => dependencyAt(host, parent, dependency) }),
  })
}

/**
 * Throws if a guard's answer is not valid, so that a forgotten `return` neither allows nor silently blocks a command.
 */
function checkVerdict(kind: Gate['kind'], verdict: unknown): GuardDecision {
  if (typeof verdict === 'boolean' || (kind === 'enter' && (verdict as Redirect | undefined)?.redirect))
    return verdict as GuardDecision
  throw new TypeError(`it must return true${kind === 'enter' ? ', false or { redirect }' : ' or false'}.`)
}

/**
 * This function is separate from `askGate`, so that a promise that never settles does not keep the job alive through a
 * closure.
 */
function checkLate(kind: Gate['kind'], verdict: unknown): Promise<GuardResult> {
  return Promise.resolve(verdict)
    .then((late) => checkVerdict(kind, late))
    .catch((error: unknown) => ({ error }))
}

/** Asks a guard. Never throws or rejects: if the guard throws, the answer is `{ error }`. */
export function askGate(host: Host, job: Job, gate: Gate): GuardResult | Promise<GuardResult> {
  job.controller ??= new AbortController()
  const { signal } = job.controller
  const ask = () => gate.ask({ command: job.command, cause: job.cause, signal })
  try {
    const verdict = host.tooling?.guard ? host.tooling.guard(job, gate, ask) : ask()
    const isAsync = typeof (verdict as Partial<Promise<GuardDecision>> | undefined)?.then === 'function'
    return isAsync ? checkLate(gate.kind, verdict) : checkVerdict(gate.kind, verdict)
  } catch (error) {
    return { error }
  }
}

export function nameOf(gate: Gate): string {
  return `${gate.kind} guard of "${gate.route}"`
}

/** Adds a redirect to the job's list of redirects, and rejects a redirect loop. */
export function followRedirect(job: Job, redirect: Redirect): void {
  job.redirects ??= []
  const { redirects } = job
  // The job caches each guard's answer, so reaching the same guard again gives the same redirect object.
  const loops = redirects.includes(redirect)
  redirects.push(redirect)
  const trail = () => redirects.map((hop) => addressOf(hop.redirect).route).join(' → ')
  if (loops) reject('limit', `its guards redirect in a loop (${trail()}).`)
  if (redirects.length > MAX_REDIRECTS)
    reject('limit', `it was redirected more than the limit of ${MAX_REDIRECTS} times (${trail()}).`)
}

/**
 * Returns the command for a redirect. A modal route is presented over the current screen, so that closing the modal
 * returns the user to that screen.
 */
export function commandForRedirect(host: Host, { redirect }: Redirect): Command {
  const address = addressOf(redirect)
  return { type: host.table.entries.get(address.route)?.options.as ? 'present' : 'navigate', ...address }
}
