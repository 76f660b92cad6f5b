import type { Page } from '@playwright/test'
import type { AgentClient, Connection } from '../bridge/connection.ts'
import { messageOf } from '../core/rejection.ts'
import { collectInPage } from './collect-in-page.ts'
import { connectToPage } from './connect-to-page.ts'
import type { DevToolsSession } from './devtools-session.ts'
import { explainSurvivors } from './explain-survivors.ts'
import { LeakChecker } from './leak-checker.ts'
import { emptyVerdict, mergeVerdicts, type Verdict } from './verdict.ts'

interface Attached {
  session: DevToolsSession
  connection: Connection
}

const attachments = new WeakMap<Page, Promise<Attached>>()
const checkers = new WeakMap<AgentClient, LeakChecker>()

/** An agent watches from the page's load, so there is no need to attach before the first check. */
async function attach(page: Page): Promise<Attached> {
  const session = (await page.context().newCDPSession(page)) as unknown as DevToolsSession
  const connection = await connectToPage(session)
  page.once('crash', () => connection.close()).once('close', () => connection.close())
  return { session, connection }
}

/** Judges what has finished in a page since its last check. Undefined if it has no agent within `patience` milliseconds. */
export async function checkPage(page: Page, grace: number | undefined, patience: number): Promise<Verdict | undefined> {
  try {
    if (!attachments.has(page)) attachments.set(page, attach(page))
    const { session, connection } = await attachments.get(page)!
    if (!(await connection.waitForAgent(patience))) {
      const advice = connection.versionAdvice("the tests' navscope package")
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
    return mergeVerdicts(verdicts)
  } catch (error) {
    return emptyVerdict(messageOf(error))
  }
}
