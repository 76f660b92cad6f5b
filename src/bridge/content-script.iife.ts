// Carries messages between a frame's agents and the panel. The name's `.iife` makes the build run it before the page's
// own scripts. Until an agent speaks, it only listens.
import { CALL_PANELS, FIND_AGENTS } from './extension-signals.ts'
import { WHOLE_SLOT } from './page-symbols.ts'
import { CHANNEL, windowTransport } from './transport.ts'

const page = windowTransport(window)
const ports = new Set<chrome.runtime.Port>()
let hasAgent = false
/** The package's first release speaks through `postMessage`. Only a page that has done so is answered that way. */
let postsMessages = false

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
addEventListener('message', ({ source, data }: MessageEvent<{ channel?: unknown } | null>) => {
  if (source !== window || data?.channel !== CHANNEL) return
  postsMessages = true
  forward(data)
})

chrome.runtime.onMessage.addListener((message) => {
  if (message === FIND_AGENTS && hasAgent) callPanels()
  return undefined
})

chrome.runtime.onConnect.addListener((port) => {
  ports.add(port)
  port.onMessage.addListener((message) => {
    page.send(message)
    if (postsMessages) postMessage(message, '*')
  })
  port.onDisconnect.addListener(() => ports.delete(port))
})

// The back/forward cache closes the ports, and tells only the other end.
addEventListener('pagehide', () => ports.clear())

/** In a script of its own, since a handler's code would find the element's and the document's fields in the place of globals. */
const RUN_TITLE = `const script = document.createElement('script')
script.text = this.title
document.documentElement.appendChild(script).remove()
this.id = 'ran'`

/** A whole recording, or its replay, that the user began in this tab must be in the next page as early as can be. */
function goOnWithWhole(): void {
  if (window !== top || sessionStorage.getItem(`navscope:${WHOLE_SLOT}`) === null) return
  const [src, root] = [chrome.runtime.getURL('attach.js'), document.documentElement]
  const request = new XMLHttpRequest()
  request.open('GET', src, false)
  request.send()
  // A handler is the one way from here to run code in the page's own world before the page's first script.
  const runner = document.createElement('div')
  runner.title = `${request.responseText}\n//# sourceURL=navscope://attach.js`
  runner.setAttribute('onreset', RUN_TITLE)
  runner.dispatchEvent(new Event('reset'))
  // The page's policy forbids handlers. A script is allowed but may come late, and says so if it has missed a request.
  if (runner.id !== 'ran') root.appendChild(Object.assign(document.createElement('script'), { src })).remove()
}

try {
  goOnWithWhole()
} catch {
  // A page that may not have storage has left nothing in it.
}
