import { toAgent } from '../../bridge/protocol.ts'
import { globalTransport, type Transport } from '../../bridge/transport.ts'
import type { PanelHost } from './host.ts'

const BALLAST_BYTES = 64 * 2 ** 20
const MAX_ROUNDS = 40

const nextTask = () => new Promise((resolve) => setTimeout(resolve))

/**
 * A page cannot ask for a collection, but large buffers soon bring one on, and frames of one origin share a heap. This
 * proves nothing by itself: the agent's control object tells whether it worked.
 */
async function pressForCollection(): Promise<void> {
  let isCollected = false
  const registry = new FinalizationRegistry(() => (isCollected = true))
  const token = {}
  registry.register({}, undefined, token)
  for (let round = 0; round < MAX_ROUNDS && !isCollected; round++) {
    Array.from({ length: 4 }, () => new ArrayBuffer(BALLAST_BYTES))
    await nextTask()
  }
  registry.unregister(token)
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
    listen: (listener) => (listeners.add(listener), () => void listeners.delete(listener)),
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
