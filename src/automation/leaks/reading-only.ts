import { isRead } from '../../recording/whole/answers/request-kinds.ts'
import { listenTo, type DevToolsSession } from '../browser/devtools-session.ts'
import type { VisitedApp } from './visited-app.ts'

/** Gives the function that ends it. */
async function stopWrites(session: DevToolsSession, onStopped: () => void) {
  const unlisten = listenTo(session, 'Fetch.requestPaused', ({ requestId, request }) => {
    const passes = isRead(request.method, request.postData)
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
