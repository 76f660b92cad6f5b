// What recording everything adds to a click, and a replay's time beside Playwright's. Run `npm run build` first.
//   node bench/whole-recording.js [click] [large] [sudden] [replay] [scale]
import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { promisify } from 'node:util'
import { findChrome } from '../dist/automation/browser/find-chrome.js'
import { launchChrome } from '../dist/automation/browser/launch-chrome.js'
import { root } from '../scripts/run.js'
import { median, report } from './figures.js'
import { loadSource } from './load-source.js'

const { chromeWith } = await loadSource('test/e2e/panel/devtools.ts')
const { startBackend } = await loadSource('test/e2e/leaks/backend.ts')
const { recordIn } = await loadSource('test/e2e/pictures/record.ts')
const { serveShop } = await loadSource('test/e2e/support/serve-app.ts')
const { makeProject, serveNotes } = await loadSource('test/e2e/whole/project.ts')
const { startNotesBackend } = await loadSource('test/e2e/whole/backend.ts')

/** With only 15 rounds, the shop's ratio differs by 0.1 between runs. */
const [SHOP_ROUNDS, CLICK_ROUNDS, REPLAY_ROUNDS] = [31, 15, 3]
/** In milliseconds. */
const AIMING = 150

/** Runs in the page: notes the time from each press of the mouse to the frame after its click. */
function timeClicks() {
  let downAt
  window.taken = []
  addEventListener(
    'pointerdown',
    (event) => {
      downAt = event.timeStamp
    },
    true,
  )
  addEventListener(
    'click',
    () => requestAnimationFrame(() => setTimeout(() => window.taken.push(performance.now() - downAt))),
    true,
  )
}

/** Clicks each in turn, and gives the times. */
async function clickEach(page, selectors, aiming = AIMING) {
  await page.evaluate(() => {
    window.taken = []
  })
  for (const selector of selectors) {
    const point = await page.evaluate((wanted) => {
      const { x, y, width, height } = document.querySelector(wanted).getBoundingClientRect()
      return [x + width / 2, y + height / 2]
    }, selector)
    // A person's pace: the pointer rests on its target for a moment, and the recorder's later work falls between the clicks.
    await page.mouse.move(...point)
    await delay(aiming)
    await page.mouse.down()
    await page.mouse.up()
    await delay(250)
  }
  return page.evaluate(() => window.taken)
}

async function browse(page, times) {
  const thereAndBack = ['a[href="/products/42"]', 'button[aria-label="Back"]']
  const taken = await clickEach(page, Array.from({ length: times }, () => thereAndBack).flat())
  return median(taken.flatMap((time, at) => (at % 2 ? (time + taken[at - 1]) / 2 : [])))
}

function reportClicks(work, [without, recorded]) {
  const figures = `${median(recorded).toFixed(1)} ms against ${median(without).toFixed(1)} ms`
  report(work, median(recorded.map((time, round) => time / without[round])), { atMost: 1.15 }, figures)
}

/** DevTools is open on the panel on both sides, so that only Navscope's own cost differs. */
async function click() {
  const chrome = await chromeWith(join(root, 'dist/extension'))
  const page = await chrome.browser.newPage()
  const panel = await chrome.openPanel(page)
  await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }])
  const sides = []
  for (const records of [false, true]) {
    const define = { 'import.meta.env.DEV': String(records) }
    sides.push({ records, times: [], app: await serveShop({ mode: 'production', define }) })
  }
  for (let round = 0; round < SHOP_ROUNDS; round++) {
    for (const { app, records, times } of round % 2 ? sides.toReversed() : sides) {
      await page.goto(app.url)
      if (records && round === 0) {
        await panel.press('Recording')
        await Promise.all([page.waitForNavigation(), panel.press('Record everything')])
      }
      if (records) await panel.frame.waitForSelector('::-p-text(Recording everything)')
      await page.waitForSelector('button')
      await page.evaluate(() => document.querySelector('form button')?.click())
      await page.waitForSelector('a[href="/products/42"]')
      await page.evaluate(timeClicks)
      await browse(page, 2)
      times.push(await browse(page, 5))
    }
  }
  reportClicks(
    'A click while everything is recorded',
    sides.map(({ times }) => times),
  )
  for (const one of [chrome, ...sides.map(({ app }) => app)]) await one.close()
}

