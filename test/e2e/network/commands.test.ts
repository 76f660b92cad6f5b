import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'
import { runPlaywright } from '../leaks/run-playwright.ts'
import { makeProject } from '../whole/project.ts'
import { ALL_WRITES, serveOrders, writesAmong } from './serve-orders.ts'

const CANCEL = 'orders.:id.cancel'

let project, app

beforeAll(async () => {
  project = makeProject()
  app = await serveOrders()
})
beforeEach(() => void app.take())
afterAll(async () => {
  await app?.close()
  project?.remove()
})

async function cli(...args) {
  const { code, stdout } = await project.cli(...args, '--url', app.url, '--json')
  return { code, ...JSON.parse(stdout) }
}

test('with no Navscope, the server counts a write by every channel', async () => {
  const browser = await launchChrome()
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  await page.goto(app.url)
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}))
  await page.locator('a[href$=cancel]').click()
  await expect.poll(() => ALL_WRITES.filter((line) => !line.includes('pagehide') && !app.has(line))).toEqual([])
  await page.goto('about:blank')
  await expect.poll(() => ALL_WRITES.filter((line) => !app.has(line))).toEqual([])
})

describe('leaks', () => {
  test('sends no write, lets reads go, and says what it held back', async () => {
    const run = await cli('leaks', '--only', '/orders/*,/graph,/search,/report', '--grace', '2s')
    const reached = app.take()
    expect(writesAmong(reached)).toEqual([])
    const reads = ['Plain', 'Batched', 'GetKnown', 'Unknown'].map((name) => `GRAPHQL ${name}`)
    expect(reached).toEqual(
      expect.arrayContaining([...reads, 'POST /api/refresh', 'MESSAGE subscribe orders', 'GET /api/new-worker']),
    )
    expect(run).toMatchObject({ code: 0, doubts: [], pageErrors: [], leaks: [], visited: [CANCEL, 'graph', 'search'] })
    expect(run.heldBack).toContainEqual({
      route: 'search',
      method: 'POST',
      url: '/api/search',
      count: expect.any(Number),
    })
    expect(run.heldBack).toContainEqual({
      route: CANCEL,
      method: 'WS',
      url: expect.stringMatching(/\/api\/live$/),
      count: expect.any(Number),
    })
    expect(run.notes).toContainEqual(
      expect.stringMatching(/^search: .* without its data.* --allow-write \/api\/search\b/),
    )
    expect(run.unreached).toEqual([{ route: 'report', reason: expect.stringContaining('--allow-write /api/report') }])
  })

  test('takes a route without its data for not reached, until its write is allowed', async () => {
    const flags = ['--only', 'search,graph', '--fail-on-unreached']
    expect(await cli('leaks', ...flags)).toMatchObject({
      code: 2,
      visited: ['graph'],
      unreached: [{ route: 'search' }],
    })
    expect(await cli('leaks', ...flags, '--allow-write', '/api/s*')).toMatchObject({ code: 0, heldBack: [] })
    expect(writesAmong(app.take())).toEqual(['POST /api/search'])
  })

  test('blames the app for its own leak, and not for what a held write leaves behind', async () => {
    const run = await cli('leaks', '--only', 'retry,leaky,graph', '--grace', '0')
    expect(run).toMatchObject({ code: 1, doubts: [], leaks: [{ route: 'leaky', cause: 'listener' }] })
    expect(run.notes).toContainEqual(expect.stringMatching(/^retry .* only while a write that was held back fails/))
    expect(writesAmong(app.take())).toEqual([])
  })
})

test("explore finds only the app's own fault, and neither it, its replay nor its shrinking writes", async () => {
  const run = await cli('explore', '--seed', '1', '--steps', '24', '--skip', 'leaky', '--no-leaks')
  expect(run.covered).toEqual(expect.arrayContaining([CANCEL, 'search', 'retry', 'broken']))
  expect(run).toMatchObject({ code: 1, doubts: [], findings: [{ kind: 'page-error', message: 'Error: No price' }] })
  expect(run.heldBack).toContainEqual(expect.objectContaining({ route: 'search', url: '/api/search' }))
  const [{ file }] = run.findings
  expect(await cli('replay', file)).toMatchObject({ code: 1, recordings: [{ heldBack: [{ url: '/api/view' }] }] })
  expect(await cli('shrink', file, '--out', 'short.json')).toMatchObject({ code: 1 })
  expect(writesAmong(app.take())).toEqual([])
})

