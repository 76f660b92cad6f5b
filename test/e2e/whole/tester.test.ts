import { afterAll, beforeAll, expect, test } from 'vitest'
import { chromeWith, loadingAnew } from '../panel/devtools.ts'
import { filesOf } from '../panel/files.ts'
import { walk } from '../panel/shop-user.ts'
import { tap } from '../panel/tap.ts'
import { serveShop } from '../support/serve-app.ts'
import { makeProject } from './project.ts'

const PASSWORD = 'fired-at-1280'
const reached = []

let project, shop, chrome, files

beforeAll(async () => {
  project = makeProject({ extension: true })
  shop = await serveShop({}, (request) => reached.push(request))
  chrome = await chromeWith(project.extension)
  files = await filesOf(chrome.browser, project.dir)
})

afterAll(async () => {
  await chrome?.close()
  await shop?.close()
  project?.remove()
})

async function openShop() {
  const page = await chrome.browser.newPage()
  await page.goto(shop.url)
  const panel = await chrome.openPanel(page, { width: 1300, height: 620 })
  await panel.press('Recording')
  const loading = (name) => loadingAnew(page, () => panel.press(name))
  return { page, panel, loading, shown: (selector) => expect.poll(() => panel.text(selector)) }
}

async function retype(page, selector, text) {
  await page.waitForSelector(selector, { visible: true })
  await page.$eval(selector, (field) => {
    field.focus()
    return field.select()
  })
  await page.keyboard.type(text)
}

/** All of the user's that a replay could change. */
async function belongings(page) {
  const inPage = await page.evaluate(async () => ({
    address: location.href,
    session: sessionStorage.getItem('kiln:session:1'),
    local: Object.fromEntries(Object.entries(localStorage)),
    databases: (await indexedDB.databases()).map(({ name }) => name).filter((name) => !name.startsWith('navscope')),
  }))
  const cookies = (await chrome.browser.cookies()).map(({ name, value }) => `${name}=${value}`).sort()
  return { ...inPage, cookies }
}

test('a tester records from the sign-in on, notes, strikes, exports, replays over a full cart, and gets the page back', async () => {
  const { page, panel, loading, shown } = await openShop()
  await loading('Record everything')
  await shown('.banner').toContain('Recording everything')
  await retype(page, '[type=email]', 'ann@example.com')
  await retype(page, '[type=password]', PASSWORD)
  await walk(page, panel, [
    ['Sign in', 'catalog'],
    ['Harbour teapot', 'product'],
    ['Buy now', 'cart'],
    ['Check out', 'address'],
  ])
  // The shop makes a command of each key.
  await retype(page, '.step input', '600 Quarry Street')
  await walk(page, panel, [
    ['Continue', 'payment'],
    ['Place order', 'thanks'],
  ])
  // A breakpoint does not hold up the list.
  await panel.click('::-p-xpath(//*[contains(@class, "gutter")][.="4"])')
  await walk(page, panel, [['Done', 'cart']])
  await shown('.row.step').toContain('Click Done')
  await panel.click('::-p-xpath(//*[@class="action"][.="Click Place order"])')
  await panel.frame.locator('[aria-label=Note]').fill(`Slow for 600 Quarry Street, with ${PASSWORD}`)
  await panel.devtools.keyboard.press('Enter')
  await shown('.step-note').toContain('with [redacted:password]')
  await panel.press('Stop')
  await panel.press('Graph')

  async function review(...strikes) {
    await panel.press('Export the recording')
    await panel.press('Recording file')
    await shown('[aria-label="Your notes"]').toContain('600 Quarry Street')
    for (const text of strikes) {
      await panel.frame.locator('[aria-label="Text to strike out"]').fill(text)
      await panel.press('Strike out everywhere')
      await shown('[aria-label="Struck out"]').toContain(text)
    }
  }
  await review('Quarry')
  await panel.press('Cancel')
  // "order" is also in the name of a button.
  await review('Slow', '600 Quarry Street', 'ann@', 'order')
  await panel.press('Undo')
  await shown('[aria-label="Your notes"]').toContain('Slow for')
  await panel.press('Save the file')
  const text = await files.downloaded('recording.navscope.json')
  const [{ value: cookie }] = await chrome.browser.cookies()
  expect(text).not.toMatch(new RegExp(`600 Q|Quarry|ann@|fired-|${cookie}`, 'i'))
  const { steps } = JSON.parse(text)
  expect(steps.at(-1).target.name).toBe('Done')

  await walk(page, panel, [['Shop', 'product']])
  await tap(page, 'Add to cart')
  await page.evaluate(() => {
    localStorage.theme = 'dark'
    document.cookie = '__Host-mine=1; Secure; Path=/'
    return new Promise((resolve) => {
      indexedDB.open('mine').onsuccess = ({ target }) => resolve(target.result.close())
    })
  })
  const own = await belongings(page)
  expect(own).toMatchObject({ session: expect.stringContaining('"quantity":1'), databases: ['mine'] })
  expect(reached.splice(0)).toEqual(['POST /session', 'POST /orders'])

  await panel.drop('bug.json', text)
  await shown('.view .toolbar').toContain('bug.json')
  await panel.frame.select('[aria-label=Speed]', 'Infinity')
  await panel.press('Replay')
  await shown('.banner').toContain(`Replayed ${steps.length} steps. The app walked the same way.`)
  expect(await belongings(page)).toMatchObject({ local: {}, databases: [], cookies: own.cookies })
  await loading('Give the page back')
  await expect.poll(() => belongings(page)).toEqual(own)
  expect(reached).toEqual([])

  await panel.frame.select('[aria-label=Answers]', 'live')
  await panel.press('Replay')
  await shown('.banner').toMatch(/needs these redacted values: .*Password/)
  expect(reached).toEqual([])
  expect((await panel.texts('.secrets label')).join()).not.toMatch(/struck\d|password\d/)
  for (const box of await panel.frame.$$('.secrets input'))
    await box.type(
      await box.evaluate(({ labels }, password) => (labels[0].innerText === 'Password' ? password : 'bob@'), PASSWORD),
    )
  await panel.press('Replay')
  await shown('.banner').toContain(`Replayed ${steps.length} steps.`)
  expect(reached.splice(0)).toEqual(['POST /session', 'POST /orders'])
  expect((await belongings(page)).cookies).not.toEqual(own.cookies)
  await loading('Give the page back')
  await expect.poll(() => belongings(page)).toEqual(own)

  // A tab that is closed after a replay does not leave its user signed in as the recording.
  await panel.press('Replay')
  await expect.poll(() => reached).toContain('POST /orders')
  await page.close()
  const next = await chrome.browser.newPage()
  await next.goto(own.address)
  await expect
    .poll(() => belongings(next))
    .toMatchObject({ cookies: own.cookies, local: own.local, databases: ['mine'] })
  await next.close()
})

