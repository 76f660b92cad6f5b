import { toAgent } from '../../bridge/protocol.ts'
import { globalTransport, type Transport } from '../../bridge/transport.ts'
import type { PanelHost } from './host.ts'

const BALLAST = { bytes: 64 * 2 ** 20, held: 8, most: 120 }
/** One that was under way already may have marked what should go. */
const COLLECTIONS = 3

/**
 * A page cannot ask for a collection, but large buffers soon bring one on, and frames of one origin share a heap. They
 * are never written to, and so take no memory. This proves nothing: the agent's control object tells whether it worked.
 */
async function pressForCollection(): Promise<void> {
  let seen = 0
  const registry = new FinalizationRegistry(() => seen++)
  // Kept for a while, or a quick collection of young objects would do.
  const ballast: ArrayBuffer[] = []
  for (let round = 0, released = 0; round < BALLAST.most && seen < COLLECTIONS; round++) {
    if (released === seen) registry.register({}, released++)
    ballast[round % BALLAST.held] = new ArrayBuffer(BALLAST.bytes)
    await new Promise((resolve) => setTimeout(resolve, 0, ballast.length))
  }
}

/** To the app in a frame of this origin. Each page in the frame has a transport of its own. */
function frameTransport(frame: HTMLIFrameElement): Transport {
  const listeners = new Set<(message: unknown) => void>()
  // Copies, or a message that the panel keeps would keep the whole page that it came from.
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
