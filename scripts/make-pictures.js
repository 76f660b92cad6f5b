// Makes the manual's pictures with the built extension in real Chrome: `npm run pictures`.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { loadSource } from '../bench/load-source.js'
import { openPanel } from '../dist/automation/browser/open-panel.js'
import { root } from './run.js'

const { chromeWith, loadingAnew, panelIn } = await loadSource('test/e2e/panel/devtools.ts')
const { tap } = await loadSource('test/e2e/panel/tap.ts')
const { openExport } = await loadSource('test/e2e/pictures/record.ts')
const { opening, pressButton } = await loadSource('test/e2e/pictures/toolbar.ts')
const { serveApp, serveShop } = await loadSource('test/e2e/support/serve-app.ts')

const EXTENSION = join(root, 'dist/extension')
/** In milliseconds. Transitions have ended by then. */
const SETTLING = 700

async function save(page, name) {
  await delay(SETTLING)
  await page.screenshot({ path: join(root, `docs/pictures/${name}.png`), captureBeyondViewport: false })
}

async function tapEach(page, names) {
  for (const name of names) {
    await tap(page, name)
    await delay(SETTLING)
  }
}

async function causes() {
  const app = await serveApp(join(root, 'examples/react-router'), { mode: 'production' })
  const chrome = await chromeWith(EXTENSION)
  const page = await chrome.browser.newPage()
  await page.goto(app.url)
  const panel = await chrome.openPanel(page, { width: 1180, height: 440 })
  await panel.press('Inspect this page')
  await panel.press('All routes')
  await tapEach(page, ['Products', 'Teapot', 'Buy', 'Orders'])
  await panel.press('Commands')
  await panel.click('::-p-xpath(//*[@class="command"][contains(., "/orders")])')
  await panel.frame.waitForSelector('.chain li:nth-child(3) .source')
  await save(panel.devtools, 'causes')
  await Promise.all([chrome.close(), app.close()])
}

async function leak(shop) {
  const { browser, page } = await openPanel(shop.url, { headless: true })
  const panel = await panelIn(page, await page.openDevTools(), { width: 1180, height: 440 })
  await tapEach(page, ['Sign in', 'Live deals', 'Back', 'Harbour teapot'])
  await panel.press('Check for leaks')
  await panel.frame.waitForSelector('.leak .holder')
  await save(panel.devtools, 'panel')
  await browser.close()
}

/** The pictures of the testers' page, from one recording. */
async function tester(shop) {
  const { browser } = await chromeWith(EXTENSION)
  const folder = mkdtempSync(join(tmpdir(), 'navscope-pictures-'))
  const session = await browser.target().createCDPSession()
  await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: folder })
  const [extension] = (await browser.extensions()).values()
  const page = await browser.newPage()
  await page.setViewport({ width: 1000, height: 560 })
  await page.goto(shop.url)
  const popup = await pressButton(page, extension)
  await loadingAnew(page, () => popup.pressLast('Record'))
  await tapEach(page, ['Sign in', 'Harbour teapot', 'Buy now', 'One more Harbour teapot'])
  await (await pressButton(page, extension)).pressLast('This is wrong')
  await page.waitForSelector('>>> .hint')
  await page.click('::-p-text($136)')
  await page.keyboard.type('$122.40')
  await save(page, 'this-is-wrong')
  await page.keyboard.press('Enter')

  const last = await pressButton(page, extension)
  const review = await opening(browser, 'panel.html', () => last.pressLast('Stop and review'))
  await review.page.setViewport({ width: 1180, height: 700 })
  await review.frame.locator('[aria-label=Note]').fill('Two teapots should cost 10% less.')
  await review.page.keyboard.press('Enter')
  await review.frame.waitForSelector('.step-note')
  await review.press('Check and save')
  await save(review.page, 'review')
  await review.press('Save the file')
  while (!readdirSync(folder).includes('recording.navscope.html')) await delay(100)

  const exported = await openExport(browser, join(folder, 'recording.navscope.html'))
  await exported.page.setViewport({ width: 1180, height: 700 })
  await save(exported.page, 'recording')
  await browser.close()
  rmSync(folder, { recursive: true })
}

const shop = await serveShop()
await causes()
await leak(shop)
await tester(shop)
await shop.close()
// The module loader's server would keep the process running.
process.exit()
