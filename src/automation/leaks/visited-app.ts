import type { Page } from 'puppeteer-core'
import type { AgentClient, Connection } from '../../bridge/connection.ts'
import { replayTarget } from '../../bridge/replay-target.ts'
import type { ReplayTarget } from '../../recording/replay.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'
import { Traffic } from '../browser/traffic.ts'
import { collectInPage } from './collect-in-page.ts'
import { explainSurvivors } from './explain-survivors.ts'
import { LeakChecker } from './leak-checker.ts'
import type { LoadedScripts } from './page-sources.ts'

/** What visiting routes takes. A `ChromeApp` is one. */
export interface VisitedApp {
  readonly page: Page
  readonly session: DevToolsSession
  readonly agent: AgentClient
  readonly target: ReplayTarget
  readonly leaks: LeakChecker
  readonly scripts: LoadedScripts
  /** The sessions through which the app's requests can be stopped. */
  networkSessions(): Promise<DevToolsSession[]>
  /** Waits until the page shows its screen. Only for an agent that can survey. */
  settle(): Promise<unknown>
}

const SETTLE_TIMEOUT = 10_000

/** An app in a page that somebody else has opened: a test, or the panel's user. */
export function borrowedApp(
  page: Page,
  session: DevToolsSession,
  connection: Connection,
  agent: AgentClient,
): VisitedApp {
  let traffic: Traffic | undefined
  const scripts: LoadedScripts = new Map()
  return {
    page,
    scripts,
    session,
    agent,
    target: replayTarget(connection, agent),
    leaks: new LeakChecker(agent, {
      collect: () => collectInPage(session),
      explain: (nodes, onTaken) => explainSurvivors(session, nodes, { onTaken, scripts }),
    }),
    // Not the browser's, which has pages of others.
    networkSessions: async () => [session],
    settle: () => (traffic ??= new Traffic(page)).settle(agent, SETTLE_TIMEOUT),
  }
}
