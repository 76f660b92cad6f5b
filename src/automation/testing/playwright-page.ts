import type { Page } from '@playwright/test'
import type { AgentClient } from '../../bridge/connection.ts'
import { messageOf } from '../../core/rejection.ts'
import { connectPlaywright, guardedSessionsOf, type PlaywrightSession } from './playwright-session.ts'
import type { Page as PuppeteerPage } from 'puppeteer-core'
import type { HeldBack } from '../network/held-writes.ts'
import { revisit, type Revisit } from '../leaks/revisit.ts'
import { borrowedApp, type VisitedApp } from '../leaks/visited-app.ts'
import { emptyVerdict, mergeVerdicts, type Verdict } from '../leaks/verdict.ts'

/** An agent watches from the page's load, so there is no need to connect before the first check. */
const sessions = new WeakMap<Page, Promise<PlaywrightSession>>()
const apps = new WeakMap<AgentClient, VisitedApp>()

/** With what the user should know of how the page is followed. */
export type PageVerdict = Verdict & { notice?: string | undefined; heldBack?: HeldBack[] }

/** Judges what has finished in a page since its last check. Undefined if it has no agent within `patience` milliseconds. */
export async function checkPage(
  page: Page,
  {
    grace,
    screens,
    allowWrite,
  }: { grace: number | undefined; screens: Revisit | 'none'; allowWrite: readonly string[] | undefined },
  patience: number,
): Promise<PageVerdict | undefined> {
  try {
    if (!sessions.has(page)) sessions.set(page, connectPlaywright(page))
    const { session, connection } = await sessions.get(page)!
    if (!(await connection.waitForAgent(patience))) {
      const advice = connection.versionAdvice("the tests' navscope package") ?? connection.refusal
      return advice === undefined ? undefined : emptyVerdict(advice)
    }
    const verdicts: Verdict[] = []
    for (const agent of connection.agents) {
      // Only its events are used, which Playwright names alike.
      const app =
        apps.get(agent) ??
        borrowedApp(page as unknown as PuppeteerPage, session, connection, agent, {
          openSessions: () => guardedSessionsOf(page),
          allowWrite,
        })
      apps.set(agent, app)
      const verdict = await app.leaks.check(grace)
      verdicts.push(screens === 'none' ? verdict : await revisit(app, verdict, screens, { grace }))
    }
    const heldBack = connection.agents.flatMap((agent) => apps.get(agent)?.writes.heldBack ?? [])
    return { ...mergeVerdicts(verdicts), heldBack, notice: (await connection.agents[0]?.call('status', {}))?.notice }
  } catch (error) {
    return emptyVerdict(messageOf(error))
  }
}