/** The recorder is put into the page as `navscope record` does it. The other tab has nothing of Navscope. */
async function inLargePage(work, aiming) {
  const html = readFileSync(join(root, 'bench/large-table.html'))
  const server = await startBackend((_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(html))
  const [url, browser] = [`http://${server.host}/`, await launchChrome()]
  const [bare, { page: recorded, read }] = [await browser.newPage(), await recordIn(browser, url)]
  await bare.goto(url)
  const sides = [bare, recorded].map((page) => ({ page, times: [] }))
  const buttons = Array.from({ length: 10 }, (_, row) => `tr:nth-child(${row + 1}) button`)
  for (const { page } of sides) await page.evaluate(timeClicks)
  for (let round = 0; round < CLICK_ROUNDS; round++)
    for (const { page, times } of round % 2 ? sides.toReversed() : sides)
      times.push(median(await clickEach(page, buttons, aiming)))
  const pictured = (await read()).steps.filter(({ type, picture }) => type === 'click' && picture?.root !== undefined)
  if (pictured.length !== CLICK_ROUNDS * buttons.length)
    throw new Error(`Only ${pictured.length} clicks have a picture.`)
  reportClicks(
    work,
    sides.map(({ times }) => times),
  )
  await browser.close()
  server.close()
}

const large = () => inLargePage('A click on a page of 5,000 elements', AIMING)
const sudden = () => inLargePage('The same with no rest, as from a finger or a script', 0)

const scriptFor = (notes) => `import { signIn } from './flows.js'
export default async (page) => {
  const named = (name) => page.locator('::-p-aria(' + name + ')')
  await signIn(page)
  await named('Help').click()
  for (let note = 0; note < ${notes}; note++) {
    await named('Title').fill('Note ' + note)
    await page.locator('[name=pinned]').click()
    await named('Save').click()
    await named('All notes').click()
  }
}`

/** Records four actions for each note, and four more to sign in. Gives the number of steps. */
async function recordNotes(project, app, file, notes) {
  const backend = await startNotesBackend()
  project.write('storage.json', backend.storageFor(app.url))
  project.write('notes.js', scriptFor(notes))
  await project.cli('record', app.url, '--out', file, '--script', 'notes.js', '--storage-state', 'storage.json')
  backend.close()
  return JSON.parse(project.text(file)).steps.length
}

/** The median seconds of each command, which are run in turn. */
async function timeEach(project, commands, rounds) {
  const seconds = commands.map(() => [])
  for (let round = 0; round < rounds; round++)
    for (const [at, command] of commands.entries()) {
      const start = performance.now()
      await promisify(execFile)(process.execPath, command, { cwd: project.dir })
      seconds[at].push((performance.now() - start) / 1000)
    }
  return seconds.map(median)
}

const replaying = (project, app, file) => [project.path('dist/cli/main.js'), 'replay', file, '--url', app.url]

async function replay() {
  const [project, app] = [makeProject(), await serveNotes('fixed')]
  const steps = await recordNotes(project, app, 'a.json', 24)
  await project.cli('export', 'a.json', '--as', 'playwright', '--url', app.url, '--out', 'a.spec.ts')
  // Only Playwright's own calls are timed, and not the waits that Navscope adds to its export.
  project.write('a.spec.ts', project.text('a.spec.ts').replace(/.*recorded\.(waitUntil|seedRandom).*\n/g, ''))
  const use = { leakCheck: false, launchOptions: { executablePath: findChrome() } }
  project.write('playwright.config.js', `export default ${JSON.stringify({ use })}`)
  const playwright = [join(root, 'node_modules/@playwright/test/cli.js'), 'test']
  const [ours, theirs] = await timeEach(project, [replaying(project, app, 'a.json'), playwright], REPLAY_ROUNDS)
  const work = `Replaying ${steps} actions, against Playwright running their export`
  report(work, ours / theirs, { atMost: 0.6 }, `${ours.toFixed(1)} s against ${theirs.toFixed(1)} s`)
  await app.close()
  project.remove()
}

/** After each new note, the server sends all the notes so far. */
async function scale() {
  const [project, app] = [makeProject(), await serveNotes('fixed')]
  const steps = []
  const recordingTimes = []
  for (const [file, notes] of Object.entries({ 'few.json': 24, 'many.json': 249 })) {
    const start = performance.now()
    steps.push(await recordNotes(project, app, file, notes))
    recordingTimes.push((performance.now() - start) / 1000)
  }
  const [few, many] = await timeEach(
    project,
    ['few.json', 'many.json'].map((file) => replaying(project, app, file)),
    1,
  )
  const kilobytes = ['few.json', 'many.json'].map((file) => Buffer.byteLength(project.text(file)) / 1000)
  const compare = (work, [small, large], unit) =>
    report(
      `${work} ${steps[1]} actions, against ${steps[0]}`,
      large / small,
      { atMost: 12 },
      `${large.toFixed(1)} ${unit} against ${small.toFixed(1)} ${unit}`,
    )
  compare('Recording', recordingTimes, 's')
  compare('Replaying', [few, many], 's')
  compare('The file of', kilobytes, 'kB')
  await app.close()
  project.remove()
}

const ROWS = { click, large, sudden, replay, scale }
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROWS)) await ROWS[name]()
