import { join } from 'node:path'
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest'
import { copyPackage } from '../support/copy-package.ts'
import { serveShop } from '../support/serve-app.ts'
import { panelIn } from './devtools.ts'
import { filesOf } from './files.ts'
import { walk } from './shop-user.ts'
import { tap } from './tap.ts'

// The shop, in the Chrome that `npm start` opens.
let built, shop, opened, files, page, panel

beforeAll(async () => {
  built = copyPackage()
  shop = await serveShop()
  const { openPanel } = await import(join(built.dir, 'dist/automation/browser/open-panel.js'))
  opened = await openPanel(shop.url, { headless: true })
  page = opened.page
  files = await filesOf(opened.browser, built.dir)
  panel = await panelIn(page, await page.openDevTools(), { width: 1300, height: 900 })
  await page.evaluateOnNewDocument(() => {
    if (window.name === 'afresh') for (const storage of [localStorage, sessionStorage]) storage.clear()
    window.name = ''
  })
})

beforeEach(async () => {
  if (await panel.frame.$('[aria-label="Close this recording"]')) await panel.press('Close this recording')
  await page.evaluate(() => {
    window.name = 'afresh'
  })
  await page.goto(`${shop.url}login`)
  await vi.waitUntil(async () => (await panel.boxes()).join() === 'app,login', { timeout: 20_000 })
  await panel.press('Timeline')
  await walk(page, panel, [['Sign in', 'catalog']])
})

const TO_CHECKOUT = [
  ['Harbour teapot', 'product'],
  ['Buy now', 'cart'],
  ['Check out', 'address'],
]

afterAll(async () => {
  await opened?.browser.close()
  await shop?.close()
  built?.remove()
})

/** Checks for leaks, and waits until the heap snapshot, if one is needed, has been read too. */
async function checkForLeaks() {
  await panel.press('Check for leaks')
  await panel.frame.waitForFunction(
    () => document.querySelector('.view .scroller') && !document.querySelector('progress'),
    {
      timeout: 90_000,
    },
  )
}

test('the graph shows coordinators as they start and finish, with the active path marked', async () => {
  expect(opened.isPanelShown).toBe(true)
  await walk(page, panel, [['Harbour teapot', 'product']])
  await expect.poll(() => panel.boxes('[data-state=running]')).toEqual(['app', 'main', 'shop', 'catalog', 'product'])
  expect(await panel.boxes('[data-active=path]')).toEqual(['app', 'main', 'shop'])
  expect(await panel.boxes('[data-active=front]')).toEqual(['product'])
  expect(await panel.boxes()).toContain('bag:idle')
})

test('each stack is listed with its path, beside the browser history', async () => {
  await walk(page, panel, TO_CHECKOUT)
  await panel.press('Stacks')
  await expect
    .poll(() => panel.texts('.row.stack'))
    .toEqual([
      'app/main/shop depth 2 catalog › product 42',
      'app/main/bag depth 1 cart',
      'app/main/bag/cart/checkout depth 1 address 1 Harbour Row',
    ])
  await expect.poll(() => panel.text('.entry.current')).toBe('now /checkout')
  expect(await panel.texts('.banner')).toEqual([])
})

test('the timeline has each command with what it started and finished', async () => {
  await walk(page, panel, [...TO_CHECKOUT, ['Close', 'cart']])
  await expect
    .poll(async () => (await panel.texts('.line')).slice(-6).map((line) => line.replace(/^[\d:.]+ /, '')))
    .toEqual([
      expect.stringMatching(/^present checkout cart\.tsx:\d+$/),
      'started checkout',
      'started address 1 Harbour Row',
      expect.stringMatching(/^dismiss checkout\.tsx:\d+$/),
      'finished address 1 Harbour Row',
      'finished checkout',
    ])
})

test('the other screens come out clean', async () => {
  await walk(page, panel, [...TO_CHECKOUT, ['Close', 'cart'], ['Shop', 'product'], ['Back', 'catalog']])
  await checkForLeaks()
  expect(await panel.text('.banner')).toMatch(/^No leaks/)
})

