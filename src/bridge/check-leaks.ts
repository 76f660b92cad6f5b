import type { Judgement, SurvivingNode } from '../leaks/watch/watcher.ts'
import { now, pause } from './clock.ts'
import type { AgentClient } from './connection.ts'

export interface LeakCheckOptions {
  /** Forces a garbage collection in the app, or tries to. */
  collect: () => Promise<unknown>
  /** How long, in milliseconds, a surviving node is given for its pending timeouts and requests to end. */
  grace: number
  /**
   * Waits until `deadline`, or until no pending work could end by then. Without this option, the check polls the
   * survivors.
   */
  outwait?: ((deadline: number) => Promise<void>) | undefined
  /** Which finished nodes to judge. The default is all of them. */
  covers?: (node: SurvivingNode) => boolean
}

const COLLECTION_TRIES = 5
const FIRST_RECHECK = 100
const LONGEST_RECHECK = 1_000

async function judgeOnce(agent: AgentClient, { collect, covers = () => true }: LeakCheckOptions): Promise<Judgement> {
  for (let tries = 1; ; tries++) {
    const { ticket } = await agent.call('armLeakCheck', {})
    await collect()
    // DevTools collects garbage some time after it is asked to. Without this pause, a busy machine would judge before
    // the collection.
    if (tries > 1) await pause(FIRST_RECHECK * 2 ** (tries - 2))
    const judgement = await agent.call('judgeLeaks', { ticket })
    if (judgement.status === 'judged') return { ...judgement, nodes: judgement.nodes.filter(covers) }
    if (tries === COLLECTION_TRIES) return judgement
  }
}

/**
 * Finds the finished nodes that are still alive after a confirmed garbage collection and the grace period. Returns
 * early as soon as no such node is left.
 */
export async function checkLeaks(agent: AgentClient, options: LeakCheckOptions): Promise<Judgement> {
  const { collect, grace, outwait } = options
  const deadline = now() + grace
  let judgement = await judgeOnce(agent, options)
  if (grace === 0) return judgement
  // A node that finishes during the wait has not had a full grace period, so it is left to the next check.
  const suspects = new Set(judgement.status === 'judged' ? judgement.nodes.map((node) => node.nodeId) : [])
  // The last check starts after the deadline, however slow the earlier checks were.
  for (let wait = FIRST_RECHECK, isLast = false; !isLast; wait = Math.min(wait * 2, LONGEST_RECHECK)) {
    if (judgement.status !== 'judged' || judgement.nodes.length === 0) break
    const left = Math.max(deadline - now(), 0)
    isLast = !!outwait || left <= wait
    await (outwait ? outwait(deadline) : pause(Math.min(wait, left)))
    judgement = await judgeOnce(agent, { collect, grace, covers: (node) => suspects.has(node.nodeId) })
  }
  return judgement
}
