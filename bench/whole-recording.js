// What recording everything adds to a click, and a replay's time beside Playwright's. Run `npm run build` first.
//   node bench/whole-recording.js [click] [replay] [scale]
import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { promisify } from 'node:util'
import { findChrome } from '../dist/automation/browser/find-chrome.js'
import { root } from '../scripts/run.js'
import { median, report } from './figures.js'
import { loadSource } from './load-source.js'

const { chromeWith } = await loadSource('test/e2e/panel/devtools.ts')
const { serveShop } = await loadSource('test/e2e/support/serve-app.ts')
const { makeProject, serveNotes } = await loadSource('test/e2e/whole/project.ts')
const { startNotesBackend } = await loadSource('test/e2e/whole/backend.ts')

const [CLICK_ROUNDS, REPLAY_ROUNDS] = [15, 3]

/** Runs in the shop: notes the time from each press of the mouse to the frame after its click. */
function timeClicks() {
  let downAt
  window.taken = []
  addEventListener('pointerdown', (event) => (downAt = event.timeStamp), true)
  addEventListener(
    'click',
    () => requestAnimationFrame(() => setTimeout(() => window.taken.push(performance.now() - downAt))),
    true,
  )
}

async function browse(page, times) {
  await page.evaluate(() => (window.taken = []))
  for (let count = 0; count < 2 * times; count++) {
    const point = await page.evaluate(
      (selector) => {
        const { x, y, width, height } = document.querySelector(selector).getBoundingClientRect()
        return [x + width / 2, y + height / 2]
      },
      count % 2 ? 'button[aria-label="Back"]' : 'a[href="/products/42"]',
    )
    await page.mouse.click(...point)
    // A person's pace, at which the recorder's later work falls between the clicks.
    await delay(250)
  }
  const taken = await page.evaluate(() => window.taken)
  return median(taken.flatMap((time, at) => (at % 2 ? (time + taken[at - 1]) / 2 : [])))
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
  for (let round = 0; round < CLICK_ROUNDS; round++) {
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
  const [without, recorded] = sides.map(({ times }) => times)
  const figures = `${median(recorded).toFixed(1)} ms against ${median(without).toFixed(1)} ms`
  report(
    'A click while everything is recorded',
    median(recorded.map((time, round) => time / without[round])),
    { atMost: 1.1 },
    figures,
  )
  for (const one of [chrome, ...sides.map(({ app }) => app)]) await one.close()
}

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

async function scale() {
  const [project, app] = [makeProject(), await serveNotes('fixed')]
  const steps = [await recordNotes(project, app, 'few.json', 24), await recordNotes(project, app, 'many.json', 249)]
  const [few, many] = await timeEach(
    project,
    ['few.json', 'many.json'].map((file) => replaying(project, app, file)),
    1,
  )
  report(
    `Replaying ${steps[1]} actions, against ${steps[0]}`,
    many / few,
    { atMost: 12 },
    `${many.toFixed(1)} s against ${few.toFixed(1)} s`,
  )
  await app.close()
  project.remove()
}

const ROWS = { click, replay, scale }
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROWS)) await ROWS[name]()
