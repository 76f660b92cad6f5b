import { startAgent, type InspectOptions } from '../../agent/agent.ts'
import { Connection, type AgentClient } from '../../bridge/connection.ts'
import { navigatorSource } from '../../sources/navigator/navigator-source.ts'
import type { Source, SourceEvent } from '../../agent/source.ts'
import { globalTransport } from '../../bridge/transport.ts'
import { engineOf, type Navigator } from '../../core/navigator.ts'

/**
 * An agent stops when its source is disposed of. This wrapper keeps it running, and reports the disposal as a command
 * that finishes every node.
 */
function outlivingDisposal(source: Source): Source {
  const disposal = (): SourceEvent => ({
    type: 'command',
    commandId: 0,
    command: { type: 'dispose' },
    status: 'applied',
    cause: { by: 'app' },
    replayable: false,
    put: [],
    drop: source
      .nodes()
      .map(({ id }) => id)
      .reverse(),
  })
  const listen: Source['listen'] = (listener, steering) =>
    source.listen((event) => listener(event.type === 'disposed' ? disposal() : event), steering)
  return Object.assign(Object.create(source) as Source, { listen })
}

/** Runs `work` with a new agent for a navigator in this process, and always stops the agent afterwards. */
export async function withAgent<Result>(
  navigator: Navigator,
  work: (agent: AgentClient, connection: Connection) => Promise<Result>,
  options?: InspectOptions,
): Promise<Result> {
  const engine = navigator?.state && engineOf(navigator)
  if (!engine) throw new TypeError('The first argument must be the navigator that createNavigator() returned.')
  // The app may have called `inspect` itself. That agent's hooks are restored afterwards.
  const { tooling } = engine
  const transport = globalTransport({})
  const connection = new Connection(transport)
  const announced = new Promise<void>((resolve) => connection.onChange(resolve))
  const stop = startAgent(outlivingDisposal(navigatorSource(navigator)), [transport], options)
  try {
    await announced
    return await work(connection.agents[0]!, connection)
  } finally {
    stop()
    connection.close()
    engine.tooling = tooling
  }
}
