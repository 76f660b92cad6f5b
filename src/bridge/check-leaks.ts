import type { Judgement } from '../leaks/watcher.ts'
import type { AgentClient } from './connection.ts'

export interface LeakCheckOptions {
  /** Forces a garbage collection in the app, or tries to. */
  collect: () => Promise<unknown>
  /** How long, in milliseconds, a survivor gets for a timeout or a request to end. The default is 2,000. */
  grace?: number
}

const COLLECTION_TRIES = 5
const RECHECK_EVERY = 250

async function judgeOnce(agent: AgentClient, collect: LeakCheckOptions['collect']): Promise<Judgement> {
  for (let tries = 1; ; tries++) {
    const { ticket } = await agent.call('armLeakCheck', {})
    await collect()
    const judgement = await agent.call('judgeLeaks', { ticket })
    if (judgement.status === 'judged' || tries === COLLECTION_TRIES) return judgement
  }
}

/** The finished nodes that outlive a confirmed collection and the grace period. It returns as soon as none is left. */
export async function checkLeaks(agent: AgentClient, { collect, grace = 2_000 }: LeakCheckOptions): Promise<Judgement> {
  let judgement = await judgeOnce(agent, collect)
  const deadline = Date.now() + grace
  // A node that finishes during the wait has not had its grace, and is left to the next check.
  const suspects = new Set(judgement.status === 'judged' ? judgement.nodes.map((node) => node.nodeId) : [])
  for (
    let wait = RECHECK_EVERY, isLast = false;
    judgement.status === 'judged' && judgement.nodes.length && !isLast;
    wait *= 2
  ) {
    const left = deadline - Date.now()
    isLast = left <= wait
    await new Promise((resolve) => setTimeout(resolve, Math.min(wait, Math.max(left, 0))))
    judgement = await judgeOnce(agent, collect)
    if (judgement.status === 'judged') judgement.nodes = judgement.nodes.filter((node) => suspects.has(node.nodeId))
  }
  return judgement
}
