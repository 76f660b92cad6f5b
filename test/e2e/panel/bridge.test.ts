import { join } from 'node:path'
import { createServer } from 'vite'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { sourceAliases } from '../../../scripts/source-aliases.js'
import { PROTOCOL_VERSION } from '../../../src/bridge/protocol.ts'
import { copyPackage } from '../support/copy-package.ts'
import { serveApp } from '../support/serve-app.ts'
import { chromeWith } from './devtools.ts'
import { EXHAUSTIVE } from '../../tags.ts'

const LAB = join(import.meta.dirname, 'lab')

let built, lab, otherSite, chrome, page, panel

beforeAll(async () => {
  built = copyPackage()
  lab = await serveApp(LAB, { mode: 'production' })
  otherSite = lab.url.replace('127.0.0.1', 'localhost')
  chrome = await chromeWith(built.extension)
  page = await chrome.browser.newPage()
  await page.goto(`${lab.url}?idle`)
  panel = await chrome.openPanel(page)
})

afterEach(() => panel.frame.$eval('.main-toolbar', (bar) => bar.querySelector('input:checked')?.click()))

afterAll(async () => {
  await chrome?.close()
  await lab?.close()
  built?.remove()
})

let loads = 0

/** Loads the lab under a name of its own, and waits until the panel shows that page. */
async function load(origin = lab.url) {
  const name = `lab${++loads}`
  await page.goto(`${origin}?bare&name=${name}`)
  await expect.poll(panel.shownApp).toBe(`${name} · ${new URL(origin).host}`)
  await expect.poll(panel.activePath).toBe('lab/list/home')
}

const listedApps = () => panel.frame.$$eval('.main-toolbar option', (all) => all.map((one) => one.text))
const pushItem = (id, on = page) => on.evaluate((id) => void nav.pushItem(id), id)
const pushes = (...ids) => ids.map((id) => `push item {"id":"${id}"}`)

async function choose(name) {
  const id = await panel.frame.$$eval('option', (all, name) => all.find((one) => one.text.startsWith(name)).value, name)
  await panel.frame.select('.main-toolbar select', id)
}

async function addFrame(url) {
  await page.evaluate((src) => document.body.append(Object.assign(document.createElement('iframe'), { src })), url)
  const frame = await page.waitForFrame(url)
  await frame.waitForFunction('window.nav')
  return frame
}

test('on a page with no app the content script only waits, and the panel shows the two lines to add', async () => {
  expect(await panel.text('.empty pre')).toBe("import { inspect } from 'navscope/inspect' inspect(nav)")
  await panel.frame.evaluate(() => {
    window.calls = 0
    chrome.runtime.onMessage.addListener(() => {
      window.calls++
    })
  })
  await page.reload()
  // This asks the content script to call back, as a panel does when it opens, and returns once it has run.
  await panel.frame.evaluate(() =>
    chrome.tabs.sendMessage(chrome.devtools.inspectedWindow.tabId, 'navscope:find-agents'),
  )
  await page.evaluate(() => postMessage({ type: 'last' }))
  await expect.poll(() => page.evaluate('heard')).toEqual(['last'])
  expect(await panel.frame.evaluate('calls')).toBe(0)
})

