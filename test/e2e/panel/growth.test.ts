import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { copyPackage } from '../support/copy-package.ts'
import { serveShop } from '../support/serve-app.ts'
import { panelIn } from './devtools.ts'
import { walk } from './shop-user.ts'
import { EXHAUSTIVE } from '../../tags.ts'

test('the panel says that growth was not measured, and measures it at a press', EXHAUSTIVE, async () => {
  const built = copyPackage()
  onTestFinished(() => built.remove())
  const shop = await serveShop()
  onTestFinished(() => shop.close())
  const { openPanel } = await import(join(built.dir, 'dist/automation/browser/open-panel.js'))
  const { browser, page } = await openPanel(shop.url, { headless: true })
  onTestFinished(() => browser.close())
  const panel = await panelIn(page, await page.openDevTools(), { width: 1300, height: 900 })
  const shown = (selector) => expect.poll(() => panel.text(selector), { timeout: 90_000 })
  await walk(page, panel, [
    ['Sign in', 'catalog'],
    ['Live deals', 'deals'],
    ['Back', 'catalog'],
  ])
  const url = page.url()

  await panel.press('Check for leaks')
  await shown('.leak .holder').toContain('poll')
  await shown('.growth-note').toContain('Growth was not measured')
  await panel.press('Measure growth')
  await shown('.view .banner').toMatch(/Visiting .* again|Repeating .* times more/)
  await shown('.growth-note').toMatch(/^Visited \d+ routes? again/)
  expect(await panel.texts('.leak .excerpt .suspect')).toEqual([expect.stringContaining('setInterval')])
  expect(await panel.text('.leak')).toMatch(/Each visit: .* \d timers?/)
  expect(page.url()).toBe(url)
  await panel.press('Recording')
  await expect.poll(() => panel.text('.row.step')).toMatch(/Open deals \| \d+ Go back \| \d+ Reload the page$/)

  await Promise.all([page.waitForNavigation(), panel.press('Record everything')])
  await shown('.banner').toContain('Recording everything')
  await panel.press('Leaks')
  await panel.press('Check for leaks')
  await panel.press('Measure growth')
  await shown('.banner').toContain('Its visits would spoil the recording')
})
