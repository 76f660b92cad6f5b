import type { Page } from 'puppeteer-core'
import type { AgentClient, Connection } from '../../bridge/connection.ts'
import { replayTarget } from '../../bridge/replay-target.ts'
import type { ReplayTarget } from '../../recording/replay-target.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'
import { Traffic } from '../browser/traffic.ts'
import type { GuardedSessions } from '../network/enforce.ts'
import { HeldWrites } from '../network/held-writes.ts'
import { collectInPage } from './evidence/collect-in-page.ts'
import { explainApart } from './evidence/explain-survivors.ts'
import { waitForPending } from './evidence/wait-for-pending.ts'
import { LeakChecker } from './evidence/leak-checker.ts'
import type { LoadedScripts } from '../browser/page-sources.ts'

/** What a leak check needs in order to visit routes. `ChromeApp` implements this. */
export interface AppUnderTest {
  readonly page: Page
  readonly session: DevToolsSession
  readonly agent: AgentClient
  readonly target: ReplayTarget
  readonly leaks: LeakChecker
  readonly scripts: LoadedScripts
  readonly writes: HeldWrites
  /** From now on no write leaves the page. */
  holdWrites(): Promise<void>
  /** Waits until the page shows its screen. */
  settle(isWarm?: boolean): Promise<unknown>
}

const SETTLE_TIMEOUT = 10_000

/** Wraps an app in a page that a test or the panel's user has opened. */
export function borrowedApp(
  page: Page,
  session: DevToolsSession,
  connection: Connection,
  agent: AgentClient,
  {
    openSession = () => page.createCDPSession(),
    openSessions,
    allowWrite,
  }: {
    openSession?: () => Parameters<typeof explainApart>[0]
    openSessions: () => Promise<GuardedSessions>
    allowWrite?: readonly string[] | undefined
  },
): AppUnderTest {
  let traffic: Traffic | undefined
  let holding: Promise<void> | undefined
  const writes = new HeldWrites(allowWrite)
  function trafficOfPage(): Traffic {
    traffic ??= new Traffic(page)
    return traffic
  }
  async function hold(): Promise<void> {
    const requests = trafficOfPage()
    const readsEnded = requests.readsEnded.bind(requests)
    await writes.holdIn({
      sessions: await openSessions(),
      origin: new URL(page.url()).origin,
      agent: () => agent,
      readsEnded,
    })
  }
  const scripts: LoadedScripts = new Map()
  return {
    page,
    scripts,
    session,
    agent,
    target: writes.around(replayTarget(connection, agent)),
    leaks: new LeakChecker(agent, {
      collect: () => collectInPage(session),
      outwait: (deadline) => waitForPending(session, deadline),
      explain: (nodes, onTaken) => explainApart(openSession(), nodes, { onTaken, scripts }),
    }),
    writes,
    holdWrites: () => {
      holding ??= hold()
      return holding
    },
    settle: (isWarm) => trafficOfPage().settle(agent, SETTLE_TIMEOUT, isWarm),
  }
}
