import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { chromeWith, loadingAnew, panelIn } from '../panel/devtools.ts'
import { makeProject } from '../whole/project.ts'
import { serveOrders, writesAmong } from './serve-orders.ts'

let project, app

beforeAll(async () => {
  project = makeProject({ extension: true })
  app = await serveOrders()
})
afterAll(async () => {
  await app?.close()
  project?.remove()
})

test("the panel's replay sends the backend nothing under a strict CSP, and refuses where a service worker could", async () => {
  const chrome = await chromeWith(project.extension)
  onTestFinished(() => chrome.close())
  const page = await chrome.browser.newPage()
  await page.goto(app.url)
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}))
  const panel = await chrome.openPanel(page)
  const banners = () => expect.poll(() => panel.text('.banner'))
  await panel.press('Inspect this page')
  await expect.poll(panel.activePath).toBeTruthy()
  const steps = [{ type: 'reload' }, { type: 'click', target: { role: 'button', name: 'Send' } }]
  const answers = [
    { method: 'POST', url: '/api/refresh', body: '{}' },
    { method: 'GET', url: '/v1/a' },
  ]
  await panel.drop('sent.json', JSON.stringify({ version: 2, start: { url: '/buttons' }, steps, answers }))
  await expect.poll(() => panel.text('.view .toolbar')).toContain('sent.json')
  app.take()
  await panel.press('Replay')
  await banners().toContain('This site has a service worker')

  await page.evaluate(async () => (await navigator.serviceWorker.getRegistration()).unregister())
  await panel.press('Replay')
  await banners().toMatch(/has no answer to the worker/)
  expect(await page.$('iframe[name=sink]')).not.toBeNull()
  // The last of the app's writes is set off by a timer, and the very last as its page goes.
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 1_500)))
  await loadingAnew(page, () => page.evaluate('void setTimeout(() => location.reload())'))
  await page.waitForSelector('button')
  expect(app.take()).toEqual([])

  // Closing DevTools gives the page back too.
  await loadingAnew(page, () => panel.devtools.close())
  expect(page.url()).toBe(app.url)
  await expect.poll(() => app.has('POST /api/refresh') && app.has('SOCKET')).toBe(true)
  expect(writesAmong(app.take())).toEqual([])
})

test('Measure growth sends no write, and the page writes again afterwards', async () => {
  const { openPanel } = await import(join(project.dir, 'dist/automation/browser/open-panel.js'))
  const { browser, page } = await openPanel(app.url, { headless: true })
  onTestFinished(() => browser.close())
  const panel = await panelIn(page, await page.openDevTools(), { width: 1300, height: 900 })
  const shown = (selector) => expect.poll(() => panel.text(selector), { timeout: 90_000 })
  const open = (path) => page.evaluate((href) => document.querySelector(`a[href$=${href}]`).click(), path)
  app.take()
  await open('cancel')
  await expect.poll(() => app.has('POST /api/late')).toBe(true)
  await open('graph')
  await panel.press('Check for leaks')
  await shown('.growth-note').toContain('Growth was not measured')
  app.take()
  await panel.press('Measure growth')
  await shown('.growth-note').toMatch(/^Visited \d+ routes? again/)
  const reached = app.take()
  expect(reached).toContain('GET /api/worker')
  expect(writesAmong(reached)).toEqual([])
  expect(await panel.text('.view')).toContain('POST /api/fetch')

  await page.waitForSelector('a[href$=cancel]')
  await open('cancel')
  await expect.poll(() => app.has('POST /api/fetch')).toBe(true)
})

test('the permissions of the extension add no warning to that of its content script', async () => {
  const chrome = await chromeWith(project.extension)
  onTestFinished(() => chrome.close())
  const page = await chrome.browser.newPage()
  const { frame } = await chrome.openPanel(page)
  const [asked, bare] = await frame.evaluate(() => {
    const manifest = globalThis.chrome.runtime.getManifest()
    const manifests = [manifest, { ...manifest, permissions: [], host_permissions: [] }]
    return Promise.all(
      manifests.map((one) => globalThis.chrome.management.getPermissionWarningsByManifest(JSON.stringify(one))),
    )
  })
  expect(bare).toHaveLength(1)
  expect(asked).toEqual(bare)
})
