import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'

test("a role and a name find the same elements as Playwright's own query, in the same order", async () => {
  const lib = { entry: join(import.meta.dirname, 'compare-roles.js'), formats: ['iife'], name: 'roles' }
  const [{ output }] = await build({ configFile: false, logLevel: 'error', build: { write: false, lib } })
  const browser = await launchChrome()
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  await page.goto(pathToFileURL(join(import.meta.dirname, 'roles.html')).href)
  await page.evaluate(output[0].code)
  const { count, differences } = await page.evaluate('compareRoles()')
  expect(differences).toEqual([])
  expect(count).toBeGreaterThan(25)
})