describe('the panel fills', () => {
  test('when it was opened before the page loaded, and again after a reload', async () => {
    await load()
    await pushItem('1')
    await expect.poll(panel.commands).toEqual(pushes(1))
    await page.reload()
    await expect.poll(panel.boxes).toEqual(['lab', 'list', 'home', 'pile:idle'])
    await pushItem('2')
    await expect.poll(panel.commands).toEqual(pushes(2))
  })

  test('after a cross-origin navigation and the back/forward cache, with nothing lost and nothing twice', async () => {
    await load()
    await panel.click('.main-toolbar .check')
    await pushItem('1')
    await expect.poll(panel.commands).toEqual(pushes(1))
    // This one comes as the page goes, too late to be sent.
    await page.evaluate(() => addEventListener('pagehide', () => nav.pushItem('2'), { once: true }))
    await load(otherSite)
    await pushItem('3')
    await expect.poll(panel.commands).toEqual(pushes(1, 3))
    await page.evaluate('void setTimeout(() => history.back())')
    await expect.poll(() => page.url()).toContain(lab.url)
    await expect.poll(panel.shownApp).toContain(new URL(lab.url).host)
    // A page that Chrome did not keep has lost its last command, through no fault of the panel.
    const { type, notRestoredReasons } = await page.evaluate("performance.getEntriesByType('navigation')[0].toJSON()")
    expect({ type, notRestoredReasons }).toEqual({ type: 'navigate', notRestoredReasons: null })
    await expect.poll(panel.commands).toEqual(pushes(1, 3, 2))
    await panel.send('push item {"id":"4"}')
    await expect.poll(panel.commands).toEqual(pushes(1, 3, 2, 4))
    expect(await panel.texts('.line.notice')).toHaveLength(2)
    expect(await panel.boxes()).toEqual(['lab', 'list', 'home', 'item', 'item', 'item', 'pile:idle'])
  })

  test('under a dev server, where its links to the source hold too, and after a hot update', async () => {
    const server = await createServer({
      root: LAB,
      configFile: false,
      logLevel: 'error',
      cacheDir: join(built.dir, 'vite'),
      resolve: { alias: sourceAliases },
      server: { host: '127.0.0.1', port: 0, watch: null },
    })
    onTestFinished(() => server.close())
    await server.listen()
    // The script and its source have one URL, and a second load can change which of them DevTools opens.
    for (let round = 0; round < 2; round++) {
      await load(server.resolvedUrls!.local[0])
      await page.evaluate(() => {
        window.before = nav
        nav.pushItem('1')
      })
      await expect.poll(panel.commands).toEqual(pushes(1))
      await panel.click('.line .command')
      await panel.click('.details .source')
      expect(await panel.lineInSources()).toContain('nav.push(item(')
      await panel.press('Back to now')
    }
    await server.reloadModule((await server.moduleGraph.getModuleByUrl('/main.tsx'))!)
    await page.waitForFunction('window.before && nav !== before')
    await pushItem('2')
    await expect.poll(panel.commands).toEqual(pushes(2))
  })
})

test('a lost connection is shown as such, over what the app last showed', async () => {
  await load()
  await page.goto(`${lab.url}?idle`)
  await expect.poll(() => panel.text('.banner')).toMatch(/^Connection lost/)
  expect(await panel.activePath()).toBe('lab/list/home')
})

test('navigators and frames are listed, and a command or a leak check goes only to the chosen one', async () => {
  await load()
  await page.evaluate(() => {
    window.second = start('second')
  })
  const near = await addFrame(`${lab.url}?bare&name=near`)
  const far = await addFrame(`${otherSite}?bare&name=far`)
  const [here, there] = [new URL(lab.url).host, new URL(otherSite).host]
  await expect
    .poll(listedApps)
    .toEqual([`lab${loads} · ${here}`, `second · ${here}`, `near · ${here} (iframe)`, `far · ${there} (iframe)`])
  const tops = async () =>
    (
      await Promise.all([
        page.evaluate('nav.url()'),
        page.evaluate('second.url()'),
        near.evaluate('nav.url()'),
        far.evaluate('nav.url()'),
      ])
    ).join(' ')

  await choose('second')
  await panel.send('/settings')
  await expect.poll(tops).toBe('/ /settings / /')
  await choose('far')
  await panel.send('/items/9')
  await expect.poll(tops).toBe('/ /settings / /items/9')

  await far.evaluate(() => {
    nav.dispatch({ type: 'push', route: 'hoarder' })
    nav.pop()
    nav.pop()
  })
  await panel.press('Check for leaks')
  await expect.poll(() => panel.texts('.leak h2')).toEqual(['hoarder lab/list/hoarder'])
  await panel.press('Timeline')
})

test('two tabs never mix, and a panel opened late has all that came before', async () => {
  await load()
  const otherTab = await chrome.browser.newPage()
  onTestFinished(() => otherTab.close())
  await otherTab.goto(page.url())
  await pushItem('early', otherTab)
  const otherPanel = await chrome.openPanel(otherTab)
  await otherPanel.send('push item {"id":"there"}')
  await pushItem('here')
  await expect.poll(otherPanel.commands).toEqual(pushes('early', 'there'))
  await expect.poll(panel.commands).toEqual(pushes('here'))
  expect(await listedApps()).toHaveLength(1)
})

test('awkward params are marked where they were cut, and later events still arrive', async () => {
  await load()
  await page.evaluate(() => {
    const cycle = {}
    cycle.self = cycle
    const faulty = Object.defineProperty({}, 'value', { enumerable: true, get: () => undefined.throws })
    const params = { cycle, big: 2n ** 70n, map: new Map([['k', new Set([1])]]), faulty }
    Object.assign(params, { node: document.body, event: new Event('x'), huge: 'x'.repeat(100_000_000) })
    nav.dispatch({ type: 'push', route: 'note', params })
    nav.pushItem('after')
  })
  await expect.poll(panel.activePath).toBe('lab/list/item')
  await panel.click('.box[title^=note]')
  await expect
    .poll(() => panel.texts('.details .cut'))
    .toEqual(['a cycle', 'a getter that throws', 'HTMLBodyElement', 'Event', 'a string of 100000000 characters, cut'])
  expect(await panel.text('.details dd > .fields')).toContain(
    'big: 1180591620717411303424n map: Map(1) "k": Set(1) 0: 1',
  )
})

