import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { get } from 'node:http'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { serveShop } from '../../../scripts/serve-shop.js'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'
import { copyPackage } from '../support/copy-package.ts'
import { drivePanel } from './devtools.ts'
import { walk } from './shop-user.ts'

// The panel as an ordinary page, with no extension.
let built, browser

beforeAll(async () => {
  built = copyPackage()
  browser = await launchChrome({ defaultViewport: { width: 1900, height: 800 } })
})

afterAll(async () => {
  await browser?.close()
  built?.remove()
})

test('with no display, the shop and the panel stand side by side on loopback, where the leak is found and a whole recording replays', async () => {
  const { servePanelFile } = await import(join(built.dir, 'dist/automation/browser/serve-panel.js'))
  const shop = await serveShop(servePanelFile, { port: 0, cacheDir: join(built.dir, 'vite') })
  onTestFinished(shop.close)
  expect(shop.sideBySideUrl).toMatch(/^http:\/\/127\.0\.0\.1:/)
  const page = await browser.newPage()
  await page.goto(shop.sideBySideUrl, { timeout: 90_000 })
  const frames = page.mainFrame().childFrames()
  const isPanel = (frame) => frame.url().endsWith('/panel.html')
  const [app, panel] = [frames.find((frame) => !isPanel(frame)), drivePanel(frames.find(isPanel), page)]
  const { y: top } = await (await page.$('[data-navscope-app]')).boundingBox()
  const mouse = {
    move: (x, y) => page.mouse.move(x, y + top),
    down: () => page.mouse.down(),
    up: () => page.mouse.up(),
  }
  const user = { mouse, waitForFunction: (...args) => app.waitForFunction(...args) }
  await walk(user, panel, [
    ['Sign in', 'catalog'],
    ['Live deals', 'deals'],
    ['Back', 'catalog'],
  ])
  await panel.press('Check for leaks')
  await expect.poll(() => panel.texts('.leak h2'), { timeout: 60_000 }).toEqual(['deals app/main/shop/deals'])

  await app.evaluate('void setTimeout(() => location.reload())')
  await expect.poll(() => panel.boxes('[data-state=leaked]')).toEqual([])
  await walk(user, panel, [['Live deals', 'deals']])

  await panel.press('Recording')
  await panel.press('Record everything')
  await expect.poll(() => panel.text('.banner')).toContain('Recording everything')
  await walk(user, panel, [
    ['Account', 'profile'],
    ['Sign out', 'login'],
    ['Sign in', 'catalog'],
  ])
  await panel.press('Stop')
  await panel.frame.select('[aria-label=Speed]', 'Infinity')
  const asked = []
  page.on('request', (request) => request.url().includes('/api/') && asked.push(request.url()))
  await panel.press('Replay')
  await expect.poll(() => panel.text('.banner')).toContain('Replayed 3 steps. The app walked the same way.')
  expect(asked).toEqual([])

  const shopTitle = () => page.$eval('[data-navscope-app]', (frame) => frame.contentDocument.title).catch(() => '')
  await page.reload()
  await page.locator('[name=address]').fill('/products/42')
  await page.keyboard.press('Enter')
  await expect.poll(shopTitle).toMatch(/teapot/i)
  await page.reload()
  await expect.poll(shopTitle).toMatch(/teapot/i)
  expect(await page.$eval('[name=address]', (field) => field.value)).toBe('/products/42')
})

test('navscope view shows a recording with no app, and serves nothing else', async () => {
  const file = join(built.dir, 'flow.json')
  const steps = [
    { type: 'switchTo', route: 'main', expect: 'app/main/catalog' },
    { type: 'push', route: 'product', expect: 'app/main/product', note: '<b>slow</b>' },
  ]
  writeFileSync(file, JSON.stringify({ version: 1, steps }))
  const cli = spawn(process.execPath, [built.cli, 'view', file, '--no-open'])
  onTestFinished(() => void cli.kill())
  const url = new URL(String(await once(cli.stdout, 'data')))
  const page = await browser.newPage()
  await page.goto(url.href)
  const panel = drivePanel(page.mainFrame(), page)
  await expect.poll(() => panel.texts('.row.step')).toEqual(['1 Go to main', '2 Open product <b>slow</b>'])
  await panel.click('.row.step[aria-posinset="2"] .grow')
  await expect.poll(() => panel.boxes('[data-active]')).toEqual(['app', 'main', 'product'])

  const statusOf = async (path, headers = {}) =>
    (await once(get({ host: url.hostname, port: url.port, path, headers }), 'response'))[0].statusCode
  expect(await statusOf('/../cli/main.js')).toBe(404)
  expect(await statusOf('/recording', { host: 'elsewhere.example' })).toBe(403)
})
