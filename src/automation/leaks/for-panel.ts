import type { Browser, Page } from 'puppeteer-core'
import {
  GROWTH_BINDING,
  LAUNCHER_BINDING,
  type ExplainThroughLauncher,
  type GrowthVerdict,
  type MeasureThroughLauncher,
} from '../../bridge/launcher.ts'
import { connectToPage } from '../browser/connect-to-page.ts'
import { explainSurvivors } from './explain-survivors.ts'
import { revisit } from './revisit.ts'
import { borrowedApp, type VisitedApp } from './visited-app.ts'

const GONE = 'The tab has closed or moved on.'

const pagesAt = async (browser: Browser, url: string) => (await browser.pages()).filter((page) => page.url() === url)

function explainerFor(browser: Browser): ExplainThroughLauncher {
  return async (pageUrl, nodes) => {
    let explanation
    // Several tabs may have that URL. The right one is that whose heap has the nodes.
    for (const page of await pagesAt(browser, pageUrl)) {
      const session = await page.createCDPSession()
      explanation = await explainSurvivors(session, nodes).finally(() => session.detach())
      if (explanation.unexplained.length < nodes.length) break
    }
    if (!explanation) throw new Error(GONE)
    return explanation
  }
}

/** Ends at the URL at which it began. */
async function measureIn(app: VisitedApp): Promise<GrowthVerdict> {
  const { url } = await app.agent.call('status', {})
  const { leaks, kept, notes = [], doubts, measured = [] } = await revisit(app, await app.leaks.check(), 'all', {})
  if (measured.length > 0 && url !== '') {
    await app.target.run({ type: 'openLink', url, force: true }, [])
    await app.target.end()
  }
  return { leaks, kept, notes: [...doubts, ...notes], measured: measured.length }
}

function measurerFor(browser: Browser): MeasureThroughLauncher {
  return async (pageUrl, agentId) => {
    for (const page of await pagesAt(browser, pageUrl)) {
      const session = await page.createCDPSession()
      const connection = await connectToPage(session)
      try {
        const agent = connection.agents.find(({ info }) => info.id === agentId)
        if (agent) return await measureIn(borrowedApp(page, session, connection, agent))
      } finally {
        connection.close()
        await session.detach()
      }
    }
    throw new Error(GONE)
  }
}

/** Gives each DevTools window, now and later, what an extension cannot do itself. The app's own pages never get it. */
export function offerLeakTools(browser: Browser): (devtools: Page) => Promise<void> {
  const offers = new WeakMap<Page, Promise<void>>()
  async function expose(devtools: Page): Promise<void> {
    await devtools.exposeFunction(GROWTH_BINDING, measurerFor(browser))
    await devtools.exposeFunction(LAUNCHER_BINDING, explainerFor(browser))
  }
  const offer = (devtools: Page) => {
    if (!offers.has(devtools)) offers.set(devtools, expose(devtools))
    return offers.get(devtools)!
  }
  browser.on('targetcreated', (target) => {
    // If that fails, the panel asks for a file instead.
    if (target.url().startsWith('devtools://'))
      target
        .page()
        .then((page) => page && offer(page))
        .catch(() => {})
  })
  return offer
}
