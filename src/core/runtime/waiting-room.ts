import { Rejection } from '../commands/rejection.ts'
import { frontChild, type NavigationNode, type NavigationState } from '../tree/tree.ts'
import { abortReason } from './abort-reason.ts'
import type { Gate } from './guards.ts'
import type { GuardResult, Job } from './job.ts'

interface Waiter {
  readonly job: Job
  readonly gate: Gate
  /** The id of the node that was on top when the wait began. */
  readonly anchorId: number
  /** Modals with this id or higher were presented during the wait, perhaps by the guard to ask the user. */
  readonly firstNewId: number
}

interface Runner {
  readonly state: NavigationState
  enqueue(job: Job): void
}

/** Returns the id of the node on top, ignoring modals whose id is `firstNewId` or higher. */
function topId(node: NavigationNode, firstNewId = Infinity): number {
  const next = node.modal && node.modal.id < firstNewId ? node.modal : frontChild(node)
  return next ? topId(next, firstNewId) : node.id
}

/**
 * Holds the commands that wait for an async guard. Other commands keep running meanwhile, because a guard may need to
 * present a prompt. A waiting command becomes stale, and is rejected, when the user navigates elsewhere.
 */
export class WaitingRoom {
  waiters: readonly Waiter[] = []
  readonly #runner: Runner

  constructor(runner: Runner) {
    this.#runner = runner
  }

  /**
   * Adds a waiting command. The newest command wins: an earlier command that began to wait on the same screen becomes
   * stale.
   */
  admit(job: Job, gate: Gate, answer: Promise<GuardResult>): void {
    const { root, nextId } = this.#runner.state
    const { id } = job
    // The callback holds only the id. Otherwise a guard that never answers would keep the job and its issuer alive.
    void answer.then((late) => this.#release(id, late))
    const anchorId = topId(root)
    this.#expel((waiter) => waiter.anchorId === anchorId)
    this.waiters = [...this.waiters, { job, gate, anchorId, firstNewId: nextId }]
  }

  /** Called when the guard has answered. Does nothing if the command is already stale. */
  #release(id: number, answer: GuardResult): void {
    const waiter = this.waiters.find(({ job }) => job.id === id)
    if (!waiter) return
    if (waiter.anchorId !== topId(this.#runner.state.root)) return this.#expel((other) => other === waiter)
    this.waiters = this.waiters.filter((other) => other !== waiter)
    waiter.job.verdicts!.set(waiter.gate.key, answer)
    this.#runner.enqueue(waiter.job)
  }

  /**
   * Rejects the commands that have become stale. Call it after each change of the tree, or with no root to end every
   * wait.
   */
  review(root: NavigationNode | undefined): void {
    if (!this.waiters.length) return
    this.#expel(
      ({ job, anchorId, firstNewId }) => !root || !!job.from?.isFinished || topId(root, firstNewId) !== anchorId,
    )
  }

  #expel(isStale: (waiter: Waiter) => boolean): void {
    const stale = this.waiters.filter(isStale)
    this.waiters = this.waiters.filter((waiter) => !stale.includes(waiter))
    for (const { job } of stale) {
      job.doom = new Rejection('stale', 'the user moved on while a guard was deciding.')
      job.controller?.abort(abortReason())
      this.#runner.enqueue(job)
    }
  }
}
