import { expect, onTestFinished } from 'vitest'
import { attachScriptFor } from '../../src/automation/browser/page-scripts.ts'
import { collectInPage } from '../../src/automation/leaks/evidence/collect-in-page.ts'
import { connectToPage } from '../../src/automation/browser/connect-to-page.ts'
import { explainSurvivors } from '../../src/automation/leaks/evidence/explain-survivors.ts'
import { LeakChecker } from '../../src/automation/leaks/evidence/leak-checker.ts'
import { checkLeaks } from '../../src/bridge/check-leaks.ts'
import { replayTarget } from '../../src/bridge/replay-target.ts'
import { readRecording } from '../../src/recording/read.ts'
import { replay } from '../../src/recording/replay.ts'
import { readAll } from '../agent/connect.ts'

export const soon = (read, message?) => expect.poll(read, { timeout: 20_000, interval: 15, message })

/** The title of the screen that the user sees. */
export const titleIn = (page) =>
  page.evaluate(() => {
    const isSeen = (main) => main.checkVisibility() && !main.closest('[inert], [aria-hidden=true]')
    return [...document.querySelectorAll('main')].findLast(isSeen)?.dataset.title
  })

/** Clicks a button of the screen in front. With `title`, waits for that screen to show. */
export async function press(page, label, title?) {
  // By its place, since a handle would keep the element alive.
  const placeOf = () =>
    page.evaluate((label) => {
      for (const button of document.querySelectorAll('button, a, [role=tab]')) {
        if (!button.textContent.endsWith(label)) continue
        const { x, y, width, height } = button.getBoundingClientRect()
        const place = [x + width / 2, y + height / 2]
        if (!document.getAnimations().length && button.contains(document.elementFromPoint(...place))) return place
      }
    }, label)
  let place
  await soon(async () => {
    place = await placeOf()
    return place
  }).toBeDefined()
  await page.mouse.click(...place)
  if (title) await soon(() => titleIn(page)).toBe(title)
}

/** The app of one source in a new tab, with a client of its agent, until the test ends. */
export async function openApp(browser, url, { attach = false, prepare = async (_page) => {} } = {}) {
  const page = await browser.newPage()
  onTestFinished(() => page.close())
  const problems: string[] = []
  page.on('pageerror', (error) => problems.push(error.message))
  const session = await page.createCDPSession()
  session.on('Runtime.consoleAPICalled', ({ args: [first] }) => {
    if (String(first?.value).startsWith('Navscope')) problems.push(first.value)
  })
  const connection = await connectToPage(session)
  if (attach) await page.evaluateOnNewDocument(attachScriptFor(url))
  await prepare(page)
  await page.goto(url)
  const target = replayTarget(connection, (await connection.waitForAgent(20_000))!)
  const call = (method, args = {}) => target.agent.call(method, args)
  const entries = async () => (await readAll(target.agent)).entries
  const path = async () => (await call('status')).path
  return {
    page,
    connection,
    call,
    entries,
    path,
    /** Uncaught errors, and all that Navscope has said in the console. */
    problems,
    get agent() {
      return target.agent
    },
    get info() {
      return target.agent.info
    },
    press: (label, title?) => press(page, label, title),
    shows: (title) => soon(() => titleIn(page)).toBe(title),
    isAt: (expected) => soon(path).toBe(expected),
    /** Once the address bar has caught up. */
    settles: () => soon(async () => !(await call('status')).history?.isBusy).toBe(true),
    send: (command, fromId?) => call('dispatch', { command, fromId }),
    /** All but the page's load. */
    commands: async () =>
      (await entries()).filter((one) => one.type === 'command' && (one.cause.by !== 'history' || one.seq > 2)),
    /** As it is after a trip through a file. */
    recording: async () => readRecording(JSON.stringify(await call('getRecording')), 'walk.json'),
    replay: (recording, options?) => replay(recording, target, options),
    /** What outlives a collection. It is all that a panel with no heap snapshot has to go by. */
    survivors: () => checkLeaks(target.agent, { collect: () => collectInPage(session), grace: 1_000 }),
    checkLeaks: () =>
      new LeakChecker(target.agent, {
        collect: () => collectInPage(session),
        explain: (nodes) => explainSurvivors(session, nodes, {}),
      }).check(0),
  }
}
