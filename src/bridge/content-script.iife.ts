// Carries messages between a frame's agents and the panel. The `.iife` in the file name makes the build run this script
// before the page's own scripts. Until an agent sends a message, the script only listens.
import { CALL_PANELS, FIND_AGENTS, WAS_INSPECTED } from './extension-signals.ts'
import { windowTransport } from './transport.ts'

type Sent = { to?: unknown; type?: unknown; agentId?: unknown; agent?: { id?: unknown; isAttached?: unknown } }

const page = windowTransport(window)
const ports = new Set<chrome.runtime.Port>()
let hasAgent = false
/** The id of the agent that a client injected into this page. Undefined if the app started the agent itself. */
let attachedId: unknown

function callPanels(): void {
  // Sending fails when no panel is open, and when the extension has been updated since this page loaded.
  if (chrome.runtime?.id) chrome.runtime.sendMessage(CALL_PANELS).catch(() => {})
}

function forward(message: unknown): void {
  const { to, type, agent, agentId } = message as Sent
  if (to !== 'client') return
  if (type === 'announce' && agent?.isAttached) attachedId = agent.id
  if (type === 'gone' && agentId === attachedId) attachedId = undefined
  if (type === 'announce' || type === 'refuse' || !hasAgent) callPanels()
  hasAgent = true
  for (const port of ports) {
    try {
      port.postMessage(message)
    } catch {
      // The message is too large or is not JSON, or the port has just closed. An agent never sends such messages.
    }
  }
}

page.listen(forward)

chrome.runtime.onMessage.addListener((message) => {
  if (message === FIND_AGENTS && hasAgent) callPanels()
  return undefined
})

chrome.runtime.onConnect.addListener((port) => {
  ports.add(port)
  port.onMessage.addListener((message) => page.send(message))
  port.onDisconnect.addListener(() => ports.delete(port))
})

addEventListener('pagehide', () => {
  const isInspected = ports.size > 0 && attachedId !== undefined
  // The back/forward cache closes the ports, but fires the disconnect event only on the panel's side.
  ports.clear()
  try {
    if (isInspected) sessionStorage.setItem(`navscope:${WAS_INSPECTED}`, `${Date.now()}`)
  } catch {
    // With storage full or forbidden, the panel attaches once the next page has loaded.
  }
})
