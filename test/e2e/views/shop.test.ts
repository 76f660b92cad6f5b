import axe from 'axe-core'
import { afterAll, afterEach, assert, beforeAll, beforeEach, expect, test } from 'vitest'
import { connectToPage } from '../../../src/automation/browser/connect-to-page.ts'
import { checkLeaks } from '../../../src/bridge/check-leaks.ts'
import { replayTarget } from '../../../src/bridge/replay-target.ts'
import { replay } from '../../../src/recording/replay.ts'
import { IS_CHROMIUM, IS_WEBKIT, launchBrowser, prefer } from '../support/browsers.ts'
import { serveShop } from '../support/serve-app.ts'
import { exhaustiveUnless } from '../../tags.ts'
import { press, settle, watchComplaints } from './controls.ts'

let app, browser, page, complaints

beforeAll(async () => {
  ;[app, browser] = await Promise.all([serveShop(), launchBrowser()])
})
beforeEach(async () => {
  page = await browser.newPage()
  complaints = watchComplaints(page)
  await prefer(page)
})
afterEach(async () => {
  await page.close()
  assert.deepEqual(complaints, [])
})
afterAll(() => Promise.all([browser?.close(), app?.close()]))

const reach = (frame, title) => expect.poll(() => frame.title()).toBe(`${title} · Kiln`)

/** Every screen and modal: what to do, and the title that it leads to. */
const TOUR = [
  ['Sign in', 'Stoneware'],
  ['Sort', 'Sort by'],
  ['Lowest price', 'Stoneware'],
  ['Live deals', 'Live deals'],
  ['Back', 'Stoneware'],
  ['Harbour teapot', 'Harbour teapot'],
  ['View photo', 'Harbour teapot'],
  ['Close', 'Harbour teapot'],
  ['Buy now', 'Your cart'],
  ['Empty', 'Empty your cart?'],
  ['Keep it all', 'Your cart'],
  ['Check out', 'Delivery'],
  [() => page.type('dialog input', '!').then(() => page.keyboard.press('Escape')), 'Discard this address?'],
  ['Keep editing', 'Delivery'],
  ['Continue', 'Payment'],
  ['Place order', 'Thank you'],
  ['Done', 'Your cart'],
  ['Help', 'Help'],
  ['Returns', 'Returns'],
  ['Contact', 'Contact us'],
  ['Close', 'Returns'],
  ['Search', 'Search'],
  ['Account', 'Your account'],
  ['Commission a piece', 'Commission a piece'],
  [() => press(page, 'jug').then(() => press(page, 'Plum')), 'Commission a piece'],
  ['Sizes', 'Commission a piece'],
  ['Close', 'Commission a piece'],
  ['Back', 'Your account'],
  ['Orders', 'Is it you?'],
  ['Yes, it’s me', 'Orders'],
]

async function tour(visit = async () => {}) {
  await page.goto(app.url)
  await reach(page, 'Welcome')
  await visit('Welcome')
  for (const [step, title] of TOUR) {
    await (typeof step === 'string' ? press(page, step) : step())
    await reach(page, title)
    // These only return to a screen that has been visited.
    if (!['Back', 'Close', 'Keep editing', 'Keep it all', 'Lowest price'].includes(step)) await visit(title)
  }
}

test.each([
  ['phone', 'dark', 390],
  ['desktop', 'light', 1280],
])(
  'axe finds nothing on any screen, and nothing overflows: %s, %s',
  exhaustiveUnless(IS_CHROMIUM),
  async (_device, scheme, width) => {
    await page.setViewport({ width, height: 780 })
    await prefer(page, { scheme })
    await page.evaluateOnNewDocument(axe.source)
    const findings = []
    async function audit(title) {
      await settle(page)
      const found = await page.evaluate(async () => {
        const { violations } = await window.axe.run({ resultTypes: ['violations'] })
        const wide = [...document.querySelectorAll('html, .navscope-screen')].filter(
          (at) => at.scrollWidth > at.clientWidth,
        )
        return [
          ...violations.map(({ id, nodes }) => `${id} ${nodes[0].html.slice(0, 120)}`),
          ...wide.map((at) => `overflow ${at.dataset.route}`),
        ]
      })
      findings.push(...found.map((finding) => `${title}: ${finding}`))
    }
    await tour(audit)
    await page.goto(`${app.url}nowhere`)
    await reach(page, 'Not found')
    await audit('Not found')
    expect(findings).toEqual([])
  },
)

