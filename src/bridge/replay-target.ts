import type { ReplayTarget } from '../recording/replay.ts'
import type { AgentClient, Connection } from './connection.ts'

const RELOAD_TIMEOUT = 30_000

/** An agent as the target of a replay. A `reload` step moves it on to the agent of the new page. */
export function replayTarget(
  connection: Connection,
  first: AgentClient,
): ReplayTarget & { readonly agent: AgentClient } {
  let agent = first
  return {
    get agent() {
      return agent
    },
    check: async (steps) => (await agent.call('checkSteps', { steps })).fault,
    begin: (start, upcoming) => agent.call('beginReplay', { start, upcoming }),
    async run(step, upcoming) {
      const known = connection.agents.map(({ info }) => info.id)
      const result = await agent.call('replayStep', { step, upcoming })
      if (!('reloads' in result)) return result
      const { name, ordinal } = agent.info
      const next = await connection.waitForAgent(
        RELOAD_TIMEOUT,
        (info) => !known.includes(info.id) && info.name === name && info.ordinal === ordinal,
      )
      if (!next) throw new Error(`The app did not call inspect() within ${RELOAD_TIMEOUT / 1000} s of the reload.`)
      agent = next
      return agent.call('resumeReplay', { upcoming })
    },
    end: () => agent.call('endReplay', {}),
  }
}
