import { Connection } from '../../bridge/connection.ts'
import { open, randomId, toAgent, toClient, toClientSchema } from '../../bridge/protocol.ts'
import { globalTransport, parseMessage, type Transport } from '../../bridge/transport.ts'
import { listenTo, type DevToolsSession } from './devtools-session.ts'

/** Runs in the page. Forwards the agents' messages to clients, through a binding of the DevTools Protocol. */
function relay(transport: Transport, binding: string): void {
  const deliver = Reflect.get(globalThis, binding) as ((json: string) => void) & { isRelaying?: true }
  // A page that is restored from the back/forward cache still has its relay.
  if (deliver.isRelaying) return
  deliver.isRelaying = true
  transport.listen(
    (message) => (message as { to?: unknown } | null)?.to === 'client' && deliver(JSON.stringify(message)),
  )
}

const START_RELAY = `(binding, hello) => {
  const transport = (${globalTransport.toString()})();
  (${relay.toString()})(transport, binding);
  transport.send(hello)
}`
const SEND = `(json) => (${globalTransport.toString()})().send(JSON.parse(json))`

/**
 * Connects to the agents of a page and of the frames that share its process, now and after every later page load.
 * Resolves once the agents that are already running have been found. The session must not have enabled `Runtime`
 * before.
 */
export async function connectToPage(session: DevToolsSession): Promise<Connection> {
  const binding = `__NAVSCOPE_${randomId()}__`
  const contextsByAgent = new Map<string, number>()
  const greetings = new Set<Promise<unknown>>()
  let tell: (message: unknown) => void = () => {}

  // Errors are ignored: a context can be destroyed at any moment, and the event for that ends the calls that wait on
  // it.
  const run = (executionContextId: number, functionDeclaration: string, ...values: unknown[]) =>
    session
      .send('Runtime.callFunctionOn', {
        executionContextId,
        functionDeclaration,
        arguments: values.map((value) => ({ value })),
        awaitPromise: true,
      })
      .catch(() => {})

  function loseAgents(isLost: (context: number) => boolean) {
    for (const [agentId, context] of contextsByAgent) {
      if (isLost(context) && contextsByAgent.delete(agentId)) tell(toClient({ type: 'gone', agentId }))
    }
  }

  const connection = new Connection({
    send(message) {
      // `hello` is sent to each frame as it appears. A request goes only to its agent's frame, because it may contain a
      // secret.
      const context = contextsByAgent.get((message as { agentId?: string }).agentId ?? '')
      if (context !== undefined) void run(context, SEND, JSON.stringify(message))
    },
    listen(listener) {
      tell = listener
      const undos = [
        listenTo(session, 'Runtime.executionContextCreated', ({ context }) => {
          if (!(context.auxData as { isDefault?: boolean } | undefined)?.isDefault) return
          const greeting = run(context.id, START_RELAY, binding, toAgent({ type: 'hello' }))
          greetings.add(greeting)
          void greeting.then(() => greetings.delete(greeting))
        }),
        listenTo(session, 'Runtime.bindingCalled', ({ name, payload, executionContextId }) => {
          if (name !== binding) return
          const raw = parseMessage(payload)
          const message = open('client', toClientSchema, raw)
          const id = message?.type === 'announce' ? message.agent.id : message?.type === 'refuse' && message.agentId
          if (id && !contextsByAgent.has(id)) contextsByAgent.set(id, executionContextId)
          listener(raw)
        }),
        listenTo(session, 'Runtime.executionContextDestroyed', ({ executionContextId }) =>
          loseAgents((context) => context === executionContextId),
        ),
        listenTo(session, 'Runtime.executionContextsCleared', () => loseAgents(() => true)),
      ]
      return () => undos.forEach((undo) => undo())
    },
  })
  await session.send('Runtime.addBinding', { name: binding })
  await session.send('Runtime.enable')
  await Promise.all(greetings)
  // Agents answer `hello` in microtasks, so their answers have arrived once the page has answered one more call.
  await session.send('Runtime.evaluate', { expression: '0' })
  return connection
}
