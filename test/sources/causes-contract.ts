import { readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { NavigationReader } from '../../src/automation/causes/navigation-reader.ts'
import { TabScripts } from '../../src/automation/causes/tab-scripts.ts'
import { watchRedirects } from '../../src/automation/causes/watch-redirects.ts'
import { findSource } from '../../src/automation/source-files.ts'
import { ServerRedirects } from '../../src/causes/server-redirects.ts'
import { Tracer } from '../../src/causes/tracer.ts'
import { openApp, soon } from './open-app.ts'

/** An app in a new tab, with a reader of its navigations. `root` is the folder of its source. */
export async function openTraced(browser, url, root) {
  const [scripts, redirects] = [new TabScripts(), new ServerRedirects()]
  async function prepare(page) {
    scripts.watch(page)
    watchRedirects(page, redirects)
  }
  const app = await openApp(browser, url, { attach: true, prepare })
  const tracer = new Tracer(scripts, () => redirects.all)
  const { connection } = app
  const reader = new NavigationReader({ agent: app.agent, connection, tracer })
  onTestFinished(() => reader.stop())

  /** An issuer with the text of its line in the place of the line's number. */
  function written({ location, ...issuer }) {
    const file = location && findSource(location.file.replace(/.*\/app-\w+\//, ''), root)
    return { ...issuer, text: file ? readFileSync(file, 'utf8').split('\n')[location.line - 1] : location?.file }
  }
  const status = async () => connection.agents.at(-1)?.call('status', {})
  async function navigations() {
    await reader.trace()
    return reader.navigations.map(({ navigation: { hops, commands } }) => {
      const { stoppedBy } = commands.at(-1)
      return {
        hops: hops.map(({ url, issuer }) => ({ url, ...written(issuer) })),
        stop: stoppedBy && { how: stoppedBy.how, ...written(stoppedBy.issuer) },
      }
    })
  }
  return {
    ...app,
    navigations,
    last: async () => (await navigations()).at(-1),
    /** Waits until the screen shows, and the router is at rest. */
    async arrives(title) {
      await app.shows(title)
      await soon(async () => (await status().catch(() => {}))?.history?.isBusy).toBe(false)
    },
    async waitsFor() {
      const { loading } = await status()
      return loading && Promise.all(loading.waitsFor.map(async (issuer) => written(await tracer.issuer(issuer))))
    },
    async findings() {
      await reader.trace()
      return [...reader.findings.values()].map(({ kind, origin }) => ({ finding: kind, ...written(origin) }))
    },
  }
}

export const at = (code) => ({ text: expect.stringContaining(code) })

/** What most routers' apps have. An app overrides what is written differently in it, and sets to false what it cannot have. */
const USUAL = {
  link: { kind: 'link', label: 'Orders', name: 'Menu', element: 'Link', ...at('<Link to="/orders"') },
  call: { kind: 'call', label: 'vault', name: 'Menu', ...at('go(`/${place}`)') },
  afterWait: { kind: 'call', name: 'Menu.saveAndLeave', ...at("go('/welcome')") },
  guard: { kind: 'loader', name: 'requireUser', ...at('redirect(') },
  component: { kind: 'component', name: 'Login', element: 'Redirect', ...at('<Redirect to="/welcome"') },
  slow: at('waitForTest()'),
  failure: { how: 'failed', name: 'breakShelf', ...at('The shelf fell down') },
  blocker: { how: 'blocked', name: 'Letter' },
  loopOfGuards: at('redirect('),
  loop: at('<Redirect to="/po'),
  'back-trap': at('!isFaulty()), 100)'),
  'duplicate-entry': at("setTimeout(() => go('/orders')"),
  typing: at('go(`/search'),
  overridden: at('), 900)'),
  remount: at('<Mailbox key='),
  'full-load': { label: 'plain', ...at('<a href="/welcome">') },
  'no-match': at("'/oders/7'"),
  deadLink: { label: 'dead', ...at('<a href="/trems">') },
}

/** Each cause and each finding, with its clean twin. `open` takes a query, and gives the app in a new tab. */
export function testCauses(source, open) {
  const lines = { ...USUAL, ...source.lines }
  const url = (path) => (source.urlBase ?? '') + path

  async function start(query) {
    const app = await open(query)
    await app.arrives('home')
    return {
      ...app,
      async go(label, title = label) {
        await app.press(label)
        await app.arrives(title)
      },
      // It has no line of the app's on its stack, and so is as the browser's own button.
      move: (method) => app.page.evaluate(`history.${method}()`),
    }
  }

  test('each navigation says what began it, and each redirect is a hop with its line', async () => {
    const app = await start('')
    await soon(app.last).toMatchObject({ hops: [{ kind: 'browser', name: 'page load' }] })
    await app.go('Orders', 'orders')
    await soon(app.last).toMatchObject({ hops: [{ url: url('/orders'), ...lines.link }] })
    await app.go('save', 'welcome')
    await soon(app.last).toMatchObject({ hops: [{ url: url('/welcome'), ...lines.afterWait }] })
    for (const [method, name, title] of [
      ['back', 'Back', 'orders'],
      ['forward', 'Forward', 'welcome'],
    ]) {
      await app.move(method)
      await app.arrives(title)
      await soon(app.last).toMatchObject({ hops: [{ url: url(`/${title}`), kind: 'browser', name }] })
    }
    await app.go('Orders', 'orders')
    await app.go('vault', 'welcome')
    await soon(app.last).toMatchObject({
      hops: [
        { url: url('/vault'), ...lines.call },
        { url: url('/login'), ...lines.guard },
        { url: url('/welcome'), ...lines.component },
      ],
    })
    expect(await app.findings()).toEqual([])

    if (lines.slow) {
      await app.press('slow')
      await soon(app.waitsFor).toMatchObject([lines.slow])
      await app.go('Orders', 'orders')
      await soon(async () => (await app.navigations()).find(({ stop }) => stop)).toMatchObject({
        hops: [{ url: url('/slow') }],
        stop: { how: 'overtaken', label: 'Orders' },
      })
      await soon(app.waitsFor).toBeUndefined()
    }
    if (lines.failure) {
      await app.press('broken')
      await soon(app.last).toMatchObject({ hops: [{ url: url('/broken') }], stop: lines.failure })
    }
    await app.go('save', 'welcome')
    await app.page.reload()
    await app.arrives('welcome')
    await soon(app.last).toMatchObject({ hops: [{ url: url('/welcome'), kind: 'browser', name: 'reload' }] })
    if (lines.blocker) {
      await app.go('letter')
      await (source.isStack ? app.move('back') : app.press('Orders'))
      await soon(app.last).toMatchObject({ stop: lines.blocker })
    }
    expect(app.problems.filter((problem) => !problem.includes('shelf'))).toEqual([])
  })

  /** What a user does to meet each fault. It ends at rest with the fault and without it. */
  const WALKS = {
    async 'back-trap'(app, isFaulty) {
      await app.go('Orders', 'orders')
      await app.go('splash', 'welcome')
      await app.move('back')
      if (!isFaulty) await app.arrives('orders')
    },
    'duplicate-entry': (app) => app.go('inbox').then(() => app.go('twice', 'orders')),
    async typing(app) {
      await app.go('search')
      await app.page.focus('main[data-title=search] input')
      for (const [index, key] of ['t', 'e', 'a'].entries()) {
        await app.page.keyboard.press(key)
        await soon(async () => (await app.last()).hops[0].url).toContain(`q=${'tea'.slice(0, index + 1)}`)
      }
    },
    async overridden(app, isFaulty) {
      await app.go('checkout')
      await app.go('inbox')
      await app.page.evaluate('fireTimers()')
      await app.arrives(isFaulty ? 'welcome' : 'inbox')
    },
    remount: (app) => app.go('inbox').then(() => app.go('sent')),
    'no-match': (app) => app.press('misspelt'),
    async 'full-load'(app, isFaulty) {
      await app.go('Orders', 'orders')
      await app.go(...(isFaulty ? ['plain', 'welcome'] : ['download', 'orders']))
    },
    deadLink: (app, isFaulty) => isFaulty && app.press('dead'),
    loopOfGuards: (app, isFaulty) => (isFaulty ? app.press('tick') : app.go('tick', 'tock')),
    loop: (app, isFaulty) => (isFaulty ? app.press('ping') : app.go('ping', 'pong')),
  }
  const KINDS = {
    typing: 'duplicate-entry',
    deadLink: 'no-match',
    loopOfGuards: 'redirect-loop',
    loop: 'redirect-loop',
  }
  const faults = Object.keys(WALKS).filter((fault) => lines[fault])

  /** Has the timer of the checkout wait for the test, so that a slow machine leaves that screen in time. */
  const holdTimers = (app) =>
    app.page.evaluate(() => {
      const [setTimeout, clearTimeout] = [window.setTimeout.bind(window), window.clearTimeout.bind(window)]
      const held = new Map()
      window.setTimeout = (work, delay, ...args) => {
        const id = setTimeout(delay === 900 ? () => {} : work, delay, ...args)
        if (delay === 900) held.set(id, work)
        return id
      }
      window.clearTimeout = (id) => held.delete(id) || clearTimeout(id)
      window.fireTimers = () => [...held.values()].slice(-1).forEach((work) => setTimeout(work))
    })

  test('each fault is found once, with its line', async () => {
    let app
    for (const fault of faults) {
      // A loop, and a page for no route, have no menu to go on from.
      if (!app || /loop|full-load/.test(fault)) {
        app = await start('faults')
        await holdTimers(app)
      }
      const before = await app.findings()
      await WALKS[fault](app, true)
      const expected = { finding: KINDS[fault] ?? fault, ...lines[fault] }
      await soon(async () => (await app.findings()).slice(before.length), fault).toMatchObject([expected])
      // The page outlives a loop.
      expect(await app.page.evaluate('new Promise((resolve) => setTimeout(resolve, 0, 1))')).toBe(1)
      if (fault === 'loop') await app.page.goto('about:blank')
      else if (fault === 'back-trap') await app.arrives('welcome')
    }
  })

  test('the clean twins have no finding', async () => {
    const app = await start('')
    await holdTimers(app)
    for (const fault of faults) await WALKS[fault](app, false)
    expect((await app.navigations()).length).toBeGreaterThan(faults.length)
    expect(await app.findings()).toEqual([])
    expect(app.problems).toEqual([])
  })
}
