import { setTimeout as delay } from 'node:timers/promises'
import type { DevToolsSession } from './devtools-session.ts'

const PATIENCE = 20_000
const BARRED = "the page's Content-Security-Policy bars its map: allow the map's origin in connect-src"

async function load(session: DevToolsSession, url: string): Promise<string> {
  const { frameTree } = await session.send('Page.getFrameTree')
  const options = { disableCache: false, includeCredentials: true }
  const { resource } = await session
    .send('Network.loadNetworkResource', { frameId: frameTree.frame.id, url, options })
    .catch((error: Error) => {
      // The protocol has no error code for a CSP violation, so the message is checked.
      throw /\bCSP\b/.test(error.message) ? new Error(BARRED) : error
    })
  const { stream: handle, success, httpStatusCode: status, netErrorName } = resource
  if (!success || handle === undefined) throw new Error(`the request for its map ended with ${status || netErrorName}`)
  const chunks: Buffer[] = []
  for (let isAtEnd = false; !isAtEnd;) {
    const { data, base64Encoded, eof } = await session.send('IO.read', { handle })
    chunks.push(Buffer.from(data, base64Encoded ? 'base64' : 'utf8'))
    isAtEnd = eof
  }
  await session.send('IO.close', { handle })
  return Buffer.concat(chunks).toString()
}

/**
 * Fetches a source map as DevTools does: with the page's cookies, and unseen by its scripts. Rejects with the reason.
 */
export function loadResource(session: DevToolsSession, url: string): Promise<string> {
  const late = delay(PATIENCE, undefined, { ref: false }).then(() => {
    throw new Error(`its map did not come within ${PATIENCE / 1_000} s`)
  })
  return Promise.race([load(session, url), late])
}