test.runIf(IS_CHROMIUM)('a tour of every screen replays after a reload, and only the deals leak', async () => {
  const session = await page.createCDPSession()
  const connection = await connectToPage(session)
  await tour()
  const first = await connection.waitForAgent(20_000)
  const recording = await first.call('getRecording', {})
  const judge = (agent) => async () => {
    const { nodes } = await checkLeaks(agent, { collect: () => session.send('HeapProfiler.collectGarbage'), grace: 0 })
    return nodes?.map(({ route }) => route)
  }
  await press(page, 'Back')
  await press(page, 'Sign out')
  await reach(page, 'Welcome')
  await expect.poll(judge(first)).toEqual(['deals'])

  await page.reload()
  const second = await connection.waitForAgent(20_000, ({ id }) => id !== first.info.id)
  expect(await replay(recording, replayTarget(connection, second))).toEqual({ status: 'passed' })
  await reach(page, 'Orders')
  expect(await page.$eval('[data-route=orders] li', (row) => row.textContent)).toMatch(/^Order 1001.*!.*\$68$/)
})

test('a link waits for the sign-in, and an order survives a reload in the checkout', async () => {
  await page.goto(`${app.url}products/42`)
  await press(page, 'Sign in')
  await press(page, 'Buy now')
  await press(page, 'Check out')
  await press(page, 'Continue')
  await reach(page, 'Payment')
  await page.reload()
  await press(page, 'Place order')
  await reach(page, 'Thank you')
  expect(await page.$eval('dialog p', ({ textContent }) => textContent)).toBe('Order 1001 is on its way.')
})

test('a confirmation empties the cart, and a link that cannot be copied says so', async () => {
  await page.goto(`${app.url}products/42`)
  await press(page, 'Sign in')
  await page.evaluate(() => {
    navigator.clipboard.writeText = () => Promise.reject(new Error('Not allowed'))
  })
  await press(page, 'Copy link')
  await reach(page, 'The link was not copied')
  for (const name of ['OK', 'Buy now', 'Empty', 'Empty the cart']) await press(page, name)
  await expect.poll(() => page.$eval('[data-route=cart]', (cart) => cart.textContent)).toContain('Nothing here yet')
})

test('the kiln camera fails in its own screen, and the rest of the shop goes on', async () => {
  await page.goto(`${app.url}account/commission`)
  for (const name of ['Sign in', 'Watch the kiln']) await press(page, name)
  await expect.poll(() => page.$eval('[role=alert] p', ({ textContent }) => textContent)).toContain('too hot')
  await press(page, 'Back')
  await reach(page, 'Your account')
  expect(complaints.splice(0).join()).toContain('the view of "commission" threw')
})

test("a double click on a product's card opens the product, and not the photo that comes under the pointer", async () => {
  await page.goto(app.url)
  await press(page, 'Sign in')
  await reach(page, 'Stoneware')
  await settle(page)
  const { x, y } = await (await page.$('a[href^="/products/"]')).boundingBox()
  await page.mouse.click(x + 60, y + 60)
  await page.waitForSelector('[aria-label="View photo"]')
  await settle(page)
  expect(await page.evaluate((x, y) => document.elementFromPoint(x, y).closest('a').ariaLabel, x + 60, y + 60)).toBe(
    'View photo',
  )
  await page.mouse.down({ clickCount: 2 })
  await page.mouse.up({ clickCount: 2 })
  expect(await page.$('.photo')).toBeNull()
  await page.mouse.click(x + 60, y + 60)
  await page.waitForSelector('.photo')
})

test('typing in the middle of a field that lives in params keeps the caret', async () => {
  await page.goto(app.url)
  await press(page, 'Sign in')
  await page.locator('[type=search]').click()
  await page.keyboard.type('tt')
  await page.keyboard.press('ArrowLeft')
  await page.keyboard.type('eapo')
  await expect.poll(() => page.evaluate(() => location.href)).toBe(`${app.url}?q=teapot`)
  expect(await page.$$eval('.card', (cards) => cards.length)).toBe(2)
})

test.skipIf(IS_WEBKIT)('it works in a frame, and leaves the focus to the page around it', async () => {
  const body = `<link rel="icon" href="data:,"><input><iframe src="/" width="500" height="560"></iframe>`
  await page.setRequestInterception(true)
  page.on('request', (request) =>
    request.url().endsWith('/outer') ? request.respond({ contentType: 'text/html', body }) : request.continue(),
  )
  await page.goto(`${app.url}outer`)
  const frame = page.frames()[1]
  for (const name of ['Sign in', 'Harbour teapot', 'View photo']) await press(frame, name)
  await frame.waitForSelector('dialog[open]:not([data-ghost] *)')
  await press(frame, 'Close')
  await frame.waitForSelector('dialog', { hidden: true })
  await page.focus('input')
  await frame.$eval('[aria-label=Back]', (button) => button.click())
  await reach(frame, 'Stoneware')
  expect(await page.evaluate(() => document.activeElement.localName)).toBe('input')
})
