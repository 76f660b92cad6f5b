/*
 * Puppeteer and Playwright let a new worker run as soon as they detect it, which may be before the guard is installed.
 * So the guard is also prepended to the worker's own script as that script loads.
 */
import type { Protocol } from 'puppeteer-core'
import type { DevToolsSession } from '../browser/devtools-session.ts'

type Paused = Protocol.Fetch.RequestPausedEvent

/** A service worker's script is not changed, because the browser stores it. */
export const mayBeWorkerScript = ({ resourceType, request: { method, headers } }: Paused) =>
  resourceType === 'Other' && method === 'GET' && !Object.keys(headers).some((name) => /^service-worker$/i.test(name))

/** Lets a paused response continue. If the response is a script, `code` is prepended to it. */
export async function prependTo(session: DevToolsSession, answer: Paused, code: string): Promise<unknown> {
  const { requestId, responseStatusCode, responseHeaders = [] } = answer
  const isScript = responseHeaders.some(({ name, value }) => /^content-type$/i.test(name) && value.includes('script'))
  if (responseStatusCode !== 200 || !isScript) return session.send('Fetch.continueRequest', { requestId })
  const { body, base64Encoded } = await session.send('Fetch.getResponseBody', { requestId })
  const script = Buffer.from(body, base64Encoded ? 'base64' : 'utf8')
  const [directive = ''] = /^\s*(["'])use strict\1/.exec(script.toString('utf8', 0, 100)) ?? []
  return session.send('Fetch.fulfillRequest', {
    requestId,
    responseCode: 200,
    responseHeaders: responseHeaders.filter(({ name }) => !/^content-(length|encoding)$/i.test(name)),
    body: Buffer.concat([Buffer.from(`${directive};${code};\n`), script]).toString('base64'),
  })
}
