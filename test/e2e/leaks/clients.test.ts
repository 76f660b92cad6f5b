/* One table of leaks and clean twins, through each client of the judge. */
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { panelIn } from '../panel/devtools.ts'
import { serveApp } from '../support/serve-app.ts'
import { makeProject } from '../whole/project.ts'
import { runPlaywright } from './run-playwright.ts'
import { EXHAUSTIVE } from '../../tags.ts'

/** The signature of each route's leak. Each has a twin that is clean. */
const TABLE = {
  held: 'listener(resize):table-cases.ts#useWidth.fit',
  helper: 'timer:table-cases.ts#cases.helper.start',
  cache: 'entry:table-cases.ts#cases',
}
const TWINS = Object.keys(TABLE).map((route) => `${route}Twin`)
const ROUTES = [...Object.keys(TABLE), ...TWINS]

let project, app, url

beforeAll(async () => {
  project = makeProject()
  app = await serveApp(join(import.meta.dirname, 'app'), { mode: 'production' })
  url = `${app.url}?cases=table`
})

afterAll(async () => {
  await app?.close()
  project?.remove()
})

const cli = async (...args) => JSON.parse((await project.cli(...args, '--url', url, '--json')).stdout)
const tableOf = (leaks) => Object.fromEntries(leaks.map(({ routes, signature }) => [routes.join(), signature]))
const visitsOf = (routes) => ({
  version: 1,
  steps: routes.flatMap((route) => [{ type: 'push', route }, { type: 'pop' }]),
})

test('the CLI, with and without a recording', EXHAUSTIVE, async () => {
  expect(tableOf((await cli('leaks')).leaks)).toEqual(TABLE)
  project.write('all.json', visitsOf(ROUTES))
  expect(tableOf((await cli('leaks', 'all.json')).leaks)).toEqual(TABLE)
})

test('`explore`', EXHAUSTIVE, async () => {
  const { findings, covered } = await cli('explore', '--seed', '1', '--steps', '30')
  for (const { file, leak } of findings) expect(leak.confirm).toContain(`npx navscope leaks ${file} --url `)
  expect(covered).toEqual(expect.arrayContaining(ROUTES))
  expect(tableOf(findings.map(({ leak }) => leak))).toEqual(TABLE)
  expect(findings.map(({ isShrunk, steps }) => isShrunk && steps <= 2)).toEqual([true, true, true])
})

test('`shrink`', EXHAUSTIVE, async () => {
  for (const route of Object.keys(TABLE)) {
    project.write('long.json', visitsOf([`${route}Twin`, route].slice(route === 'cache' ? 1 : 0)))
    expect(await cli('shrink', 'long.json', '--for', 'leak', '--out', 'short.json')).toMatchObject({
      kind: 'leak',
      message: expect.stringMatching(`^${route} is`),
    })
    expect(project.text('short.json')).not.toContain('Twin')
  }
  project.write('twins.json', visitsOf(TWINS))
  expect(await cli('shrink', 'twins.json', '--for', 'leak', '--out', 'short.json')).toMatchObject({ status: 'clean' })
})

test("the fixture's default", async () => {
  project.write(
    'playwright.config.js',
    'export default { use: { launchOptions: { executablePath: process.env.CHROME_PATH } } }',
  )
  project.write(
    'table.spec.js',
    `import { test } from 'navscope/playwright'
    test('table', async ({ page }) => {
      await page.goto('${url}')
      for (const name of ${JSON.stringify(ROUTES)}) {
        await page.getByRole('link', { name, exact: true }).click()
        await page.evaluate(() => void window.nav.pop())
      }
    })`,
  )
  const { table } = await runPlaywright(project.dir, {})
  expect(tableOf(JSON.parse(atob(table.attachments.find(({ name }) => name === 'leaks').body)).leaks)).toEqual(TABLE)
})

test('the panel, whose measuring can be cancelled', EXHAUSTIVE, async () => {
  const { openPanel } = await import(join(project.dir, 'dist/automation/browser/open-panel.js'))
  const { browser, page } = await openPanel(url, { headless: true })
  onTestFinished(() => browser.close())
  const panel = await panelIn(page, await page.openDevTools(), { width: 1300, height: 900 })
  const shown = (selector) => expect.poll(() => panel.text(selector), { timeout: 90_000 })
  async function measure(routes) {
    for (const route of routes) {
      await page.locator(`::-p-aria(${route})`).click()
      await page.evaluate(() => void window.nav.pop())
    }
    await panel.press('Check for leaks')
    await shown('.growth-note').toContain('Growth was not measured')
    await panel.press('Measure growth')
  }

  await measure(TWINS)
  await panel.press('Cancel')
  await shown('.view').toMatch(/Could not judge growth.*It was cancelled/s)

  await measure(ROUTES)
  await shown('.growth-note').toMatch(/^Visited \d+ routes again/)
  const cards = await panel.texts('.leak')
  expect(cards.map((card) => /^\s*(held|helper|cache)(Twin)?/.exec(card)[0].trim()).sort()).toEqual(
    Object.keys(TABLE).sort(),
  )
})
