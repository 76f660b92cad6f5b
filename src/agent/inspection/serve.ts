import * as v from 'valibot'
import { messageOf } from '../../core/commands/rejection.ts'
import { METHODS, type Handlers, type Method } from '../../bridge/methods.ts'
import { open, randomId, toAgentSchema, toClient, type AgentInfo, type ToClient } from '../../bridge/protocol.ts'
import { pageTransports, type Transport } from '../../bridge/transport.ts'
import type { Redactor } from '../../recording/secrets/redactor.ts'
import { undoAll } from '../../core/patch.ts'
import { listen } from '../page/listen.ts'

/**
 * The methods whose results are not redacted here. They return either a script, or data that was redacted when it was
 * stored or created.
 */
const AS_THEY_ARE = ['readSource', 'getRecording', 'readWhole', 'takePicture']

/** Runs one method. Every result leaves the page through this function, and is redacted here or was redacted before. */
async function handle(handlers: Handlers, redactor: Redactor, method: string, args: unknown): Promise<unknown> {
  if (!Object.hasOwn(METHODS, method)) throw new Error(`The app's navscope package has no "${method}". Update it.`)
  const parsed = v.safeParse(METHODS[method as Method].args, args)
  if (!parsed.success) throw new Error(`Wrong arguments for "${method}": ${parsed.issues[0].message}`)
  const result = await (handlers[method as Method] as (args: unknown) => unknown)(parsed.output)
  return AS_THEY_ARE.includes(method) ? result : redactor.part(result)
}

/**
 * Sends `greeting` now, to each new client, and whenever the page is shown again. Returns a function that stops this.
 */
function greet(transport: Transport, agentId: string, greeting: ToClient): () => void {
  const announce = () => transport.send(toClient(greeting))
  const leave = () => transport.send(toClient({ type: 'gone', agentId }))
  const unlisten = transport.listen((raw) => {
    const { type } = open('agent', toAgentSchema, raw) ?? {}
    // A client with another protocol version learns our version from the greeting, and says which side to update.
    if (type === 'hello' || type === 'other-version') announce()
  })
  announce()
  return undoAll(leave, unlisten, listen(globalThis, { pageshow: announce, pagehide: leave }))
}

/**
 * Answers the clients on `transport`, and tells them when the page is shown or hidden. Returns a function that stops
 * serving.
 */
export function serve(transport: Transport, agent: AgentInfo, handlers: Handlers, redactor: Redactor): () => void {
  const unlisten = transport.listen((raw) => {
    if ((raw as { agentId?: unknown } | null)?.agentId !== agent.id) return
    const message = open('agent', toAgentSchema, raw)
    if (message?.type !== 'request') return
    const { requestId, method, args } = message
    handle(handlers, redactor, method, args)
      .then((result) => transport.send(toClient({ type: 'response', requestId, result })))
      .catch((error: unknown) =>
        transport.send(toClient({ type: 'response', requestId, error: redactor.message(messageOf(error)) })),
      )
  })
  return undoAll(greet(transport, agent.id, { type: 'announce', agent }), unlisten)
}

/** Tells clients why the page has no agent, until the returned function is called. */
export function refuse(reason: string): () => void {
  if (typeof document === 'undefined') return () => {}
  const agentId = randomId()
  return undoAll(...pageTransports().map((transport) => greet(transport, agentId, { type: 'refuse', agentId, reason })))
}
