import { rmSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { ChromeApp } from '../../src/automation/browser/chrome-app.ts'
import { readRecordingFile } from '../../src/automation/replay/recording-file.ts'
import { toHar } from '../../src/recording/exports/har.ts'
import { toPlaywright } from '../../src/recording/exports/tests.ts'
import { recordedErrors } from '../../src/recording/page-errors.ts'
import { readRecording } from '../../src/recording/read.ts'
import { writeRecording } from '../../src/recording/write.ts'
import { runPlaywright } from '../e2e/leaks/run-playwright.ts'
import { filesOf } from '../e2e/panel/files.ts'
import { chromeWith, loadingAnew } from '../e2e/panel/devtools.ts'
import { makeProject } from '../e2e/whole/project.ts'
import { EXHAUSTIVE, exhaustiveUnless } from '../tags.ts'
import { FLOWS, RandomSecret, UNJUDGED } from './flows/flows.js'
import { recordFlow, replayIn } from './flows/record-flow.ts'
import { serveFlows } from './flows/serve-flows.ts'

const BUG = 'Error: The planted bug'
/** To see that no flow is flaky: RUNS=10. */
const RUNS = Number(process.env.RUNS ?? 1)

let app, chrome, project, closeChrome
const recordings = {}

beforeAll(async () => {
  project = makeProject({ extension: true })
  app = await serveFlows()
  chrome = await new Promise((resolve, reject) => {
    const keepOpen = (opened) =>
      new Promise((close) => {
        closeChrome = close
        return resolve(opened)
      })
    ChromeApp.run({ url: `${app.url}Typo` }, keepOpen).catch(reject)
  })
})

afterAll(async () => {
  closeChrome?.()
  await app?.close()
  project?.remove()
})

async function record(name, flow) {
  Object.assign(app, { isDown: false, isFixed: false, counts: {} })
  const recording = await recordFlow(app.url + name, (page) => flow(page, app))
  app.isDown = true
  project.write(`${name}.json`, writeRecording(recording))
  recordings[name] = readRecording(project.text(`${name}.json`), name)
  expect(recordedErrors(recordings[name])).toEqual([BUG])
  return recordings[name]
}

async function replayOn(twin, recording) {
  Object.assign(app, { isFixed: twin === 'fixed', reached: [] })
  const report = await replayIn(chrome, recording)
  expect(app.reached).toEqual([])
  return report
}

/** These have one of each mechanism. */
const SAMPLE = ['Tiptap', 'Typo', 'Polling', 'Autosave', 'Random', 'Socket', 'DragDrop', 'Upload', 'Popup']

for (const name of Object.keys(FLOWS))
  test(
    `${name} reproduces with the backend down, and passes on its fixed twin`,
    { repeats: RUNS - 1, ...exhaustiveUnless(SAMPLE.includes(name)) },
    async () => {
      const recording = await record(name, FLOWS[name])
      expect(await replayOn('broken', recording)).toMatchObject({ reproduced: true, actual: BUG })
      expect(await replayOn('fixed', recording)).toMatchObject({ status: 'passed', title: 'reached' })
    },
  )

test.for(Object.keys(UNJUDGED))('%s could not be judged, and the gap is named', { repeats: RUNS - 1 }, async (name) => {
  const [gap, flow] = UNJUDGED[name]
  expect(await replayOn('broken', await record(name, flow))).toMatchObject({
    status: 'could-not-judge',
    actual: expect.stringContaining(gap),
  })
})

test('a secret that was made from Math.random takes the seeds with it', async () => {
  const recording = await record('RandomSecret', RandomSecret)
  expect(project.text('RandomSecret.json')).not.toContain('"seed"')
  expect(await replayOn('broken', recording)).toMatchObject({ reproduced: true })
  expect(await replayOn('fixed', recording)).toMatchObject({
    status: 'could-not-judge',
    actual: expect.stringContaining('Math.random'),
  })
})

test("a phone of Chrome's Recorder gets a touch, and a recording's language leaves its user agent alone", async () => {
  const phone = { type: 'setViewport', width: 390, height: 700, deviceScaleFactor: 2, isMobile: true, hasTouch: true }
  const steps = [
    phone,
    { type: 'navigate', url: 'https://app.invalid/Tap' },
    { type: 'click', selectors: ['text/Ro'], offsetX: 5, offsetY: 5, deviceType: 'touch' },
    { type: 'waitForElement', selectors: ['text/true true'] },
  ]
  const recording = readRecording(JSON.stringify({ title: 'Tap', steps }), 'tap.json')
  Object.assign(recording.start, { locale: 'de-CH', device: { ...recording.start.device, userAgent: 'Mobile' } })
  expect(await replayOn('broken', recording)).toMatchObject({ status: 'passed' })
  expect(await chrome.page.evaluate(() => [navigator.language, devicePixelRatio])).toEqual(['de-CH', 2])
})

test('a recording of navigation alone has a gap where an error follows keys that it lacks', async () => {
  Object.assign(app, { isFixed: false })
  await chrome.setUpNextLoad(undefined)
  await FLOWS.Typo(chrome.page)
  const recording = await chrome.agent.call('getRecording', {})
  expect(await replayOn('broken', recording)).toMatchObject({
    status: 'could-not-judge',
    actual: expect.stringContaining('key'),
  })
})

test('the replay of navigation alone waits for an error that came late', async () => {
  app.isFixed = false
  await ChromeApp.run({ url: `${app.url}LateAfterLink` }, async (other) => {
    await Promise.all([new Promise((resolve) => other.page.once('pageerror', resolve)), other.page.click('a + a')])
    expect(await replayIn(other, await other.agent.call('getRecording', {}))).toMatchObject({ reproduced: true })
  })
})

const readChromeRecorder = () => readRecordingFile(new URL('flows/chrome-recorder.json', import.meta.url))

test("a file that Chrome's own Recorder exported does all that its tester did", async () => {
  expect(await replayOn('broken', readChromeRecorder())).toMatchObject({ status: 'page-error', actual: BUG })
  expect(await replayOn('fixed', readChromeRecorder())).toMatchObject({ status: 'passed', title: 'reached' })
})

describe('the other clients', () => {
  const names = process.env.RUNS ? Object.keys(FLOWS) : SAMPLE
  beforeAll(async () => {
    for (const name of names) if (!recordings[name]) await record(name, FLOWS[name])
    if (!recordings.Located) await record('Located', UNJUDGED.Located[1])
  }, 600_000)

  test('replay and shrink exit with 2 and name the gap', async () => {
    for (const command of [['replay'], ['shrink', '--out', 'short.json']]) {
      const { code, stdout, stderr } = await project.cli(...command, 'Located.json', '--url', app.url)
      expect([code, stdout + stderr]).toEqual([
        2,
        expect.stringMatching(/step 1 this was not recorded: The user's location/),
      ])
    }
  })

  test(
    'an exported test fails for the bug, passes on the fixed twin, and fails for a gap',
    { ...EXHAUSTIVE, timeout: 600_000 },
    async () => {
      recordings.Order = readChromeRecorder()
      for (const name of [...names, 'Order', 'Located']) {
        project.write(
          `${name}.spec.ts`,
          toPlaywright(recordings[name], { title: name, url: app.url, har: `${name}.har` }),
        )
        project.write(`${name}.har`, toHar(recordings[name]))
      }
      const use = '{ leakCheck: false, launchOptions: { executablePath: process.env.CHROME_PATH } }'
      project.write('playwright.config.js', `export default { workers: 1, use: ${use} }`)
      async function outcomesOn(twin) {
        Object.assign(app, { isFixed: twin === 'fixed', reached: [] })
        const results = Object.entries(await runPlaywright(project.dir, {}))
        expect(app.reached).toEqual([])
        return Object.fromEntries(results.map(([name, { status, error }]) => [name, error?.message ?? status]))
      }
      const all = (outcome) => ({
        ...Object.fromEntries([...names, 'Order'].map((name) => [name, outcome])),
        Located: expect.stringMatching(/Could not judge.*location/),
      })
      expect(await outcomesOn('broken')).toEqual(all(expect.stringContaining(BUG)))
      expect(await outcomesOn('fixed')).toEqual(all('passed'))
    },
  )

  test('the panel reproduces each, and does not pass over a gap', { ...EXHAUSTIVE, timeout: 600_000 }, async () => {
    const extension = await chromeWith(project.extension)
    onTestFinished(() => extension.close())
    const page = await extension.browser.newPage()
    Object.assign(app, { isFixed: false, reached: [] })
    await page.goto(`${app.url}Typo`)
    const panel = await extension.openPanel(page)
    await panel.press('Inspect this page')
    await panel.frame.waitForSelector('.active-path')
    const outcomes = {}
    // The panel cannot imitate an input method or `:hover`, and says so.
    const imitable = names.filter((name) => name !== 'Composed' && name !== 'Unseen')
    for (const name of [...imitable, 'Unseen', 'Located']) {
      await panel.drop(`${name}.json`, project.text(`${name}.json`))
      await expect.poll(() => panel.text('.view .toolbar')).toContain(`${name}.json`)
      await panel.frame.select('[aria-label=Speed]', 'Infinity')
      await panel.press('Replay')
      await expect.poll(() => panel.text('.view .banner')).toMatch(/Step \d|Replayed|judge/)
      outcomes[name] = await panel.text('.view .banner')
    }
    expect(outcomes).toEqual({
      ...Object.fromEntries(
        imitable.map((name) => [name, expect.stringContaining('reproduced the recorded page error')]),
      ),
      Unseen: expect.stringMatching(/Could not judge.*:hover/),
      Located: expect.stringMatching(/Could not judge.*location/),
    })
    expect(app.reached).toEqual([])
  })
})

test('the extension records in a frame and in a popup too', async () => {
  const extension = await chromeWith(project.extension)
  onTestFinished(() => extension.close())
  const files = await filesOf(extension.browser, project.dir)
  for (const name of ['Frame', 'Popup']) {
    Object.assign(app, { isDown: false, isFixed: false })
    const page = await extension.browser.newPage()
    await page.goto(app.url + name)
    const panel = await extension.openPanel(page)
    await panel.press('Inspect this page')
    await panel.press('Recording')
    await loadingAnew(page, () => panel.press('Record everything'))
    await FLOWS[name](page)
    await expect.poll(() => panel.texts('.row.step .outcome')).toEqual(['page error'])
    for (const button of ['Export the recording', 'Recording file', 'Save the file']) await panel.press(button)
    const recording = readRecording(await files.downloaded('recording.navscope.json'), name)
    rmSync(project.path('recording.navscope.json'))
    await page.close()
    app.isDown = true
    expect(await replayOn('fixed', recording)).toMatchObject({ status: 'passed', title: 'reached' })
  }
})
