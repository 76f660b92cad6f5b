// Carries messages between a frame's agents and the panel. The name's `.iife` makes the build run it before the page's
// own scripts. Until an agent speaks, it only listens.
import { CALL_PANELS, FIND_AGENTS } from './extension-signals.ts'
import { windowTransport } from './transport.ts'

const page = windowTransport(window)
const ports = new Set<chrome.runtime.Port>()
let hasAgent = false

function callPanels(): void {
  // It fails when no panel is open, and when the extension has been updated under this page.
  if (chrome.runtime?.id) chrome.runtime.sendMessage(CALL_PANELS).catch(() => {})
}

function forward(message: unknown): void {
  const { to, type } = message as { to?: unknown; type?: unknown }
  if (to !== 'client') return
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

// The back/forward cache closes the ports, and tells only the other end.
addEventListener('pagehide', () => ports.clear())
