import { toAgent } from '../../bridge/protocol.ts'
import { globalTransport, type Transport } from '../../bridge/transport.ts'
import type { PanelHost } from './host.ts'

const BALLAST = { bytes: 64 * 2 ** 20, held: 8, most: 120 }
/** Wait for several collections: a collection that was already running may have marked objects that should be freed. */
const COLLECTIONS = 3

/**
 * Tries to trigger garbage collection. A page cannot request it, but allocating large buffers soon causes it, and
 * same-origin frames share a heap. The buffers are never written to, so they use no memory. Success is not guaranteed:
 * the agent's control object shows whether a collection happened.
 */
async function pressForCollection(): Promise<void> {
  let seen = 0
  const registry = new FinalizationRegistry(() => seen++)
  // Keep the buffers for a while. Otherwise a minor collection would free them, and no major collection would run.
  const ballast: ArrayBuffer[] = []
  for (let round = 0, released = 0; round < BALLAST.most && seen < COLLECTIONS; round++) {
    if (released === seen) registry.register({}, released++)
    ballast[round % BALLAST.held] = new ArrayBuffer(BALLAST.bytes)
    await new Promise((resolve) => setTimeout(resolve, 0, ballast.length))
  }
}

/** A transport to the app in a same-origin frame. Each page that loads in the frame gets a new inner transport. */
function frameTransport(frame: HTMLIFrameElement): Transport {
  const listeners = new Set<(message: unknown) => void>()
  // Copy each message. Otherwise a message that the panel keeps would retain the whole page that sent it.
  const deliver = (message: unknown) => listeners.forEach((listener) => listener(structuredClone(message)))
  let page: Transport | undefined
  function attach(): void {
    if (!frame.contentDocument) return
    page = globalTransport(frame.contentWindow!)
    page.listen(deliver)
    page.send(toAgent({ type: 'hello' }))
  }
  frame.addEventListener('load', attach)
  attach()
  return {
    send: (message) => page?.send(JSON.parse(JSON.stringify(message))),
    listen: (listener) => {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
  }
}

async function fetchFile(name: string): Promise<File> {
  const response = await fetch('/recording')
  return new File([await response.blob()], name)
}

/** The panel as an ordinary page: beside an app's frame, or showing the recording that its server holds. */
export function pageHost(): PanelHost {
  const frame = parent.document.querySelector<HTMLIFrameElement>('iframe[data-navscope-app]')
  const fileName = new URLSearchParams(location.search).get('recording')
  return {
    transport: frame ? frameTransport(frame) : globalTransport(),
    collect: pressForCollection,
    ...(fileName !== null && { file: fetchFile(fileName) }),
  }
}
