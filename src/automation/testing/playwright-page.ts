import type { Page } from '@playwright/test'
import type { AgentClient } from '../../bridge/connection.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { connectPlaywright, guardedSessionsOf, type PlaywrightSession } from './playwright-session.ts'
import type { CDPSession, Page as PuppeteerPage } from 'puppeteer-core'
import type { HeldBack } from '../network/held-writes.ts'
import { checkFinished } from '../leaks/check-finished.ts'
import { checkScenarios } from '../leaks/check-scenarios.ts'
import { stay } from '../leaks/scenarios/scenario.ts'
import { judge } from '../../leaks/judge/judge.ts'
import { borrowedApp, type AppUnderTest } from '../leaks/app-under-test.ts'
import { emptyVerdict, mergeVerdicts, type Verdict } from '../../leaks/judge/verdict.ts'

/** Sessions are opened at the first check. That is early enough, because an agent watches from the page's load. */
const sessions = new WeakMap<Page, Promise<PlaywrightSession>>()
const apps = new WeakMap<AgentClient, AppUnderTest>()

/** A verdict, with what the user should know about how the page was observed. */
export type PageVerdict = Verdict & { notice?: string | undefined; heldBack?: HeldBack[] }

export interface PageOptions {
  grace: number | undefined
  /** Which of the screens that the test has visited are opened again. */
  screens: 'all' | 'suspects' | 'none'
  interact: boolean | undefined
  allowWrite: readonly string[] | undefined
  /** The test's own code, which is repeated instead of opening the screens again. */
  steps: (() => unknown) | undefined
}

async function checkApp(app: AppUnderTest, { grace, screens, interact, steps }: PageOptions): Promise<Verdict> {
  const earlier = await app.leaks.explain(grace)
  if (steps) {
    const route = app.leaks.ledger.shown().at(-1)?.route ?? ''
    const scenario = {
      name: "the test's steps",
      kind: 'actions',
      route,
      run: () => Promise.resolve(steps()).then(() => {}),
      leave: stay,
    } as const
    return checkScenarios(app, [scenario], { grace, earlier, hadUser: true, sendsWrites: true })
  }
  if (screens === 'none') return judge({ earlier }).verdict
  const isSuspect = (route: string) => earlier.leaks.some(({ nodes }) => nodes.some((node) => node.route === route))
  return checkFinished(app, earlier, { grace, interact, isWanted: screens === 'suspects' ? isSuspect : undefined })
}

/**
 * Judges what has finished in a page since its last check. Returns undefined if no agent appears within `patience`
 * milliseconds.
 */
export async function checkPage(page: Page, options: PageOptions, patience: number): Promise<PageVerdict | undefined> {
  try {
    if (!sessions.has(page)) sessions.set(page, connectPlaywright(page))
    const { session, connection } = await sessions.get(page)!
    if (!(await connection.waitForAgent(patience))) {
      const advice = connection.versionAdvice("the tests' navscope package") ?? connection.refusal
      return advice === undefined ? undefined : emptyVerdict(advice)
    }
    const verdicts: Verdict[] = []
    for (const agent of connection.agents) {
      // The cast to Puppeteer's page relies on Playwright having the same names for the events and methods that are
      // used.
      const app =
        apps.get(agent) ??
        borrowedApp(page as unknown as PuppeteerPage, session, connection, agent, {
          openSession: () => page.context().newCDPSession(page) as unknown as Promise<CDPSession>,
          openSessions: () => guardedSessionsOf(page),
          allowWrite: options.allowWrite,
        })
      apps.set(agent, app)
      verdicts.push(await checkApp(app, options))
    }
    const heldBack = connection.agents.flatMap((agent) => apps.get(agent)?.writes.heldBack ?? [])
    return { ...mergeVerdicts(verdicts), heldBack, notice: (await connection.agents[0]?.call('status', {}))?.notice }
  } catch (error) {
    return emptyVerdict(messageOf(error))
  }
}
