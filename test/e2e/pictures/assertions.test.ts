import { afterAll, beforeAll, expect, test } from 'vitest'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'
import { writeRecording } from '../../../src/recording/write.ts'
import { runPlaywright } from '../leaks/run-playwright.ts'
import { makeProject } from '../whole/project.ts'
import { fillBasket, pressShortcut, serveBasket } from './basket.ts'
import { openExport, recordIn } from './record.ts'

const FILE = 'bug.navscope.html'

let project, browser, builds, recording, heard

beforeAll(async () => {
  project = makeProject()
  browser = await launchChrome()
  builds = { broken: await serveBasket('broken'), fixed: await serveBasket('fixed'), other: await serveBasket('other') }
  const { page, read } = await recordIn(browser, builds.broken.url)
  await fillBasket(page)
  await page.evaluate('heard.length = 0')
  await pressShortcut(page)
  await page.click('#tea')
  await page.keyboard.press('Escape')
  await pressShortcut(page)
  await page.click('td::-p-text($12)')
  await page.keyboard.type('$30\n')
  await pressShortcut(page)
  await page.click('[role=alert]')
  await page.locator('>>> button[value=absent]').click()
  heard = await page.evaluate('heard')
  recording = await read()
  project.write('bug.json', writeRecording(recording))
  await project.cli('export', 'bug.json', '--as', 'html', '--out', FILE)
})

afterAll(async () => {
  await browser?.close()
  for (const build of Object.values(builds ?? {})) build.close()
  project?.remove()
})

async function replay(file, build) {
  const { code, stdout } = await project.cli('replay', file, '--url', builds[build].url, '--json')
  return { code, ...JSON.parse(stdout).recordings[0] }
}

test('what the tester points at becomes a step, and the app hears nothing of it', () => {
  expect(recording.steps.slice(4)).toMatchObject([
    { type: 'assert', wrong: '$12', right: '$30', target: { within: { role: 'row', hasText: 'Total' } } },
    { type: 'assert', wrong: 'Out of stock', right: '' },
  ])
  // Alt and Shift, before each shortcut.
  expect(heard).toEqual(Array(6).fill('keydown'))
  expect(JSON.stringify(recording.pictureParts)).not.toMatch(/This is wrong|Esc cancels/)
})

test('a replay of the exported page reproduces the wrong text, and passes on the right one', async () => {
  expect(await replay(FILE, 'broken')).toMatchObject({ code: 1, status: 'assertion', reproduced: true, step: 5 })
  expect(await replay(FILE, 'fixed')).toMatchObject({
    code: 0,
    message: expect.stringMatching(/Step 5 is fixed.*Step 6 is fixed/),
  })
})

test('a third text is neither, and is shown beside the recorded picture', async () => {
  const result = await replay(FILE, 'other')
  expect(result).toMatchObject({
    code: 1,
    status: 'diverged',
    message: expect.stringMatching(/^Step 5 shows "\$2", which is neither/),
  })
  const { page } = await openExport(browser, project.path(result.comparison))
  const totals = () =>
    page.$$eval('figure', (all) =>
      all.map(
        (one) =>
          `${one.querySelector('b').innerText} ${one.querySelector('iframe').contentDocument.querySelector('tr + tr td + td')?.innerText}`,
      ),
    )
  await expect.poll(totals).toEqual(['Recorded $12', 'In the replay $2'])
})

test('shrink keeps the assertion, and the steps that its wrong text needs', async () => {
  const { code } = await project.cli('shrink', FILE, '--url', builds.broken.url, '--out', 'short.json')
  const { steps } = JSON.parse(project.text('short.json'))
  expect([code, ...steps.map(({ wrong, target }) => wrong ?? target.name)]).toEqual([1, 'Add tea', '$12'])
})

test('the Playwright export fails on the wrong text, and passes on the right one', async () => {
  for (const build of ['broken', 'fixed'])
    await project.cli(
      'export',
      FILE,
      '--as',
      'playwright',
      '--url',
      builds[build].url,
      '--title',
      build,
      '--out',
      `${build}.spec.ts`,
    )
  project.write(
    'playwright.config.js',
    'export default { workers: 1, expect: { timeout: 2000 }, use: { leakCheck: false, launchOptions: { executablePath: process.env.CHROME_PATH } } }',
  )
  expect(await runPlaywright(project.dir, {})).toMatchObject({
    broken: { error: { message: expect.stringMatching(/toHaveText[^]*unexpected value "\$12"/) } },
    fixed: { status: 'passed' },
  })
})
