import { inspect } from 'navscope/inspect'
import { onTestFinished } from 'vitest'
import { Connection } from '../../src/bridge/connection.ts'
import { globalTransport } from '../../src/bridge/transport.ts'

/** Inspects `nav` and connects to its agent, until the test ends. */
export async function connect(nav, options?) {
  const connection = new Connection(globalTransport())
  await new Promise(setImmediate)
  const known = new Set(connection.agents)
  const stop = inspect(nav, options)
  onTestFinished(() => {
    stop()
    connection.close()
  })
  const agent = (await connection.waitForAgent(20_000, (info) => ![...known].some((one) => one.info.id === info.id)))!
  return { connection, agent, stop }
}

/** Every entry that the agent's log still has. */
export async function readAll(agent, after = 0) {
  const entries: import('../../src/bridge/wire.ts').Entry[] = []
  let base
  for (;;) {
    const batch = await agent.call('read', { after: entries.at(-1)?.seq ?? after })
    base ??= batch.base
    if (!batch.entries.length) return { base, entries }
    entries.push(...batch.entries)
  }
}
