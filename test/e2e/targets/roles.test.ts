import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'vite'
import { afterAll, expect, test } from 'vitest'
import { launchChrome } from '../../../src/automation/browser/launch-chrome.ts'

const lib = { entry: join(import.meta.dirname, 'in-page.js'), formats: ['iife'], name: 'roles' }
const [{ output }] = await build({ configFile: false, logLevel: 'error', build: { write: false, lib } })
const browser = await launchChrome()
afterAll(() => browser.close())

async function open() {
  const page = await browser.newPage()
  await page.goto(pathToFileURL(join(import.meta.dirname, 'roles.html')).href)
  await page.evaluate(output[0].code)
  return page
}

test("a role and a name find the same elements as Playwright's own query, in the same order", async () => {
  const { count, differences } = await (await open()).evaluate('compareRoles()')
  expect(differences).toEqual([])
  expect(count).toBeGreaterThan(25)
})

test('a search that is kept for the next action sees each change of the page, even in the same task', async () => {
  const counts = await (
    await open()
  ).evaluate(() => {
    document.body.innerHTML = '<button>Save</button><div>Save</div><p></p>'
    window.keepSearchResults()
    const [button, div, p] = document.body.children
    const changes = [
      () => {},
      () => document.body.append(button.cloneNode(true)),
      () => div.setAttribute('role', 'button'),
      () => p.attachShadow({ mode: 'open' }).append(button.cloneNode(true)),
      () => button.firstChild.replaceData(0, 4, 'Drop'),
      () => div.remove(),
    ]
    return changes.map((change) => {
      change()
      return window.findAll({ role: 'button', hasText: 'Save' }).length
    })
  })
  expect(counts).toEqual([1, 2, 3, 4, 3, 2])
})
