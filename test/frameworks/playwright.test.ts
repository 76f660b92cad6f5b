import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { runPlaywright } from '../e2e/leaks/run-playwright.ts'
import { copyPackage } from '../e2e/support/copy-package.ts'
import { serveCorpus } from './corpus.ts'

let built, app, results

beforeAll(async () => {
  built = copyPackage()
  app = await serveCorpus()
  cpSync(
    join(import.meta.dirname, '../e2e/leaks/playwright-project/playwright.config.js'),
    join(built.dir, 'playwright.config.js'),
  )
  cpSync(join(import.meta.dirname, 'libraries/playwright'), built.dir, { recursive: true })
  results = await runPlaywright(built.dir, { APP_URL: app.url })
}, 400_000)

afterAll(async () => {
  await app?.close()
  built?.remove()
})

function leaksOf(title) {
  const { body } = results[title].attachments.find(({ name }) => name === 'leaks')
  return JSON.parse(Buffer.from(body, 'base64').toString()).leaks
}
const signaturesOf = (title) =>
  leaksOf(title)
    .map(({ signature }) => signature)
    .sort()

test('a dialog that closed before the navigation is judged, and its growth is not claimed', () => {
  expect(leaksOf('dialog')).toMatchObject([{ signature: 'listener(paste):dialog-own-state.jsx#Picker.shuffle' }])
  expect(results.dialog.errors[0].message).toContain('growth was not confirmed')
})

test('a chart in a portal is visited again, for its origin and its cost', () => {
  expect(leaksOf('portal')).toMatchObject([{ grows: true, origin: { within: 'Sales' }, library: { name: 'chart.js' } }])
})

test('each holder is reported, with one signature under a fake clock and with no further visit', () => {
  const both = ['listener(resize):two-in-one.jsx#Leaky.(anonymous)', 'timer:two-in-one.jsx#Leaky.(anonymous)']
  for (const title of ['two', 'two under a clock', 'two in the middle of a test'])
    expect(signaturesOf(title)).toEqual(both)
})

test('the right use of libraries passes, with what they keep as annotations', () => {
  expect(results.libraries).toMatchObject({ status: 'passed', errors: [] })
  expect(results.libraries.annotations.map(({ type }) => type)).toContain('kept')
})

test('`revisit: "all"` finds what holds nothing of a screen', () => {
  expect(leaksOf('all')).toMatchObject([{ growth: { listeners: 1 }, nodes: [] }])
})
