import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { unzipSync } from 'fflate'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { run } from '../../../scripts/run.js'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'
import { readRecording } from '../../../src/recording/read.ts'
import { drivePanel, loadingAnew } from '../panel/devtools.ts'
import { filesOf } from '../panel/files.ts'
import { makeProject } from '../whole/project.ts'
import { fillBasket, serveBasket } from './basket.ts'
import { openExport } from './record.ts'
import { opening, pressButton } from './toolbar.ts'

const PASSWORD = 'fired-at-1280'
const NOTE = `The total leaves out the cake. ${'It is the same with jam. '.repeat(12)}That is all.`

let project, basket, browser, files, extension, app

beforeAll(async () => {
  project = makeProject()
  run('npm', ['run', 'zip', '--', project.path('navscope.zip')], { isQuiet: true })
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(project.path('navscope.zip'))))) {
    mkdirSync(dirname(project.path(`unpacked/${name}`)), { recursive: true })
    writeFileSync(project.path(`unpacked/${name}`), bytes)
  }
  basket = await serveBasket('broken')
  browser = await launchChrome({ enableExtensions: true, defaultViewport: null, args: ['--window-size=1200,800'] })
  files = await filesOf(browser, project.dir)
  // A tester's app is often open before they install the extension.
  app = await browser.newPage()
  await app.goto(basket.url)
  const id = await browser.installExtension(project.path('unpacked'))
  extension = (await browser.extensions()).get(id)
})

afterAll(async () => {
  await browser?.close()
  basket?.close()
  project?.remove()
})

async function badge() {
  const worker = await (await browser.waitForTarget((one) => one.type() === 'service_worker')).worker()
  return worker.evaluate(async () =>
    chrome.action.getBadgeText({ tabId: (await chrome.tabs.query({ url: 'http://*/*' }))[0].id }),
  )
}

test('with DevTools closed, a tester records, says what is wrong, reviews, and saves a page that anyone can open', async () => {
  const first = await pressButton(app, extension)
  await expect.poll(() => first.text('h1')).toBe('Record a bug')
  const ownGlobals = () =>
    Reflect.ownKeys(globalThis)
      .map(String)
      .filter((key) => /navscope/i.test(key))
  expect(await app.evaluate(ownGlobals)).toEqual([])
  await loadingAnew(app, () => first.pressLast('Record'))
  await app.type('[type=password]', PASSWORD)
  await app.reload()
  await expect.poll(badge).toBe('REC')
  await app.click('#who', { count: 3 })
  await app.keyboard.type('Ann Lee')
  await fillBasket(app)

  await (await pressButton(app, extension)).pressLast('This is wrong')
  await app.waitForSelector('>>> .hint')
  await app.click('td::-p-text($12)')
  await app.keyboard.type('$30')
  await app.locator('>>> button[value=save]').click()

  const last = await pressButton(app, extension)
  const review = await opening(browser, 'panel.html', () => last.pressLast('Stop and review'))
  await expect
    .poll(() => review.texts('.row.step .action'))
    .toEqual([
      'Type "[redacted:password]" in Password',
      'Reload the page',
      'Triple-click Name',
      'Type "Ann Lee" in Name',
      'Click Help',
      'Click Add tea',
      'Click Help',
      'Click Add cake',
      'Wrong: The page shows "$12", and should show "$30"',
    ])
  expect(await badge()).toBe('')
  await review.frame.locator('[aria-label=Note]').fill(`${NOTE} ${PASSWORD}`)
  await review.page.keyboard.press('Enter')
  await expect.poll(() => review.text('.step-note')).toContain('That is all. [redacted:password]')

  // Neither tab is needed to get the recording back.
  await Promise.all([app.close(), review.page.close()])
  app = await browser.newPage()
  await app.goto(basket.url)
  const later = await pressButton(app, extension)
  await expect.poll(() => later.text('.unsaved')).toContain('Not saved: 9 steps')
  const again = await opening(browser, 'panel.html', () => later.pressLast('Open'))
  await again.press('Check and save')
  await expect.poll(() => again.text('.review')).toContain('Left out: Password.')
  await again.frame.locator('[aria-label="Text to strike out"]').fill('Ann Lee')
  await again.press('Strike out everywhere')
  await again.press('Leave this one out')
  await expect.poll(() => again.text('[aria-label="Struck out"]')).toMatch(/Ann Lee.*The picture of step 1/)
  await again.press('Save the file')
  const text = await files.downloaded('recording.navscope.html')
  await expect.poll(() => again.text('.review-toolbar')).toContain('It is saved')
  const recording = readRecording(text, 'recording.navscope.html')
  expect(JSON.stringify(recording)).not.toMatch(/fired-at|Ann|Lee/)
  expect(recording.steps.map(({ picture }) => picture.root !== undefined)).toEqual([false, ...Array(8).fill(true)])

  const { page, show } = await openExport(browser, project.path('recording.navscope.html'))
  const reader = drivePanel(page.mainFrame(), page)
  await expect.poll(() => reader.text('.details')).toContain(NOTE)
  expect(await reader.text('.summary')).toMatch(
    new RegExp(`Address ${basket.url} Date \\d.* Window \\d+ × \\d+ Browser Chrome \\d+ on`),
  )
  expect(
    await (await show(8)).evaluate(({ contentDocument }) => contentDocument.querySelector('table').innerText),
  ).toMatch(/For\s+••• •••\s+Total\s+\$12/)
  await reader.click('.answer summary')
  await expect.poll(() => reader.text('.answer')).toBe('GET /price/cake 200 18')
  await show(2)
  expect(await reader.text('.details')).toContain('Navigation reload → /')
})
