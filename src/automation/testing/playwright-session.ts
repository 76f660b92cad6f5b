import type { Page } from '@playwright/test'
import type { Connection } from '../../bridge/connection.ts'
import { connectToPage } from '../browser/connect-to-page.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'
import type { GuardedSessions } from '../network/enforce.ts'

export interface PlaywrightSession {
  session: DevToolsSession
  connection: Connection
  detach: () => Promise<void>
}

/** Connects to the agents of a Playwright page, until `detach` is called or the page closes or crashes. */
export async function connectPlaywright(page: Page): Promise<PlaywrightSession> {
  const ownSession = await page.context().newCDPSession(page)
  const session = ownSession as unknown as DevToolsSession
  const connection = await connectToPage(session)
  const close = () => connection.close()
  page.once('crash', close).once('close', close)
  async function detach() {
    page.off('crash', close).off('close', close)
    close()
    await ownSession.detach().catch(() => {})
  }
  return { session, connection, detach }
}

/** New sessions through which a policy is enforced until the page closes. */
export async function guardedSessionsOf(page: Page): Promise<GuardedSessions> {
  const browser = await page.context().browser()?.newBrowserCDPSession()
  page.once('close', () => void browser?.detach().catch(() => {}))
  return { page: await page.context().newCDPSession(page), browser } as unknown as GuardedSessions
}
