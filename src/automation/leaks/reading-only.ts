import type { Protocol } from 'puppeteer-core'
import { listenTo, type DevToolsSession } from '../browser/devtools-session.ts'
import type { VisitedApp } from './visited-app.ts'

const READS = new Set(['GET', 'HEAD', 'OPTIONS'])

/** GraphQL reads by POST. A document that so much as names a mutation is not taken for a read. */
function isGraphQlQuery(body: string | undefined): boolean {
  const isQuery = ({ query }: { query?: unknown }) =>
    typeof query === 'string' && /^\s*(\{|query\b|fragment\b)/.test(query) && !/\bmutation\b/.test(query)
  try {
    return [JSON.parse(body ?? '') as object].flat().every(isQuery)
  } catch {
    return false
  }
}

const isRead = ({ method, postData }: Pick<Protocol.Network.Request, 'method' | 'postData'>) =>
  READS.has(method) || (method === 'POST' && isGraphQlQuery(postData))

/** Gives the function that ends it. */
async function stopWrites(session: DevToolsSession, onStopped: () => void) {
  const unlisten = listenTo(session, 'Fetch.requestPaused', ({ requestId, request }) => {
    const passes = isRead(request)
    if (!passes) onStopped()
    const answer = passes
      ? session.send('Fetch.continueRequest', { requestId })
      : session.send('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' })
    answer.catch(() => {})
  })
  await session.send('Fetch.enable')
  return () => session.send('Fetch.disable').then(unlisten, unlisten)
}

/** Runs `work` with every request but a read failing before it leaves the browser. Tells how many did. */
export async function readingOnly<Result>(app: VisitedApp, work: () => Promise<Result>) {
  let blocked = 0
  const ends: (() => Promise<unknown>)[] = []
  try {
    for (const session of await app.networkSessions()) ends.push(await stopWrites(session, () => blocked++))
    return { result: await work(), blocked }
  } finally {
    await Promise.all(ends.map((end) => end()))
  }
}
