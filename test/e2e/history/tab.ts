import { fileURLToPath } from 'node:url'
import { afterAll, assert, beforeAll, expect, onTestFinished, vi } from 'vitest'
import { IS_CHROMIUM, IS_WEBKIT, launchBrowser, prefer } from '../support/browsers.ts'
import { serveApp } from '../support/serve-app.ts'
import { tagEntries } from './tag-entries.ts'

export const POLLING = { interval: 5, timeout: 20_000 }

export const push = (route, params) => ({ type: 'push', route, params })
export const product = (id) => push('product', { id: String(id) })
export const selectTab = (route) => ({ type: 'selectTab', route })
export const checkout = { type: 'present', route: 'checkout' }
export const back = { type: 'back' }
export const logIn = { type: 'switchTo', route: 'main' }
export const logOut = { type: 'switchTo', route: 'login' }

function readPage() {
  return {
    href: location.href.slice(location.origin.length),
    screen: visibleScreen(),
    url: nav.url(),
    path: nav.activePath(),
    tree: nav.save(),
    isBusy: layer.isBusy,
  }
}

function readEntries() {
  const ids = ownNavigation.entries().map(({ key }) => key)
  const { key, index } = ownNavigation.currentEntry
  return { ids, id: key, index, length: ids.length }
}

/** One browser tab with the test app in it. */
class Tab {
  constructor(page, session, origin) {
    this.page = page
    this.session = session
    this.origin = origin
  }

  async load(href) {
    if (this.session) await this.page.goto(this.origin + href)
    else await this.#leaves(this.origin + href)
  }

  async reload() {
    if (this.session) await this.page.reload()
    else await this.#leaves()
  }

  /** Once a page has come out of Firefox's back/forward cache, Puppeteer can miss the end of the next load. */
  async #leaves(url) {
    const leave = (to) => {
      if (to === location.href && location.hash) window.moves++
      else setTimeout(() => (to ? location.assign(to) : location.reload()))
    }
    await this.moves(() => this.page.evaluate(leave, url))
    await vi.waitFor(async () => assert.ok(await this.page.evaluate(() => window.moves)), POLLING)
  }

  /** Follows a link to another site, and one from there back to `href`. To a browser, `localhost` is another site. */
  async leaveAndReturnTo(href) {
    for (const url of [`${this.origin.replace('127.0.0.1', 'localhost')}/elsewhere.html`, this.origin + href]) {
      await this.page.evaluate((to) => {
        const link = Object.assign(document.createElement('a'), { href: to, id: 'away', textContent: 'Away' })
        document.body.appendChild(link).style.cssText = 'position:fixed;top:0;right:0'
      }, url)
      await Promise.all([this.page.waitForNavigation(), this.page.locator('#away').click()])
    }
  }

  /** Issues the commands in one task. */
  run(...commands) {
    return this.page.evaluate((all) => all.forEach((command) => nav.dispatch(command)), commands)
  }

  /** Presses Back or Forward. Resolves once the browser has been there, though the app may have sent it back. */
  async go(delta) {
    if (!this.session) return this.moves(() => this.page.evaluate((by) => void setTimeout(() => history.go(by)), delta))
    const { ids, index } = await this.entries()
    const entryId = ids[index + delta]
    await this.moves(() => this.session.send('Page.navigateToHistoryEntry', { entryId }))
  }

  /** Runs `action`, and waits for the traversal that it causes. */
  async moves(action) {
    const count = () => this.page.evaluate(() => `${performance.timeOrigin} ${window.moves}`)
    const before = await count()
    await action()
    await vi.waitFor(async () => assert.notEqual(await count(), before, 'The browser did not move.'), POLLING)
  }

  /** The app's entries as the browser itself has them. After a race, the page's own list can be wrong. */
  async entries() {
    if (!this.session) return this.page.evaluate(readEntries)
    const { currentIndex, entries } = await this.session.send('Page.getNavigationHistory')
    const ids = entries.filter(({ url }) => url.startsWith(this.origin)).map(({ id }) => id)
    const { id } = entries[currentIndex]
    return { ids, id, index: ids.indexOf(id), length: ids.length }
  }

  async read() {
    return { ...(await this.page.evaluate(readPage)), ...(await this.entries()) }
  }

  /** Clicks with the mouse, on the one that can be seen. */
  async click(selector) {
    const shown = `${selector}:not([hidden] *, [data-ghost] *)`
    await this.page.locator(shown).click()
  }
}

/** Waits until the tab is as `expected`, and at rest unless that says otherwise. */
async function toShow(tab, href, screen, expected = {}) {
  const wanted = { href, screen, isBusy: false, ...expected }
  await vi.waitFor(async () => expect(await tab.read()).toMatchObject(wanted), POLLING)
  return { pass: true, message: () => `The tab shows ${screen} at ${href}.` }
}

expect.extend({ toShow })

/** Shares one build and one browser among a file's tests. Returns a function that opens a tab for one test. */
export function shareBrowser() {
  let browser, server
  beforeAll(async () => {
    const root = fileURLToPath(new URL('app', import.meta.url))
    await Promise.all([
      launchBrowser().then((launched) => {
        browser = launched
      }),
      serveApp(root, { mode: 'production' }).then((served) => {
        server = served
      }),
    ])
  })
  afterAll(() => Promise.all([browser?.close(), server?.close()]))

  return async function open(href, setup = {}) {
    const page = await browser.newPage()
    const errors = []
    page.on('pageerror', (error) => errors.push(error.message))
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
    onTestFinished(async () => {
      if (!page.isClosed()) await page.close()
      expect(errors).toEqual([])
    })
    await page.setViewport({ width: 400, height: 600 })
    await prefer(page)
    await page.evaluateOnNewDocument((given) => {
      Object.assign(window, { setup: given, moves: 0, ownNavigation: window.navigation })
      if (given.isOldBrowser) window.navigation = undefined
      for (const type of ['popstate', 'pageshow']) addEventListener(type, () => window.moves++)
      if (given.noCache) addEventListener('unload', () => {})
    }, setup)
    if (IS_WEBKIT) await page.evaluateOnNewDocument(tagEntries)
    const tab = new Tab(page, IS_CHROMIUM && (await page.createCDPSession()), new URL(server.url).origin)
    await page.goto(tab.origin + href)
    return tab
  }
}
