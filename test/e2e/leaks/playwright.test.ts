import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { copyPackage } from '../support/copy-package.ts'
import { NO_NAVSCOPE, serveApp } from '../support/serve-app.ts'
import { runPlaywright } from './run-playwright.ts'

let built
let app
let unchanged
/** Playwright's result for each of the project's tests, by title. */
let results

beforeAll(async () => {
  built = copyPackage()
  cpSync(join(import.meta.dirname, 'playwright-project'), built.dir, { recursive: true })
  app = await serveApp(join(import.meta.dirname, 'app'), { mode: 'production' })
  unchanged = await serveApp(join(import.meta.dirname, '../attach/apps'), { mode: 'production', alias: NO_NAVSCOPE })
  results = await runPlaywright(built.dir, { APP_URL: app.url, UNCHANGED_URL: unchanged.url })
}, 300_000)

afterAll(async () => {
  await app?.close()
  await unchanged?.close()
  built?.remove()
})

const failure = (text) => ({ status: 'failed', errors: [{ message: expect.stringContaining(text) }] })

test('a test that leaked fails, with the holder and the line, and the report as an attachment', () => {
  expect(results.leaks).toMatchObject(failure("Leak: interval is held by an interval's callback `poll`"))
  expect(results.leaks.errors[0].message).toMatch(/Source +\S*leaking-views\.tsx:\d+:\d+/)
  const { body } = results.leaks.attachments.find(({ name }) => name === 'leaks')
  expect(JSON.parse(atob(body)).leaks).toMatchObject([{ route: 'interval', cause: 'interval' }])
})

test('steps that a test hands over are repeated', () => {
  expect(results['repeats a dialog that leaks']).toMatchObject(failure('each time that the same steps are taken'))
})

test.each([
  'leaks what the baseline accepts',
  'repeats a dialog that cleans up',
  'types, logs and keeps a handle',
  'pauses the clock',
  'opts out',
])('a test that %s passes', (title) =>
  expect(results[title]).toMatchObject({ status: 'passed', errors: [], annotations: [] }),
)

test('a test can check before a reload', () => {
  expect(results['checks before a reload']).toMatchObject(failure('the Map `modelCache`'))
})

test('a test that has failed already is not checked', () => {
  expect(results['fails for its own reason']).toMatchObject(failure('toBe'))
})

test('an app without inspect() is never called clean', () => {
  expect(results['has no inspect()']).toMatchObject(failure("Call inspect(nav) from 'navscope/inspect'"))
})

test('a test that opens no app passes, with a note', () => {
  expect(results['opens no app']).toMatchObject({ status: 'passed', annotations: [{ type: 'leaks not checked' }] })
})

test('an app with no Navscope in it is attached to', () => {
  expect(results['leaks in an unchanged app']).toMatchObject(failure("Leak: clock is held by an interval's callback"))
})
