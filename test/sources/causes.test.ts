import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { launchChrome } from '../../src/automation/browser/launch-chrome.ts'
import { serveApp } from '../e2e/support/serve-app.ts'
import { exhaustiveUnless } from '../tags.ts'
import { at, openTraced, testCauses } from './causes-contract.ts'
import { soon } from './open-app.ts'

const LAB = 'test/sources/lab'

/** These have no loaders, and so nothing to wait for, to fail or to redirect in. */
const NO_LOADERS = { slow: false, failure: false, loopOfGuards: false }

/** A `<Redirect>` that the app wrote itself is a call of its own. */
const byEffect = { kind: 'call', name: 'Redirect', ...at('go(to, replace)') }
const OWN_REDIRECT = { component: byEffect, loop: byEffect }

/** A stack has no layout that routes share, and keeps the query in a screen's params. */
const STACK = { ...OWN_REDIRECT, remount: false, typing: false }

const SOURCES = [
  { name: 'react-router' },
  {
    name: 'declarative',
    lines: {
      ...NO_LOADERS,
      guard: { kind: 'component', name: 'RequireUser', element: 'Navigate', ...at('<Navigate to="/login"') },
      blocker: false,
    },
  },
  {
    name: 'tanstack-router',
    // It writes no entry for the address that it is at.
    lines: { guard: { kind: 'guard', name: 'requireUser', ...at('redirect(') }, 'duplicate-entry': false },
  },
  {
    name: 'navigator',
    isStack: true,
    lines: {
      ...STACK,
      link: { kind: 'link', label: 'Orders', name: 'RouteLink', ...at('<Link to={routes') },
      guard: { kind: 'guard', name: 'requireUser', ...at('{ redirect: routes.login }') },
      failure: false,
      loopOfGuards: at('redirect: routes.t'),
      // It rejects a push of what is on top.
      'duplicate-entry': false,
    },
  },
  {
    name: 'react-navigation',
    isStack: true,
    lines: {
      ...STACK,
      ...NO_LOADERS,
      link: { kind: 'link', label: 'Orders', name: 'ScreenLink', ...at('<Link screen=') },
      guard: byEffect,
    },
  },
  {
    name: 'address-bar',
    lines: {
      ...NO_LOADERS,
      ...OWN_REDIRECT,
      link: { kind: 'call', label: 'Orders', name: 'Link.follow', ...at('go(to, false)') },
      guard: byEffect,
      blocker: false,
      'no-match': false,
      deadLink: false,
    },
  },
]

let hidesMaps = false
const withoutMaps = {
  name: 'without-maps',
  configurePreviewServer({ middlewares }) {
    middlewares.use(({ url }, response, next) =>
      hidesMaps && url.endsWith('.map') ? response.writeHead(404).end() : next(),
    )
  },
}

let browser
beforeAll(async () => {
  browser = await launchChrome({ args: ['--process-per-site'] })
})
afterAll(() => browser?.close())

describe.each(['production', 'development'])('in %s', (mode) => {
  let served
  beforeAll(async () => {
    served = await serveApp(LAB, { mode, plugins: [withoutMaps] })
  })
  afterAll(() => served?.close())
  const open = (router, query, path = '') => openTraced(browser, `${served.url}${path}?router=${router}&${query}`, '.')

  for (const source of SOURCES)
    describe(`${source.name}`, exhaustiveUnless(mode === 'production' || source.name === 'declarative'), () => {
      testCauses(source, (query) => open(source.name, query))
    })

  test.each(['react-router', 'declarative', 'tanstack-router'])(
    '%s: a page load has the redirects that came before the router was found',
    async (router) => {
      const app = await open(router, '', 'vault')
      await app.arrives('welcome')
      await soon(app.navigations).toMatchObject([
        { hops: [{ name: 'page load' }, { url: '/login', ...at('/login') }, { url: '/welcome', name: 'Login' }] },
      ])
      expect(await app.findings()).toEqual([])
    },
  )

  test.each(['react-router', 'declarative'])("%s: StrictMode's second effect is no finding", async (router) => {
    const app = await open(router, '')
    await app.arrives('home')
    await app.send({ type: 'openLink', url: '/onward' })
    await app.arrives('orders')
    const pushes = async () => (await app.commands()).filter(({ command }) => command.url === '/orders').length
    await soon(pushes).toBe(mode === 'development' ? 2 : 1)
    expect(await app.findings()).toEqual([])
  })

  test('a guard that is asked again after `invalidate()` is the issuer of its redirect', async () => {
    const app = await open('tanstack-router', '', 'club')
    await app.arrives('club')
    await app.press('resign', 'orders')
    await soon(app.last).toMatchObject({ hops: [{ kind: 'guard', name: 'requireMember', ...at('throw redirect(') }] })
    expect(await app.findings()).toEqual([])
  })

  test("a part of a route's component that has the outlet is a layout too", async () => {
    const app = await open('react-router', '', 'manual/one')
    await app.arrives('one')
    await app.send({ type: 'openLink', url: '/manual/two' })
    await soon(() => app.findings()).toMatchObject([{ finding: 'remount', ...at('<Tabs key=') }])
    expect(app.problems).toEqual([])
  })

  test('with no source maps there is no line, and a name only where the build has kept it', async () => {
    hidesMaps = true
    onTestFinished(() => {
      hidesMaps = false
    })
    const app = await open('react-router', '')
    await app.press('Orders', 'orders')
    await app.press('vault', 'welcome')
    const hops = async () => (await app.navigations()).slice(1).flatMap(({ hops }) => hops)
    const names =
      mode === 'development' ? ['Menu', 'onClick', 'requireUser', 'Login'] : [undefined, 'onClick', 'loader', 'login']
    await soon(async () => (await hops()).map(({ name, text }) => [name, text])).toEqual(
      names.map((name) => [name, undefined]),
    )
    expect(app.problems).toEqual([])
  })

  test('a secret in an address stays out of its hops, and a recording has no causes', async () => {
    const app = await open('react-router', '')
    await app.arrives('home')
    await app.page.evaluate(() => {
      document.querySelector('a').textContent = 'token=k3Jq9ZxWv81LmPq2'
    })
    await app.press('k3Jq9ZxWv81LmPq2', 'orders')
    await app.send({ type: 'openLink', url: '/vault?token=Zx81LmPq2k3Jq9Wv' })
    await app.arrives('welcome')
    const told = JSON.stringify(await app.entries())
    expect([told.match(/k3Jq9/), told.includes('token=[redacted')]).toEqual([null, true])
    expect(JSON.stringify(await app.recording())).not.toContain('issuer')
  })

  test.each(['react-router', 'declarative'])(
    '%s: an element in the table of routes is not blamed on the layout around it',
    async (router) => {
      const app = await open(router, '')
      await app.arrives('home')
      await app.send({ type: 'openLink', url: '/old' })
      await soon(app.last).toMatchObject({ hops: [{ kind: 'tool' }, { kind: 'component', ...at('path') }] })
      expect((await app.last()).hops[1].text).toContain('<Navigate to="/orders"')
    },
  )
})
