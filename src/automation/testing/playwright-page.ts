import type { Page } from '@playwright/test'
import type { AgentClient } from '../../bridge/connection.ts'
import { messageOf } from '../../core/rejection.ts'
import { connectPlaywright, type PlaywrightSession } from './playwright-session.ts'
import { collectInPage } from '../leaks/collect-in-page.ts'
import { explainSurvivors } from '../leaks/explain-survivors.ts'
import { LeakChecker } from '../leaks/leak-checker.ts'
import { emptyVerdict, mergeVerdicts, type Verdict } from '../leaks/verdict.ts'

/** An agent watches from the page's load, so there is no need to connect before the first check. */
const sessions = new WeakMap<Page, Promise<PlaywrightSession>>()
const checkers = new WeakMap<AgentClient, LeakChecker>()

/** With what the user should know of how the page is followed. */
export type PageVerdict = Verdict & { notice?: string | undefined }

/** Judges what has finished in a page since its last check. Undefined if it has no agent within `patience` milliseconds. */
export async function checkPage(
  page: Page,
  grace: number | undefined,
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
      const checker =
        checkers.get(agent) ??
        new LeakChecker(agent, {
          collect: () => collectInPage(session),
          explain: (nodes, onTaken) => explainSurvivors(session, nodes, { onTaken }),
        })
      checkers.set(agent, checker)
      verdicts.push(await checker.check(grace))
    }
    return { ...mergeVerdicts(verdicts), notice: (await connection.agents[0]?.call('status', {}))?.notice }
  } catch (error) {
    return emptyVerdict(messageOf(error))
  }
}
