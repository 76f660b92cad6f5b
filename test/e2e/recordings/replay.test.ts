import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { findChrome } from '../../../src/automation/browser/find-chrome.ts'
import { HOSTILE } from '../../recording/hostile.ts'
import { pop, push, setUpProject } from './project.ts'

const project = setUpProject()
const { resolve } = createRequire(import.meta.url)
const SECRET = { NAVSCOPE_SECRET_TOKEN: 'open-sesame' }

let recording

beforeAll(async () => {
  recording = await project.record('visit.json', async (user, page) => {
    await user.issue(push('item', { id: '1' }))
    await user.move('back', '/')
    await user.move('forward', '/items/1')
    await page.reload()
    await user.issue(push('pay'))
    await user.reaches('/items/receipt')
    await user.issue(push('editor'))
    await page.waitForFunction(() => [...document.querySelectorAll('h1')].at(-1).textContent === 'editor')
    for (const answer of ['dismiss', 'accept']) {
      page.once('dialog', (dialog) => dialog[answer]())
      await user.issue(pop)
    }
    await user.issue(push('reset', { token: SECRET.NAVSCOPE_SECRET_TOKEN }))
  })
})

test('Back, Forward, a reload and the answers to a prompt are recorded, and the secret is not', async () => {
  expect(JSON.stringify(recording)).not.toContain('sesame')
  const { code, stdout } = await project.cli('print', 'visit.json')
  expect([code, ...stdout.trimEnd().split('\n')]).toEqual([
    0,
    '10 steps, from the screens that were open. Redacted: token.',
    ' 1. push item {"id":"1"}  → app/shop/item',
    ' 2. browserBack /  → app/shop/home',
    ' 3. browserForward /items/1  → app/shop/item',
    ' 4. reload /items/1  → app/shop/item',
    ' 5. push pay  → app/shop/pay',
    ' 6. push item {"id":"receipt"}  (by the app) → app/shop/item',
    ' 7. push editor  → app/shop/editor',
    ' 8. pop  (blocked) → app/shop/editor',
    ' 9. pop  → app/shop/item',
    '10. push reset {"token":"[redacted:token]"}  → app/shop/reset',
  ])
})

test('replay judges each file by itself, and names the step that failed', async () => {
  project.write('wrong.json', JSON.stringify([push('clear'), { ...push('pay'), expect: 'app/shop/pay' }, pop]))
  project.write('broken.json', JSON.stringify(['coupon', 'currency', 'total', 'clear'].map((route) => push(route))))
  project.write('typo.json', JSON.stringify([push('clear'), push('totl')]))
  const files = ['visit.json', 'wrong.json', 'broken.json', 'typo.json']
  const { code, stdout } = await project.cliOnApp('replay', ...files, '--secret', 'token=x', '--json')
  expect(code).toBe(1)
  expect(JSON.parse(stdout).recordings).toMatchObject([
    { status: 'passed', message: 'Replayed 10 steps.' },
    { status: 'diverged', step: 2, expected: 'app/shop/pay', actual: 'app/shop/item' },
    { status: 'page-error', step: 3, actual: expect.stringContaining('The coupon has no value') },
    { status: 'invalid', step: 2, message: expect.stringMatching(/Did you mean "total"\? Nothing was replayed/) },
  ])
})

test('an error that is to be ignored does not keep leaks from being judged', async () => {
  const { code, stdout } = await project.cliOnApp('leaks', 'broken.json', '--ignore-error', 'coupon has no', '--json')
  expect([code, JSON.parse(stdout).doubts]).toEqual([0, []])
})

test('a broken file among good ones stops the command before any browser starts', async () => {
  project.write('cut.json', '{ "version": 1, "steps": [\n{ "type": "pop" },')
  const { code, stdout, stderr } = await project.cliOnApp('replay', 'visit.json', 'cut.json')
  expect([code, stdout]).toEqual([2, ''])
  expect(stderr).toMatch(/^.*Cannot read cut\.json, line 2: the file ends in the middle.*\n$/)
})

/** Exports the visit with hostile text in it, and a copy that has to fail. */
async function exportBoth(as, extension, ...flags) {
  const steps = [...recording.steps, { ...push('item', { id: HOSTILE }), note: HOSTILE }]
  project.write('good.json', JSON.stringify({ ...recording, steps }))
  project.write('bad.json', JSON.stringify([{ ...push('clear'), expect: 'app/shop/home' }]))
  await project.cli('export', 'good.json', '--as', as, '--title', HOSTILE, '--out', `a${extension}`, ...flags)
  await project.cli('export', 'bad.json', '--as', as, '--out', `b${extension}`, ...flags)
}

test('a Playwright test runs as it was exported', async () => {
  await exportBoth('playwright', '.spec.ts', '--url', project.url())
  const config = JSON.stringify(join(import.meta.dirname, '../leaks/playwright-project/playwright.config.js'))
  project.write(
    'playwright.config.js',
    `import base from ${config}\nexport default { ...base, testMatch: '*.spec.ts' }`,
  )
  const args = [resolve('@playwright/test/cli'), 'test', '--reporter', 'json']
  const { stdout } = await project.node(args, { ...SECRET, CHROME_PATH: findChrome() })
  const specs = JSON.parse(stdout).suites.map(({ specs: [{ title, tests }] }) => ({ title, ...tests[0].results[0] }))
  expect(specs).toMatchObject([
    { title: HOSTILE, status: 'passed', errors: [] },
    { title: 'bad', status: 'failed', error: { message: expect.stringContaining('Step 1 (push clear) diverged') } },
  ])
})

test('a Vitest test runs as it was exported', async () => {
  await exportBoth('vitest', '.test.ts', '--navigator', './app/routes.ts#nav')
  project.write('vitest.config.js', 'export default { test: { include: ["*.test.ts"] } }')
  const args = [join(dirname(resolve('vitest/package.json')), 'vitest.mjs'), 'run', '--reporter', 'json']
  const { stdout } = await project.node(args, SECRET)
  const files = JSON.parse(stdout).testResults.toSorted((a, b) => a.name.localeCompare(b.name))
  expect(files.flatMap((file) => file.assertionResults)).toMatchObject([
    { title: HOSTILE, status: 'passed', failureMessages: [] },
    { status: 'failed', failureMessages: [expect.stringContaining('Step 1 (push clear) diverged')] },
  ])
})
