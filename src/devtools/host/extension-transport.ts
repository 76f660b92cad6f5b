import { CALL_PANELS, FIND_AGENTS } from '../../bridge/extension-signals.ts'
import { toAgent, toClient } from '../../bridge/protocol.ts'
import type { Transport } from '../../bridge/transport.ts'

type Port = chrome.runtime.Port

/** The fields of a message that routing needs. The connection validates the rest. */
type Routed = { type?: unknown; agentId?: unknown; requestId?: unknown; agent?: { id?: unknown } } | null

/**
 * A transport to the content scripts of one tab, with a port for each document that has an agent. A request goes only
 * to the document that announced the agent, and only that document can answer, so a frame cannot read another frame's
 * messages.
 */
export function extensionTransport(tabId: number): Transport {
  const listeners = new Set<(message: unknown) => void>()
  const ports = new Map<string, Port>()
  const portOfAgent = new Map<unknown, Port>()
  const portOfRequest = new Map<unknown, Port>()
  const deliver = (message: unknown) => listeners.forEach((listener) => listener(message))

  function receive(port: Port, message: Routed): void {
    if (message?.type === 'announce' || message?.type === 'refuse') {
      const id = message.type === 'announce' ? message.agent?.id : message.agentId
      if (!portOfAgent.has(id)) portOfAgent.set(id, port)
    } else if (message?.type === 'gone') {
      if (portOfAgent.get(message.agentId) !== port) return
      portOfAgent.delete(message.agentId)
    } else if (message?.type === 'response') {
      if (portOfRequest.get(message.requestId) !== port) return
      portOfRequest.delete(message.requestId)
    }
    deliver(message)
  }

  function connect(documentId: string): void {
    const port = chrome.tabs.connect(tabId, { documentId })
    ports.set(documentId, port)
    port.onMessage.addListener((message: Routed) => receive(port, message))
    port.onDisconnect.addListener(() => {
      // Read `lastError`, or Chrome logs it, for example when the page enters the back/forward cache.
      Reflect.get(chrome.runtime, 'lastError')
      ports.delete(documentId)
      for (const [requestId, its] of portOfRequest) if (its === port) portOfRequest.delete(requestId)
      for (const [agentId, its] of portOfAgent) {
        if (its === port) receive(port, toClient({ type: 'gone', agentId: agentId as string }) as Routed)
      }
    })
    port.postMessage(toAgent({ type: 'hello' }))
  }

  chrome.runtime.onMessage.addListener((message, { tab, documentId }) => {
    if (message === CALL_PANELS && tab?.id === tabId && documentId && !ports.has(documentId)) connect(documentId)
    return undefined
  })

  return {
    send(message) {
      const { type, agentId, requestId } = message as NonNullable<Routed>
      // This fails on a page where content scripts cannot run. Such a page has no agent to find.
      if (type === 'hello') return void chrome.tabs.sendMessage(tabId, FIND_AGENTS).catch(() => {})
      const port = portOfAgent.get(agentId)
      port?.postMessage(message)
      if (port) portOfRequest.set(requestId, port)
    },
    listen: (listener) => {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
  }
}