test("the Playwright fixture's further visits send no write", async () => {
  project.write(
    'visit.spec.js',
    `import { test } from 'navscope/playwright'
    test.use({ leakCheck: { revisit: 'all', grace: 2000 } })
    test('visit', async ({ page, request }) => {
      await page.goto('/')
      await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}))
      const late = page.waitForResponse('**/api/late')
      await page.click('a[href$=cancel]')
      await late
      await page.click('a[href$=graph]')
      await page.getByText('4').waitFor()
      for (const other of page.context().pages()) if (other !== page) await other.close()
      await request.get('/api/end-of-test')
    })`,
  )
  const use = '{ baseURL: process.env.APP, launchOptions: { executablePath: process.env.CHROME_PATH } }'
  project.write('playwright.config.js', `export default { workers: 1, use: ${use} }`)
  const { visit } = await runPlaywright(project.dir, { APP: app.url })
  expect(visit).toMatchObject({ status: 'passed' })
  expect(visit.annotations).toContainEqual({
    type: 'held back',
    description: expect.stringContaining('POST /api/fetch'),
  })
  expect(writesAmong(app.take('GET /api/end-of-test'))).toEqual([])
})

describe('a replay from recorded answers', () => {
  const steps = [{ type: 'reload' }, { type: 'click', target: { role: 'button', name: 'Send' } }]

  test('sends the backend nothing, and a recording with no answers is not replayed live', async () => {
    project.write('send.js', `export default async (page) => { await page.locator('button').click() }`)
    await project.cli('record', `${app.url}buttons`, '--out', 'sent.json', '--script', 'send.js')
    expect(JSON.parse(project.text('sent.json')).answers).toContainEqual(
      expect.objectContaining({ url: '/v1/packages/chart.js' }),
    )
    const answers = [{ method: 'POST', url: '/api/refresh', body: '{}' }]
    project.write('none.json', { version: 2, start: { url: '/buttons' }, steps })
    project.write('some.json', {
      version: 2,
      start: { url: '/buttons' },
      steps,
      answers: [...answers, { method: 'GET', url: '/v1/a' }],
    })
    app.take()
    const { recordings } = await cli('replay', 'sent.json', 'some.json', 'none.json', '--timeout', '5s')
    expect(recordings.slice(0, 2)).toMatchObject([{ status: 'no-answer' }, { status: 'no-answer', step: 2 }])
    expect(await cli('leaks', 'sent.json', '--ignore-error', '/api/', '--grace', '0')).toMatchObject({ code: 0 })
    expect(app.take()).toEqual([])
  })

  test('follows a link to where the server redirected it, and does not ask the server', async () => {
    const leave = `await Promise.all([page.waitForNavigation(), page.click('a[href^="/api"]')]); await page.locator('a[href="/"]').click()`
    project.write('leave.js', `export default async (page) => { await page.waitForSelector('button'); ${leave} }`)
    await project.cli('record', `${app.url}buttons`, '--out', 'left.json', '--script', 'leave.js')
    expect(app.take()).toContain('GET /api/sign-out')
    expect(await cli('replay', 'left.json')).toMatchObject({ code: 0, recordings: [{ message: 'Replayed 2 steps.' }] })
    expect(app.take()).toEqual([])
  })

  test('on the live server stops before its first step if a secret is missing', async () => {
    const typing = { type: 'type', target: { label: 'Password' }, text: '[redacted:password]' }
    project.write('secret.json', { version: 2, steps: [...steps, typing], standIns: { password: 'a' } })
    expect(await cli('replay', 'secret.json', '--network', 'live')).toMatchObject({
      code: 2,
      reason: expect.stringContaining('--secret password='),
    })
    expect(app.take()).toEqual([])
  })
})
