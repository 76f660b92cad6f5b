import { expect, onTestFinished, test } from 'vitest'
import { connectToPage } from '../../../src/automation/browser/connect-to-page.ts'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'
import { WholeReader } from '../../../src/bridge/whole-reader.ts'
import { describeStep } from '../../../src/recording/describe.ts'
import { writeRecording } from '../../../src/recording/write.ts'
import { serveApp } from '../support/serve-app.ts'
import { makeProject } from './project.ts'

test('`recordEverything` records an app on the navigator over a reload, and its export runs in Node too', async () => {
  const project = makeProject()
  onTestFinished(() => project.remove())
  const app = await serveApp(`${import.meta.dirname}/navigator-app`)
  onTestFinished(() => app.close())
  const browser = await launchChrome()
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const connection = await connectToPage(await page.createCDPSession())
  await page.goto(app.url)
  await page.locator('input').fill('DE02120300000000202051')
  await page.locator('a').click()
  await page.waitForSelector('h1')
  await page.reload()
  await page.locator('h1 button').click()
  await page.waitForSelector('::-p-text(Paid)')

  const reader = new WholeReader()
  await reader.update(await connection.waitForAgent(10_000), true)
  const { recording } = reader
  expect(recording.steps.map(describeStep)).toEqual([
    'Type "[redacted:iban]" in iban',
    'Click Teapot',
    'reload /items/7',
    'Click Pay',
  ])
  expect(recording.steps[1].url).toBe('/items/7')
  project.write('shop.json', writeRecording(recording))
  expect(await project.cli('replay', 'shop.json', '--url', app.url)).toMatchObject({ code: 0 })

  recording.steps[1].ledTo[0].params = { id: '8' }
  project.write('other.json', writeRecording(recording))
  const { stdout } = await project.cli('replay', 'other.json', '--url', app.url)
  expect(stdout).toMatch(
    /Step 2 \(Click Teapot\) diverged. Expected: \w+ item {"id":"8"} → \S+ Got: \w+ item {"id":"7"}/,
  )

  const { createShop } = await import('./navigator-app/routes.ts')
  const { replay } = await import('navscope/testing')
  const nav = createShop()
  await replay(nav, project.path('shop.json'))
  expect(nav.url()).toBe('/paid')
})
