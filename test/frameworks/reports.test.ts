import { afterAll, beforeAll, expect, test } from 'vitest'
import { launchChrome } from '../../src/automation/browser/launch-chrome.ts'
import { openTraced } from '../sources/causes-contract.ts'
import { soon } from '../sources/open-app.ts'
import { serveFramework } from './serve.ts'

let browser, served
beforeAll(async () => {
  ;[browser, served] = await Promise.all([
    launchChrome({ args: ['--process-per-site'] }),
    serveFramework({ app: 'current/reports' }),
  ])
})
afterAll(() => Promise.all([browser?.close(), served?.close()]))

const follow = (label, title) => async (app, isFixed) => {
  await app.press(label)
  if (isFixed) await app.arrives(title)
}

const followAndReturn = (label, title) => async (app, isFixed) => {
  await app.press(label)
  await app.arrives(title)
  await app.page.evaluate('history.back()')
  if (isFixed) await app.arrives('home')
}

async function type(app) {
  await app.page.type('input', 'tea', { delay: 50 })
  await app.page.waitForFunction('location.search === "?q=tea"')
}

async function submitAndLeave(app) {
  await app.press('send')
  await app.press('events')
  await app.arrives('events')
  await app.page.evaluate('setTimeout(fireTimer)')
  await app.page.evaluate('new Promise((resolve) => setTimeout(resolve))')
}

/** Each public report, the app that stands for it, its finding, and what its user did. */
const REPORTS = [
  ['TanStack/router#1728', 'guarded-child', 'redirect-loop', follow('team', 'login')],
  ['TanStack/router#882', 'nested-redirect', 'redirect-loop', follow('bills', 'login')],
  ['nuxt/nuxt#13565', 'two-middlewares', 'redirect-loop', follow('plans', 'trial')],
  ['engram-app/Engram#1299', 'two-gates', 'redirect-loop', follow('notes', 'setup')],
  ['backstage/demo#30', 'pushing-index', 'back-trap', followAndReturn('portal', 'catalog')],
  ['GSA-TTS/usagov-benefits-eligibility#535', 'push-on-mount', 'back-trap', followAndReturn('benefits', 'all')],
  ['wandb/weave#3446', 'link-and-handler', 'duplicate-entry', follow('runs', 'runs')],
  ['devtron-labs/dashboard#1799', 'push-per-key', 'duplicate-entry', type],
  ['SandeepVashishtha/Eventra#5352', 'timer-after-submit', 'overridden', submitAndLeave],
  ['Ebenderooock/loom#37', 'keyed-outlet', 'remount', follow('sound', 'sound')],
  ['Whbbit1999/shadcn-vue-admin#118', 'keyed-view', 'remount', follow('tasks', 'tasks')],
  ['PacoVK/tapir#402', 'plain-anchor', 'full-load', follow('modules', 'modules')],
]

test.each(REPORTS)('%s (%s) is a %s at the line that its fix changed', async (_report, file, finding, walk) => {
  async function run(isFixed) {
    const app = await openTraced(browser, `${served.url}?report=${String(file)}&fixed=${isFixed}`, served.dir)
    await app.arrives('home')
    await walk(app, isFixed)
    return app
  }
  expect(await (await run(true)).findings()).toEqual([])
  const app = await run(false)
  await soon(() => app.findings()).toMatchObject([{ finding }])
  // Of two redirects that disagree, either may be the one to mend, so each is named.
  const hops = finding === 'redirect-loop' ? (await app.navigations()).flatMap(({ hops }) => hops) : []
  expect([...(await app.findings()), ...hops].map(({ text }) => text)).toContainEqual(
    expect.stringContaining('isFixed'),
  )
})
