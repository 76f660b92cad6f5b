import type { Browser, CDPSession, Page } from 'puppeteer-core'
import { unlessGone, type AgentClient } from '../../bridge/connection.ts'
import {
  CANCEL_BINDING,
  GROWTH_BINDING,
  LAUNCHER_BINDING,
  PROGRESS_BINDING,
  type ExplainThroughLauncher,
  type GrowthVerdict,
  type MeasureThroughLauncher,
  type Progress,
} from '../../bridge/launcher.ts'
import { LIFT_GUARD } from '../../network/guard-symbols.ts'
import { connectToPage } from '../browser/connect-to-page.ts'
import { explainApart } from './evidence/explain-survivors.ts'
import { checkFinished } from './check-finished.ts'
import { borrowedApp, type AppUnderTest } from './app-under-test.ts'

const SILENCE_UNLOAD_PROMPT = `addEventListener('beforeunload', (event) => event.stopImmediatePropagation(), { capture: true })`
const GONE = 'The tab has closed or moved on.'

const pagesAt = async (browser: Browser, url: string) => (await browser.pages()).filter((page) => page.url() === url)

function explainerFor(browser: Browser): ExplainThroughLauncher {
  return async (pageUrl, nodes) => {
    let explanation
    // Several tabs may have this URL. The right tab is the one whose heap contains the nodes.
    for (const page of await pagesAt(browser, pageUrl)) {
      explanation = await explainApart(page.createCDPSession(), nodes)
      if (explanation.unexplained.length < nodes.length) break
    }
    if (!explanation) throw new Error(GONE)
    return explanation
  }
}

/** Measures growth in the app, and then returns the app to the URL that it started at. */
async function measureIn(
  app: AppUnderTest,
  tell: (progress: Progress) => void,
  isCancelled: () => boolean,
): Promise<GrowthVerdict> {
  const { url, whole } = await app.agent.call('status', {})
  if (whole?.isOn) throw new Error('Its visits would spoil the recording. Press Stop in the yellow bar first.')
  const { leaks, kept, notes, doubts, measured } = await checkFinished(app, await app.leaks.explain(), {
    isPersonal: true,
    isOutOfTime() {
      // Throw, so that a cancelled run takes no last snapshot. A run that is out of time does take one.
      if (isCancelled()) throw new Error('It was cancelled.')
      return false
    },
    onRound: ({ name }, round, done, total) =>
      tell({ label: `Visiting ${name} again (${done + 1} of ${total}, round ${round + 1})…`, share: done / total }),
    onSuspect: ({ name }, times) => tell({ label: `Repeating ${name} ${times} times more, to see if anything grows…` }),
  })
  if (url !== '' && url !== (await app.agent.call('status', {})).url) {
    app.writes.opening(undefined)
    await app.target.run({ type: 'openLink', url, force: true }, [])
    await app.target.end()
  }
  return { leaks, kept, doubts, notes, measured: measured.length }
}

/** Pauses the recording during `work`, so that it contains only what the user did. */
async function unrecorded<Result>(agent: AgentClient, work: () => Promise<Result>): Promise<Result> {
  await agent.call('pauseRecording', { isPaused: true })
  return work().finally(() => agent.call('pauseRecording', { isPaused: false }).catch(unlessGone))
}

/**
 * A visit may have left a timer that will send or retry a write. Only a reload stops such timers, so writes are held
 * back until the page has unloaded.
 */
async function reloadAndRelease(page: Page, sessions: readonly CDPSession[]): Promise<void> {
  const [own] = sessions
  if (!own) return
  try {
    // The user controls the reloaded page again, so its writes must not be held back.
    await own.send('Page.addScriptToEvaluateOnNewDocument', { source: LIFT_GUARD })
    await own.send('Runtime.evaluate', { expression: SILENCE_UNLOAD_PROMPT })
    const committed = new Promise((resolve) =>
      own.on('Page.frameNavigated', ({ frame }) => frame.parentId ?? resolve(frame)),
    )
    await Promise.race([committed, page.reload()])
  } finally {
    await Promise.allSettled(sessions.map((session) => session.detach()))
  }
}

function measurerFor(
  browser: Browser,
  progress: Map<string, Progress>,
  cancelled: Set<string>,
): MeasureThroughLauncher {
  return async (pageUrl, agentId) => {
    for (const page of await pagesAt(browser, pageUrl)) {
      const session = await page.createCDPSession()
      const connection = await connectToPage(session)
      const guarded: CDPSession[] = []
      async function openSessions() {
        guarded.push(await page.createCDPSession(), await browser.target().createCDPSession())
        return { page: guarded[0]!, browser: guarded[1] }
      }
      try {
        const agent = connection.agents.find(({ info }) => info.id === agentId)
        const tell = (latest: Progress) => void progress.set(agentId, latest)
        if (agent)
          return await unrecorded(agent, () =>
            measureIn(borrowedApp(page, session, connection, agent, { openSessions }), tell, () =>
              cancelled.has(agentId),
            ),
          )
      } finally {
        progress.delete(agentId)
        cancelled.delete(agentId)
        connection.close()
        await reloadAndRelease(page, guarded)
        await session.detach()
      }
    }
    throw new Error(GONE)
  }
}

/**
 * Gives each DevTools window, now and later, the leak tools that an extension cannot provide. The app's pages never get
 * them.
 */
export function offerLeakTools(browser: Browser): (devtools: Page) => Promise<void> {
  const offers = new WeakMap<Page, Promise<void>>()
  async function expose(devtools: Page): Promise<void> {
    const [progress, cancelled] = [new Map<string, Progress>(), new Set<string>()]
    await devtools.exposeFunction(CANCEL_BINDING, (agentId: string) => void cancelled.add(agentId))
    await devtools.exposeFunction(PROGRESS_BINDING, (agentId: string) => progress.get(agentId))
    await devtools.exposeFunction(GROWTH_BINDING, measurerFor(browser, progress, cancelled))
    await devtools.exposeFunction(LAUNCHER_BINDING, explainerFor(browser))
  }
  const offer = (devtools: Page) => {
    if (!offers.has(devtools)) offers.set(devtools, expose(devtools))
    return offers.get(devtools)!
  }
  browser.on('targetcreated', (target) => {
    // If this fails, the panel asks for a snapshot file instead.
    if (target.url().startsWith('devtools://'))
      target
        .page()
        .then((page) => page && offer(page))
        .catch(() => {})
  })
  return offer
}