test('the screen that says it leaks is named with its holder, stays in the graph as a ghost, and opens in Sources', async () => {
  await walk(page, panel, [['Live deals', 'deals']])
  expect(await page.evaluate(() => document.body.innerText)).toMatch(/leaks on purpose/i)
  await walk(page, panel, [['Back', 'catalog']])
  await checkForLeaks()
  await expect.poll(() => panel.texts('.leak h2')).toEqual(['deals app/main/shop/deals'])
  expect(await panel.text('.leak')).toContain('component Deals')
  expect(await panel.boxes('[data-state=leaked]')).toEqual(['deals:leaked'])
  await expect
    .poll(() => panel.text('.leak .holder'), { timeout: 90_000 })
    .toMatch(/^Held by an interval's callback poll deals\.tsx:\d+$/)
  expect(await panel.texts('.retainers .suspect')).toHaveLength(1)
  await panel.click('.holder .source')
  expect(await panel.lineInSources()).toContain('poll')
})

test('an unknown route, wrong params and a file that is no recording each say so, and change nothing', async () => {
  const before = [page.url(), await panel.boxes()]
  await panel.send('push prodcut')
  await expect.poll(() => panel.text('.problem')).toContain('no such route. Did you mean "product"?')
  await panel.send('push product {"code":1}')
  await expect.poll(() => panel.text('.problem')).toMatch(/Cannot push "product": .*"(id|code)"/)
  await files.choose(panel, () => panel.press('Import a recording'), 'notes.txt', 'Buy milk')
  await expect.poll(() => panel.text('.problem')).toMatch(/notes\.txt.* not a Navscope recording/)
  await panel.drop(
    'typo.json',
    '{"version":1,"steps":[{"type":"push","route":"deals"},{"type":"push","route":"nope"}]}',
  )
  await panel.press('Replay')
  await expect.poll(() => panel.text('.view .banner')).toMatch(/^Step 2: .*"nope".*Nothing was replayed\.$/)
  expect([page.url(), await panel.boxes()]).toEqual(before)
  await panel.press('Close this recording')
})

test('a recording is exported, and after a reload imported and replayed: the app walks the same way', async () => {
  await walk(page, panel, [...TO_CHECKOUT, ['Close', 'cart'], ['Shop', 'product']])
  await page.goBack()
  await expect.poll(panel.activePath).not.toMatch(/product$/)
  await walk(page, panel, [
    ['Cart', 'cart'],
    ['Check out', 'address'],
  ])
  await panel.press('Export the recording')
  await panel.press('Recording file')
  await panel.press('Save the file')
  const { steps } = JSON.parse(await files.downloaded('recording.navscope.json'))
  expect(steps.map((step) => step.type)).toEqual(expect.arrayContaining(['push', 'browserBack', 'present', 'buyNow']))

  await tap(page, 'Close')
  await walk(page, panel, [['Account', 'profile']])
  await panel.press('Timeline')
  await page.reload()
  await expect.poll(panel.commands).toEqual(['browser history'])
  await page.evaluate(() => {
    const visited = []
    window.visited = visited
    const note = () => visited.at(-1) !== location.pathname && visited.push(location.pathname)
    navigation.addEventListener('currententrychange', note)
  })
  await files.choose(panel, () => panel.press('Import a recording'), 'recording.navscope.json')
  await (await panel.frame.waitForSelector('select[aria-label=Speed]')).select('4')
  await panel.press('Replay')
  await expect.poll(() => panel.text('.view .banner'), { timeout: 60_000 }).toMatch(/^Replayed/)
  expect(await page.evaluate(() => window.visited.join(' '))).toBe(
    '/ /login / /products/42 /cart /checkout /cart /products/42 /cart /checkout',
  )
  expect(await panel.activePath()).toBe('app/main/bag/cart/checkout/address')
  expect(await page.$eval('dialog[open]', (dialog) => dialog.innerText)).toContain('Continue')
})
