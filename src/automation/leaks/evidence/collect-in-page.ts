import type { DevToolsSession } from '../../browser/devtools-session.ts'

/** Forces a garbage collection in the session's page, after emptying its console, which would hold what was logged. */
export async function collectInPage(session: DevToolsSession): Promise<void> {
  await session.send('Runtime.discardConsoleEntries')
  await session.send('HeapProfiler.collectGarbage')
}
