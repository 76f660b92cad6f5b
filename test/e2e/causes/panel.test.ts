import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { IS_CLAIMED } from '../../../src/bridge/page-symbols.ts'
import { chromeWith } from '../panel/devtools.ts'
import { tap } from '../panel/tap.ts'
import { copyPackage } from '../support/copy-package.ts'
import { serveApp } from '../support/serve-app.ts'

// An everyday Chrome, and a production build that has nothing of Navscope in it.
let built, served, chrome

beforeAll(async () => {
  built = copyPackage()
  ;[served, chrome] = await Promise.all([
    serveApp('test/sources/lab', { mode: 'production' }),
    chromeWith(built.extension),
  ])
})

afterAll(async () => {
  await chrome?.close()
  await served?.close()
  built?.remove()
})

test('the timeline has the chain with links into Sources, the graph its redirects, and Warnings the findings', async () => {
  const page = await chrome.browser.newPage()
  onTestFinished(() => page.close())
  await page.goto(`${served.url}?router=react-router&faults`)
  const panel = await chrome.openPanel(page)
  await panel.press('Inspect this page')
  await expect.poll(panel.activePath).toBe('app/layout/index')

  await tap(page, 'slow')
  await expect.poll(() => panel.text('.loading')).toMatch(/^Loading \/slow, waiting for .* react-router\.tsx:\d+$/)
  await tap(page, 'vault')
  await expect.poll(panel.activePath).toBe('app/layout/welcome')
  await expect.poll(() => panel.texts('.box')).toContain('welcome ← vault')
  await panel.press('All routes')
  await expect.poll(() => panel.text('.box')).toMatch(/vault.* → login/)
  await panel.click('::-p-xpath(//*[@class="command"][contains(., "/vault")])')
  await expect
    .poll(() => panel.texts('.chain li'))
    .toEqual([
      expect.stringMatching(/^\/vault click "vault", Menu screens\.jsx:\d+ through useGo/),
      expect.stringMatching(/^\/login requireUser react-router\.tsx:\d+$/),
      expect.stringMatching(/^\/welcome <Redirect> in Login screens\.jsx:\d+$/),
    ])
  await panel.click('.chain li:nth-child(2) .source')
  expect(await panel.lineInSources()).toContain("throw redirect('/login')")

  await tap(page, 'plain')
  await panel.press('Warnings')
  await expect.poll(() => panel.text('.warning-card')).toMatch(/^Full page load .* <a> in Menu screens\.jsx:\d+/)
  await tap(page, 'misspelt')
  await expect.poll(() => panel.texts('.warning-card h2')).toEqual(['Full page load', 'No match'])

  // These redirects are over before DevTools tells the panel of the new page.
  await page.goto(`${served.url}vault`)
  await panel.press('Timeline')
  await expect.poll(() => panel.text('.line .cause')).toContain('screens.jsx')
  await panel.click('.line')
  await expect
    .poll(() => panel.text('.chain'))
    .toMatch(/^\/vault page load \/login requireUser .* \/welcome <Redirect>/)
  expect(await page.evaluate('Object.keys(sessionStorage).sort()')).toEqual(['faults', 'router'])

  await panel.devtools.close()
  await expect.poll(() => page.reload().then(() => page.evaluate(IS_CLAIMED))).toBe(false)
})
