// Carries messages between a frame's agents and the panel. The name's `.iife` makes the build run it before the page's
// own scripts. Until an agent speaks, it only listens.
import { CALL_PANELS, FIND_AGENTS, WAS_INSPECTED } from './extension-signals.ts'
import { windowTransport } from './transport.ts'

type Sent = { to?: unknown; type?: unknown; agentId?: unknown; agent?: { id?: unknown; isAttached?: unknown } }

const page = windowTransport(window)
const ports = new Set<chrome.runtime.Port>()
let hasAgent = false
/** The id of the agent that was put into this page, if the app did not start it. */
let attachedId: unknown

function callPanels(): void {
  // It fails when no panel is open, and when the extension has been updated under this page.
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
      // Too large, not JSON, or the port has just closed. An agent sends neither of the first two.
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
  // The back/forward cache closes the ports, and tells only the other end.
  ports.clear()
  try {
    if (isInspected) sessionStorage.setItem(`navscope:${WAS_INSPECTED}`, `${Date.now()}`)
  } catch {
    // With storage full or forbidden, the panel attaches once the next page has loaded.
  }
})
