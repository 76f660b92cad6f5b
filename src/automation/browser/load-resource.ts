import { setTimeout as delay } from 'node:timers/promises'
import type { DevToolsSession } from './devtools-session.ts'

const PATIENCE = 20_000

async function load(session: DevToolsSession, url: string): Promise<string | undefined> {
  const { frameTree } = await session.send('Page.getFrameTree')
  const { resource } = await session.send('Network.loadNetworkResource', {
    frameId: frameTree.frame.id,
    url,
    options: { disableCache: false, includeCredentials: true },
  })
  const handle = resource.stream
  if (!resource.success || handle === undefined) return undefined
  const chunks: Buffer[] = []
  for (let isAtEnd = false; !isAtEnd;) {
    const { data, base64Encoded, eof } = await session.send('IO.read', { handle })
    chunks.push(Buffer.from(data, base64Encoded ? 'base64' : 'utf8'))
    isAtEnd = eof
  }
  await session.send('IO.close', { handle })
  return Buffer.concat(chunks).toString()
}

/** Fetches as DevTools does for source maps: with the page's cookies, and unseen by its scripts. Undefined on failure. */
export function loadResource(session: DevToolsSession, url: string): Promise<string | undefined> {
  return Promise.race([load(session, url).catch(() => undefined), delay(PATIENCE, undefined, { ref: false })])
}
