import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { launchChrome } from '../../src/automation/browser/launch-chrome.ts'
import { ADAPTERS } from '../sources/sources.ts'
import { startNode } from './leaks/run-node.ts'
import { runPlaywright } from './leaks/run-playwright.ts'
import { copyPackage } from './support/copy-package.ts'
import { serveApp } from './support/serve-app.ts'
import { serveNotes } from './whole/project.ts'

// The release itself made each of these files, on the app beside them or on the routers' apps.
const RELEASE = join(import.meta.dirname, '../fixtures/e954120')

let built, library, routers

beforeAll(async () => {
  built = copyPackage()
  cpSync(RELEASE, built.dir, { recursive: true })
  library = await serveApp(join(built.dir, 'app'), { mode: 'production' })
  routers = await serveApp('test/e2e/sources/apps', { mode: 'production' })
})

afterAll(async () => {
  await library?.close()
  await routers?.close()
  built?.remove()
})

const stored = (file) => JSON.parse(readFileSync(join(RELEASE, file), 'utf8'))

async function cli(...args) {
  const { code, stdout } = await startNode([built.cli, ...args, '--json'], { cwd: built.dir }).ended
  return { code, ...JSON.parse(stdout) }
}

async function newPage() {
  const browser = await launchChrome()
  onTestFinished(() => browser.close())
  return browser.newPage()
}

const headingsOf = (page) => () => page.$$eval('h1', (all) => all.map((heading) => heading.textContent))

/** Each field at any depth, as `leaks.path.text`, with its type. */
const fieldsOf = (value, path = '') =>
  typeof value === 'object' && value
    ? Object.entries(value).flatMap(([key, inner]) => fieldsOf(inner, Array.isArray(value) ? path : `${path}.${key}`))
    : [`${path}: ${typeof value}`]

test('its recording replays, with Back, Forward and a reload', async () => {
  expect(await cli('replay', 'library.navscope.json', '--url', library.url)).toMatchObject({
    code: 0,
    recordings: [{ status: 'passed', message: 'Replayed 9 steps.' }],
  })
})

test.each(ADAPTERS)('its recording on $name replays, by the same route names', async ({ name }) => {
  const file = `${name}.navscope.json`
  expect(await cli('replay', file, '--url', `${routers.url}${name}/`)).toMatchObject({
    code: 0,
    recordings: [{ status: 'passed', message: `Replayed ${stored(file).steps.length} steps.` }],
  })
})

test("the next release's whole recording reproduces its bug with no backend", async () => {
  const notes = await serveNotes('broken')
  onTestFinished(() => notes.close())
  expect(await cli('replay', join(RELEASE, '../d9ccd7c/notes.navscope.json'), '--url', notes.url)).toMatchObject({
    code: 1,
    recordings: [{ reproduced: true, step: 12 }],
  })
})

test('the Playwright test that it exported passes', async () => {
  const config = JSON.stringify(join(import.meta.dirname, 'leaks/playwright-project/playwright.config.js'))
  writeFileSync(join(built.dir, 'playwright.config.js'), `export { default } from ${config}`)
  expect(await runPlaywright(built.dir, { APP_URL: library.url })).toMatchObject({ library: { status: 'passed' } })
})

test('the Vitest test that it exported passes', async () => {
  writeFileSync(join(built.dir, 'vitest.config.js'), 'export default { test: { include: ["*.vitest.ts"] } }')
  const vitest = join(dirname(createRequire(import.meta.url).resolve('vitest/package.json')), 'vitest.mjs')
  const { stdout } = await startNode([vitest, 'run', '--reporter', 'json'], { cwd: built.dir }).ended
  expect(JSON.parse(stdout).testResults[0].assertionResults).toMatchObject([{ title: 'library', status: 'passed' }])
})

test('a report has every field that its report had, and its baseline accepts the same leak', async () => {
  const before = stored('leaks-report.json')
  const report = await cli('leaks', '--url', library.url)
  expect(report).toMatchObject({ code: 1, visited: before.visited, leaks: [{ signature: before.leaks[0].signature }] })
  expect(fieldsOf(before).filter((field) => !fieldsOf(report).includes(field))).toEqual([])

  const judged = await cli('leaks', '--url', library.url, '--only', 'news', '--baseline', 'known-leaks.json')
  expect(judged).toMatchObject({ code: 0, leaks: [], stale: [], accepted: [{ reason: 'Known at the start' }] })
})

test('its saved tree is restored whole', async () => {
  const page = await newPage()
  const tree = stored('saved-tree.json')
  await page.goto(library.url)
  await page.evaluate((tree) => void window.nav.restore(tree), tree)
  await expect.poll(headingsOf(page)).toContain('Until 1970-01-02T00:00:00.000Z')
  expect(await page.evaluate(() => window.nav.save())).toEqual(tree)
})

test('a tab that it left open reloads into the same screens, and Back goes through its entries', async () => {
  const page = await newPage()
  const tab = stored('browser-tab.json')
  // A document of the same origin that starts no app.
  await page.goto(await page.goto(library.url).then(() => page.$eval('link[rel=stylesheet]', (link) => link.href)))
  await page.evaluate(({ entries, sessionStorage: items }) => {
    Object.assign(sessionStorage, items)
    for (const { state, href } of entries) history.pushState(state, '', href)
  }, tab)
  await page.reload()
  // The address has neither the first book nor the sheet.
  await expect.poll(headingsOf(page)).toEqual(['Book 7', 'Book 9', 'Until 1970-01-02T00:00:00.000Z'])
  for (const { state } of tab.entries.toReversed().slice(1)) {
    await page.evaluate(() => history.back())
    await expect.poll(() => page.evaluate(() => window.nav.save())).toEqual(state.navscope.tree)
  }
})
