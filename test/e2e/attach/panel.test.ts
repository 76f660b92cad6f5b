import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { startBackend } from '../leaks/backend.ts'
import { chromeWith } from '../panel/devtools.ts'
import { copyPackage } from '../support/copy-package.ts'
import { serveApp } from '../support/serve-app.ts'

// An everyday Chrome: the extension is installed, and no launcher is at hand.
let built, served, chrome

beforeAll(async () => {
  built = copyPackage()
  ;[served, chrome] = await Promise.all([serveApp(join(import.meta.dirname, 'apps')), chromeWith(built.extension)])
})

afterAll(async () => {
  await chrome?.close()
  await served?.close()
  built?.remove()
})

async function open(url) {
  const page = await chrome.browser.newPage()
  onTestFinished(() => page.close())
  const errors: string[] = []
  page.on('pageerror', ({ message }) => errors.push(message))
  await page.goto(url)
  return { page, errors, panel: await chrome.openPanel(page) }
}

const isTouched = (page) => page.evaluate(() => '__NAVSCOPE__' in window)
const listedApps = (panel) => panel.texts('.main-toolbar option')

test('a page is left alone until the press, and then followed over reloads, on its origin alone', async () => {
  const { page, panel, errors } = await open(`${served.url}?Shop`)
  const globals = await page.evaluate('Object.keys(window)')
  expect(await isTouched(page)).toBe(false)
  await panel.press('Inspect this page')
  await expect.poll(panel.activePath).toBe('app/layout/index')
  expect(await page.evaluate('Object.keys(window)')).toEqual(globals)

  await page.click('a[href="#/products/1"]')
  await expect.poll(panel.activePath).toBe('app/layout/products.:id')
  await page.reload()
  await expect.poll(panel.commands).toEqual([])
  await page.click('a[href="#/admin/users"]')
  await expect.poll(panel.commands).toEqual(['openLink /admin/users'])
  await panel.press('Recording')
  await expect
    .poll(() => panel.texts('.step .action'))
    .toEqual(['Open the link /products/1', 'Reload the page', 'Open the link /admin/users'])
  await panel.press('Replay')
  await expect.poll(() => panel.text('.view .banner')).toMatch(/^Replayed/)

  await page.goto(`${served.url.replace('127.0.0.1', 'localhost')}?Shop`)
  await expect.poll(() => panel.text('.banner.warning')).toContain('Connection lost')
  expect(await isTouched(page)).toBe(false)
  await panel.press('Inspect this page')
  await expect.poll(panel.shownApp).toContain('localhost')
  await panel.press('Stop inspecting')
  await expect.poll(() => listedApps(panel)).toEqual([])
  expect(errors).toEqual([])
})

test("the app's own call wins, however late, and a refusal is quoted", async () => {
  const { page, panel } = await open(`${served.url}?UseRoutes`)
  await panel.press('Inspect this page')
  await expect.poll(() => listedApps(panel)).toEqual([expect.stringMatching(/^React Router/)])
  await page.evaluate('inspectLate(document, { name: "Own" })')
  await expect.poll(() => listedApps(panel)).toEqual([expect.stringMatching(/^Own/)])
  await page.click('a')
  await expect.poll(panel.commands).toEqual(['openLink /clock'])

  await page.goto(`${served.url}?Refused`)
  await expect.poll(() => panel.text('.banner.warning')).toContain('It got a string.')
})

test('a site that loads a new document for each link is told so', async () => {
  const site = await startBackend((_, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end('<a href="/about">About</a>'),
  )
  onTestFinished(() => site.close())
  const { page, panel } = await open(`http://${site.host}/`)
  await panel.press('Inspect this page')
  await expect.poll(panel.activePath).toBe('app/index')
  await page.click('a')
  await expect.poll(() => panel.text('.banner.warning')).toContain('loads a new document for each link')
})

test('no name is cut in a wide font, a column is resized, and a node opens its component', async () => {
  const { panel } = await open(`${served.url}?LazyLayout#/clock`)
  await panel.frame.addStyleTag({ content: 'body { font: 15px monospace }' })
  await panel.press('Inspect this page')
  await expect.poll(panel.activePath).toBe('app/*/clock')
  await panel.press('All routes')
  await expect.poll(panel.boxes).toContain('login:idle')
  const cut = await panel.frame.$$eval('.box :is(.label, .detail)', (all) =>
    all.filter((text) => text.scrollWidth > text.clientWidth).map((text) => text.textContent),
  )
  expect(cut).toEqual([])

  await panel.press('Lifetimes')
  const width = () => panel.frame.$eval('.row .name', (name) => name.clientWidth)
  const before = await width()
  const { x, y } = await (await panel.frame.$('[aria-label="Width of the names"]')).boundingBox()
  const { mouse } = panel.devtools
  await mouse.move(x, y + 5)
  await mouse.down()
  await mouse.move(x + 100, y + 5)
  await mouse.up()
  await expect.poll(width).toBeGreaterThan(before + 80)

  await panel.click('.row:has([title="app/*/clock"])')
  await panel.press('Clock')
  expect(await panel.lineInSources()).toContain('function Clock()')
})