test('a burst of 100,000 commands comes in batches, the overflow is shown, and the graph is exact', async () => {
  await load()
  await page.evaluate(() => {
    heard.length = 0
    for (let count = 0; count < 50_000; count++) {
      nav.pushItem(`${count}`)
      nav.pop()
    }
    nav.pushItem('last')
  })
  await expect.poll(async () => (await panel.commands()).at(-1), { timeout: 90_000 }).toBe(pushes('last')[0])
  expect(await panel.boxes()).toEqual(['lab', 'list', 'home', 'item', 'pile:idle'])
  expect(await page.evaluate("heard.filter((type) => type === 'response').length")).toBeLessThan(100)
  await panel.frame.$eval('.row-list', (list) => {
    list.scrollTop = 0
  })
  await expect.poll(() => panel.text('.line.notice')).toMatch(/overflowed: [\d,]+ events were lost/)
})

test('the timeline goes on following its end once it is full and drops its oldest lines', EXHAUSTIVE, async () => {
  await load()
  // A flood is 20 lines, so the limit is passed in round two. The page's own log holds no more than each round.
  for (const [mark, floods] of [
    ['first', 2_000],
    ['second', 2_000],
    ['one', 1_990],
    ['two', 20],
    ['three', 20],
  ]) {
    await page.evaluate(
      (mark, floods) => {
        const commands = 'a b c d e f g h i'.split(' ').map((id) => ({ type: 'push', route: 'item', params: { id } }))
        for (let count = 0; count < floods; count++) {
          nav.batch(commands)
          nav.popToRoot()
        }
        nav.pushItem(mark)
      },
      mark,
      floods,
    )
    await expect.poll(async () => (await panel.commands()).at(-1)).toBe(pushes(mark)[0])
  }
  expect(await panel.text('.banner')).toContain('The log is full')
})

test('malformed messages are ignored, another window cannot send commands, and markup stays text', async () => {
  await load()
  const id = await panel.frame.$eval('.main-toolbar select', (select) => select.value)
  const envelope = { channel: 'navscope', version: PROTOCOL_VERSION }
  const request = (url) => {
    const args = { command: { type: 'openLink', url } }
    return { ...envelope, to: 'agent', type: 'request', agentId: id, requestId: url, method: 'dispatch', args }
  }
  const frame = await addFrame(`${lab.url}?bare&name=stranger`)
  await frame.evaluate((message) => parent.postMessage(message, '*'), request('/settings'))
  const junk = ['announce', 'gone', 'response', 'request', 7].flatMap((type) =>
    ['client', 'agent'].map((to) => ({ ...envelope, to, type, agent: { id: null }, agentId: {}, result: [] })),
  )
  // The last is the stranger's request again, this time from the page's own window, where it works.
  const texts = ['{', ...[null, 'x', ...junk, request('/items/1')].map((one) => JSON.stringify(one))]
  await page.evaluate((all) => all.forEach((detail) => dispatchEvent(new CustomEvent('navscope', { detail }))), texts)
  await expect.poll(panel.commands).toEqual(['openLink /items/1'])

  const route = '<img src=x onerror=alert(1)>'
  await page.evaluate((route) => void nav.dispatch({ type: 'push', route }), route)
  await expect.poll(panel.boxes).toContain(route)
  expect(await panel.frame.$('img')).toBeNull()
  expect(await panel.texts('.banner')).toEqual([])
})

test.each([
  [PROTOCOL_VERSION + 1, 'Update the Navscope extension.'],
  [PROTOCOL_VERSION - 1, "Update the app's navscope package."],
])('a library of protocol version %i is told which side to update', async (version, advice) => {
  await page.goto(`${lab.url}?idle`)
  await page.evaluate((version) => {
    const detail = JSON.stringify({ channel: 'navscope', version, to: 'client', type: 'announce' })
    const announce = () => dispatchEvent(new CustomEvent('navscope', { detail }))
    addEventListener('navscope', (event) => JSON.parse(event.detail).to === 'agent' && announce())
    announce()
  }, version)
  await expect.poll(() => panel.text('.banner.error')).toContain(advice)
  await load()
  expect(await panel.texts('.banner')).toEqual([])
})
