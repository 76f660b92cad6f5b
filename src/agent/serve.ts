import * as v from 'valibot'
import { messageOf } from '../core/rejection.ts'
import { METHODS, type Handlers, type Method } from '../bridge/methods.ts'
import { open, toAgentSchema, toClient, type AgentInfo } from '../bridge/protocol.ts'
import type { Transport } from '../bridge/transport.ts'

async function handle(handlers: Handlers, method: string, args: unknown): Promise<unknown> {
  if (!Object.hasOwn(METHODS, method)) throw new Error(`The app's navscope package has no "${method}". Update it.`)
  const parsed = v.safeParse(METHODS[method as Method].args, args)
  if (!parsed.success) throw new Error(`Wrong arguments for "${method}": ${parsed.issues[0].message}`)
  return (handlers[method as Method] as (args: unknown) => unknown)(parsed.output)
}

/** Answers the clients on `transport`, and tells them when the page comes and goes. Returns its own undo. */
export function serve(transport: Transport, agent: AgentInfo, handlers: Handlers): () => void {
  const announce = () => transport.send(toClient({ type: 'announce', agent }))
  const leave = () => transport.send(toClient({ type: 'gone', agentId: agent.id }))
  const unlisten = transport.listen((raw) => {
    const message = open('agent', toAgentSchema, raw)
    // A client of another version learns ours from the announcement, and says which side to update.
    if (message?.type === 'hello' || message?.type === 'other-version') return announce()
    if (message?.agentId !== agent.id) return
    const { requestId, method, args } = message
    handle(handlers, method, args)
      .then((result) => transport.send(toClient({ type: 'response', requestId, result })))
      .catch((error: unknown) => transport.send(toClient({ type: 'response', requestId, error: messageOf(error) })))
  })
  announce()
  globalThis.addEventListener?.('pageshow', announce)
  globalThis.addEventListener?.('pagehide', leave)
  return () => {
    unlisten()
    leave()
    globalThis.removeEventListener?.('pageshow', announce)
    globalThis.removeEventListener?.('pagehide', leave)
  }
}