test('a recording outlasts a full session storage, its tab, and each button that begins another', async () => {
  const first = await openShop()
  await first.loading('Record everything')
  await walk(first.page, first.panel, [['Sign in', 'catalog']])
  await first.page.evaluate(() => {
    for (let size = 2 ** 23, key = 0; size >= 1; key++)
      try {
        sessionStorage.setItem(`${key}`, 'x'.repeat(size))
      } catch {
        size /= 2
      }
  })
  await first.page.reload()
  await walk(first.page, first.panel, [['Harbour teapot', 'product']])
  await first.shown('.row.step').toMatch(/Click Sign in.*Reload the page.*teapot/)
  await first.page.waitForFunction(() => new Promise((resolve) => requestIdleCallback(resolve)).then(() => true))
  await first.page.close()

  const { page, panel, loading, shown } = await openShop()
  await shown('.unsaved li:first-child').toContain('Not saved: 3 steps')
  await walk(page, panel, [['Sign in', 'catalog']])
  await panel.press('Start afresh from this screen')
  await shown('.unsaved li:first-child').toContain('Not saved: 5 steps')
  await loading('Record everything')
  await walk(page, panel, [['Harbour teapot', 'product']])
  await panel.press('Stop')
  await panel.press('Start recording')
  await shown('.unsaved li:first-child').toContain('Not saved: 1 step')

  const open = () => panel.click('::-p-xpath(//li[contains(., "3 steps")]//button[.="Open"])')
  await open()
  await shown('.row.step').toMatch(/Click Sign in.*Reload the page.*teapot/)
  await panel.click('.row.step[aria-posinset="1"] .grow')
  await panel.frame.locator('[aria-label=Note]').fill('Too slow')
  // It closes the details, and keeps the note.
  await panel.devtools.keyboard.press('Escape')
  await shown('.step-note').toBe('Too slow')
  await panel.press('Close this recording')
  await open()
  await shown('.step-note').toBe('Too slow')

  for (const index of [1, 2, 3]) {
    await panel.click(`.row.step[aria-posinset="${index}"] .grow`)
    await panel.click('::-p-xpath(//label[.="Skip"]/input)')
  }
  await panel.press('Replay')
  await shown('.banner').toContain('Every step is skipped')
  expect(await panel.texts('.banner.good')).toEqual([])
})
