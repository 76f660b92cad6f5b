import { isPageLoad, type Step } from '../recording/format.ts'
import type { ReplayTarget } from '../recording/replay-target.ts'
import { AgentGoneError, type AgentClient, type Connection } from './connection.ts'

const RELOAD_TIMEOUT = 30_000

/** Wraps an agent as a replay target. After a step that loads a page, the target switches to the new page's agent. */
export function replayTarget(
  connection: Connection,
  first: AgentClient,
): ReplayTarget & { readonly agent: AgentClient } {
  let agent = first

  async function resume(upcoming: Step[]) {
    const { id, name, ordinal, frame, isAttached } = agent.info
    const next = await connection.waitForAgent(
      RELOAD_TIMEOUT,
      (info) =>
        !others.has(info.id) &&
        info.id !== id &&
        info.name === name &&
        info.ordinal === ordinal &&
        info.frame === frame &&
        info.isAttached === isAttached,
    )
    const missing = isAttached ? `${name} was not found` : 'The app did not call inspect()'
    if (!next) throw new Error(connection.refusal ?? `${missing} within ${RELOAD_TIMEOUT / 1000} s of the reload.`)
    agent = next
    return agent.call('resumeReplay', { upcoming })
  }

  const others = new Set(connection.agents.map(({ info }) => info.id))
  return {
    get agent() {
      return agent
    },
    check: async (steps) => (await agent.call('checkSteps', { steps })).fault,
    begin: (start, upcoming) => agent.call('beginReplay', { start, upcoming }),
    async run(step, upcoming) {
      try {
        const result = await agent.call('replayStep', { step, upcoming })
        if (!('reloads' in result)) return result
      } catch (error) {
        // The app may reload the page by itself, as it did during the recording.
        if (!(error instanceof AgentGoneError) || ![step, ...upcoming.slice(0, 1)].some(isPageLoad)) throw error
        if (!isPageLoad(step)) return { status: step.status ?? 'applied', path: step.expect ?? '', errors: [] }
      }
      return resume(upcoming)
    },
    end: () => agent.call('endReplay', {}),
  }
}
