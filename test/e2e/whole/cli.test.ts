import { existsSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { runPlaywright } from '../leaks/run-playwright.ts'
import { PASSWORD, startNotesBackend, TOKEN } from './backend.ts'
import { makeProject, serveNotes } from './project.ts'
import { EXHAUSTIVE } from '../../tags.ts'

const BUG = "TypeError: Cannot read properties of undefined (reading 'name')"
const FILE = 'meetTheBug.json'

let project, backend, broken, fixed, recorded

beforeAll(async () => {
  project = makeProject()
  ;[broken, fixed] = [await serveNotes('broken'), await serveNotes('fixed')]
  backend = await startNotesBackend()
  recorded = await project.record('meetTheBug', broken.url, backend)
  backend.close()
})

afterAll(async () => {
  await Promise.all([broken?.close(), fixed?.close()])
  project?.remove()
})

const stepsIn = async (file) => (await project.cli('print', file)).stdout.match(/(?<=^ ?\d+\. ).*?(?= {2}|$)/gm)

async function replay(file, app, ...flags) {
  const { code, stdout } = await project.cli('replay', file, '--url', app.url, '--json', ...flags)
  return { code, ...JSON.parse(stdout).recordings[0] }
}

test('the steps read as plain words, with the commands under them', async () => {
  expect(recorded).toMatchObject({ code: 0, stdout: expect.stringContaining('Email: ann@example.com') })
  expect(await stepsIn(FILE)).toEqual([
    'Type "ann@example.com" in Email',
    'Type "[redacted:password]" in Password',
    'Press Enter in Password',
    'Click Help',
    'Type "Tea" in Title',
    'Choose "Green" in Colour',
    'Check Pinned',
    'Click Save',
    'Click All notes',
    'Click Tea',
    'Click Share',
    'Click Make a link',
    'Press Escape in Make a link',
    'browserBack',
  ])
  expect((await project.cli('print', FILE)).stdout).toMatch(/Click All notes.*\n +↳ openLink \/notes\n/)
})

test('no secret is in the file, or in what was printed', () => {
  for (const secret of [PASSWORD, ...TOKEN.split('.')])
    expect(project.text(FILE) + recorded.stdout).not.toContain(secret)
})

describe('with the backend stopped', () => {
  test('the replay reproduces the bug', async () => {
    expect(await replay(FILE, broken)).toMatchObject({ code: 1, reproduced: true, step: 12, actual: BUG })
  })

  test('it passes on the fixed build, which is restyled', async () => {
    expect(await replay(FILE, fixed)).toMatchObject({ code: 0, status: 'passed' })
  })

  test('it shrinks to the steps that matter', EXHAUSTIVE, async () => {
    expect(await project.cli('shrink', FILE, '--url', broken.url, '--out', 'short.json')).toMatchObject({ code: 1 })
    expect(await stepsIn('short.json')).toEqual([
      'Type "ann@example.com" in Email',
      'Type "[redacted:password]" in Password',
      'Press Enter in Password',
      'Type "Tea" in Title',
      'Click Save',
      'Click Share',
      'Click Make a link',
    ])
    expect(await replay('short.json', broken)).toMatchObject({ reproduced: true, step: 7 })
  })

  test('it is a leak scenario', EXHAUSTIVE, async () => {
    const leaks = (app) =>
      project.cli('leaks', FILE, '--url', app.url, '--json', '--grace', '0', '--ignore-error', 'TypeError')
    expect(JSON.parse((await leaks(broken)).stdout)).toMatchObject({ doubts: [], leaks: [{ route: 'notes.:id' }] })
    expect(await leaks(fixed)).toMatchObject({ code: 0 })
  })

  test('a target that has gone is named, with what is there and a picture', async () => {
    const renamed = await serveNotes('renamed')
    onTestFinished(() => renamed.close())
    const { code, message, screenshot } = await replay(FILE, renamed)
    expect([code, message]).toEqual([
      1,
      'Step 8 (Click Save) diverged. Its target, Save, is not on the page. The page has: button "Help", button "Store".',
    ])
    expect(existsSync(project.path(screenshot))).toBe(true)
  })

  test('a request with no answer is named as that, and not as the error that follows', async () => {
    const number = JSON.parse(project.text(FILE)).answers.findLastIndex(({ method }) => method === 'POST') + 1
    await project.cli('export', FILE, '--as', 'recording', '--strike-answer', `${number}`, '--out', 'struck.json')
    const message = expect.stringMatching(/^Step 8 \(Click Save\): the recording has no answer to POST \S+\/notes\?/)
    expect(await replay('struck.json', fixed)).toMatchObject({ code: 2, status: 'no-answer', message })
  })

  test('a value that is struck out is gone, and the rest still replays', async () => {
    await project.cli('export', FILE, '--as', 'recording', '--strike', 'ann@example.com', '--out', 'shared.json')
    expect(project.text('shared.json')).not.toContain('ann@')
    expect(await replay('shared.json', broken)).toMatchObject({ reproduced: true })
  })

  test('the Playwright export runs as generated, and so does a replay in a test', async () => {
    await project.cli('export', FILE, '--as', 'playwright', '--out', 'bug.spec.ts')
    expect(project.text('bug.spec.ts')).toContain(
      "await page.getByRole('button', { name: 'Save', exact: true }).click()",
    )
    project.write(
      'replay.spec.ts',
      `import { replay, test } from 'navscope/playwright'\ntest('replay', ({ page }) => replay(page, '${FILE}'))`,
    )
    const use = '{ baseURL: process.env.APP, launchOptions: { executablePath: process.env.CHROME_PATH } }'
    project.write('playwright.config.js', `export default { workers: 1, use: ${use} }`)
    const passing = { status: 'passed' }
    expect(await runPlaywright(project.dir, { APP: fixed.url })).toMatchObject({ meetTheBug: passing, replay: passing })
    const failing = { error: { message: expect.stringContaining(BUG) } }
    expect(await runPlaywright(project.dir, { APP: broken.url })).toMatchObject({
      meetTheBug: failing,
      replay: failing,
    })
  })
})

describe('with a backend that runs', () => {
  let live
  beforeAll(async () => {
    live = await startNotesBackend()
  })
  afterAll(() => live?.close())

  test('recorded answers send it nothing, and --network live asks it', async () => {
    project.write('moved.json', project.text(FILE).replaceAll(backend.host, live.host))
    expect(await replay('moved.json', fixed)).toMatchObject({ status: 'passed' })
    expect(live.requests).toEqual([])
    const flags = ['--network', 'live', '--secret', `password=${PASSWORD}`]
    expect(await replay('moved.json', fixed, ...flags)).toMatchObject({ status: 'passed' })
    expect(live.requests).toContain('POST /notes')
  })

  test('each kind of action does the same again, and what was not captured is marked at its step', async () => {
    expect(await project.record('useWidgets', `${broken.url}widgets`, live)).toMatchObject({ code: 0 })
    const { start, steps, ...rest } = JSON.parse(project.text('useWidgets.json'))
    const got = String.raw`double, search green tea, "one\ntwo", pasted one${'\n'}two, 2031-05-06, Large, Mug false, shadow, by style, by script, row 51, "Tea2", "Mug2", while saving true`
    expect(steps.flatMap(({ errors = [] }) => errors)).toEqual([expect.stringContaining(got)])
    expect(
      steps.flatMap(({ target, gaps = [] }) => gaps.map((gap) => `${target.name ?? 'canvas'}: ${String(gap)}`)),
    ).toEqual([expect.stringMatching(/^Download: .*past the limit of 2 MiB/)])
    expect(steps.find(({ target }) => target.name === 'Large').closes).toEqual(['listbox'])
    const { stdout } = await project.cli('replay', 'useWidgets.json', '--url', broken.url, '--ignore-error', 'Got')
    expect(stdout).toMatch(/left out of the file.\n +What was not recorded takes --network live/)
    const storage = { ...start.storage, session: { tab: 'mine' } }
    const setting = { date: '2011-05-05T10:00:00Z', viewport: { width: 900, height: 700 }, storage }
    const unchecked = steps.slice(0, -1).map((step) => ({ ...step, errors: undefined }))
    project.write('widgets.json', { ...rest, start: { ...start, ...setting }, steps: unchecked })
    expect(await replay('widgets.json', broken)).toMatchObject({ actual: `Error: Got ${got}, 2011, 900, mine` })
  })

  test("an export of Chrome's Recorder replays at --url", async () => {
    const change = (selectors, value) => ({ type: 'change', value, selectors, target: 'main' })
    const click = (...selectors) => ({ type: 'click', selectors, offsetX: 4, offsetY: 4, target: 'main' })
    project.write('chrome.json', {
      title: 'Save a note',
      steps: [
        { type: 'setViewport', width: 800, height: 600, deviceScaleFactor: 1, isMobile: false },
        { type: 'navigate', url: 'https://notes.invalid/', assertedEvents: [{ type: 'navigation' }] },
        change([['aria/Email'], ['#gone']], 'ann@example.com'),
        change([['xpath///input[@type="password"]']], PASSWORD),
        ...['keyDown', 'keyUp'].map((type) => ({ type, key: 'Enter', target: 'main' })),
        change([['aria/Title']], 'Mug'),
        change([['pierce/select']], 'Green'),
        click(['aria/Save[role="button"]'], ['button:nth-of-type(2)']),
        click(['.css-1x2y3z'], ['text/Share']),
        click(['aria/Make a link']),
      ],
    })
    project.write('storage.json', live.storageFor(broken.url))
    expect(await replay('chrome.json', broken, '--network', 'live', '--storage-state', 'storage.json')).toMatchObject({
      step: 8,
      actual: BUG,
    })
  })
})
