import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { launchChrome } from '../../src/automation/browser/launch-chrome.ts'
import { at, openTraced, testCauses } from '../sources/causes-contract.ts'
import { soon } from '../sources/open-app.ts'
import { EXHAUSTIVE } from '../tags.ts'
import { serveFramework } from './serve.ts'

const ON_SERVER = { kind: 'server', status: 307, text: undefined }

/** What fails or loops on Next.js's server has no line in the page. It has no blockers, and adds no entry for the present address. */
const NEXT = {
  guard: ON_SERVER,
  slow: { kind: 'server' },
  failure: false,
  blocker: false,
  loopOfGuards: false,
  'duplicate-entry': false,
}
const byEffect = { kind: 'call', name: 'Redirect', ...at('go(to, replace)') }
const byRender = { kind: 'call', name: 'Redirect', ...at('redirect(to)') }

const NEXT_APP = { app: 'current/next-lab', server: 'next', lines: { ...NEXT, component: byRender, loop: byRender } }

const VUE = {
  app: 'current/vue-lab',
  lines: {
    link: { kind: 'link', label: 'Orders', name: 'Menu', ...at("h(RouterLink, { to: '/orders' }") },
    call: { kind: 'call', label: 'vault', ...at('go(`/${place}`)') },
    afterWait: { kind: 'call', ...at("go('/welcome')") },
    guard: { kind: 'guard', name: 'requireUser', ...at("return { path: '/login' }") },
    component: { kind: 'call', ...at("go('/welcome', true)") },
    blocker: { how: 'blocked', ...at('onBeforeRouteLeave') },
    loopOfGuards: at("next('/tock')"),
    loop: false,
    'duplicate-entry': at('force: true'),
    remount: at('h(Mailbox, { key'),
    'full-load': { label: 'plain', ...at("href: '/welcome'") },
    deadLink: { label: 'dead', ...at("href: '/trems'") },
  },
}

const APPS = [
  { name: 'Next.js App Router', ...NEXT_APP },
  {
    name: 'Next.js App Router, in development',
    ...NEXT_APP,
    mode: 'development',
    lines: { ...NEXT_APP.lines, guard: { ...ON_SERVER, ...at("redirect('/login')") } },
    options: EXHAUSTIVE,
  },
  {
    name: 'Next.js Pages Router',
    app: 'current/next-pages-lab',
    server: 'next',
    lines: { ...NEXT, component: byEffect, loop: byEffect },
  },
  { name: 'Vue Router', ...VUE },
  // This version reads its lists of guards in another way.
  {
    name: 'Vue Router 4.1',
    ...VUE,
    options: EXHAUSTIVE,
    alias: [{ find: /^vue-router$/, replacement: 'vue-router-4.1' }],
  },
]

let browser
beforeAll(async () => {
  browser = await launchChrome({ args: ['--process-per-site'] })
})
afterAll(() => browser?.close())

for (const source of APPS)
  describe(`${source.name}`, source.options ?? {}, () => {
    let served
    beforeAll(async () => {
      served = await serveFramework(source)
    })
    afterAll(() => served?.close())
    const open = (query, path = '') => openTraced(browser, `${served.url}${path}?${query}`, served.dir)

    testCauses(source, open)

    if (source.app.includes('pages')) return
    const isVue = source.app === VUE.app
    const redirect = isVue ? { kind: 'route', ...at("redirect: '/orders'") } : { kind: 'server', status: 308 }

    test('a redirect of the configuration is a hop, in a navigation and in a page load', async () => {
      const app = await open('', 'old')
      await app.arrives('orders')
      const hops = [{ url: expect.stringContaining('/old') }, { url: expect.stringContaining('/orders'), ...redirect }]
      await soon(app.navigations).toMatchObject([{ hops }])
      await app.press('save', 'welcome')
      await app.arrives('welcome')
      await app.send({ type: 'openLink', url: '/old' })
      await soon(app.last).toMatchObject({ hops })
      expect(await app.findings()).toEqual([])
    })

    test.runIf(!isVue)("a server component's link has its line in development, and otherwise its route", async () => {
      const app = await open('', 'brochure')
      await app.arrives('brochure')
      await app.press('read on', 'welcome')
      const issuer =
        source.mode === 'development'
          ? { name: 'Brochure', ...at('<Link href="/welcome">') }
          : { route: 'brochure', text: undefined }
      await soon(app.last).toMatchObject({ hops: [{ kind: 'link', label: 'read on', ...issuer }] })
      expect(app.problems).toEqual([])
    })

    // vercel/next.js#65913
    test.runIf(!isVue)('a layout inside a dynamic segment is mounted again as the param changes', async () => {
      const app = await open('', 'boards/1')
      await app.arrives('board 1')
      await app.press('second', 'board 2')
      await soon(() => app.findings()).toMatchObject([{ finding: 'remount', ...at('function BoardsLayout') }])
      expect(app.problems).toEqual([])
    })

    test.runIf(isVue).for([
      { when: 'its code is gone', place: 'stale', issuer: { kind: 'loader', route: 'stale', ...at('gone.js') } },
      { when: 'a guard throws a text', place: 'refused', issuer: { kind: 'guard', ...at('Not today') } },
    ])('a navigation fails at once if $when', async ({ place, issuer }) => {
      const app = await open('')
      await app.arrives('home')
      await app.press(place)
      await soon(app.last).toMatchObject({ hops: [{ url: `/${place}` }], stop: { how: 'failed', ...issuer } })
      expect(await app.findings()).toEqual([])
    })

    test.runIf(isVue)(
      'the guard that redirected the first navigation is the one that names its destination',
      async () => {
        const app = await open('', 'vault')
        await app.arrives('welcome')
        await soon(app.navigations).toMatchObject([
          { hops: [{ name: 'page load' }, { url: '/login', ...source.lines.guard }, { url: '/welcome' }] },
        ])
        expect(await app.findings()).toEqual([])
      },
    )
  })

test("in React Router's framework mode, a loader's redirect is the server's", EXHAUSTIVE, async () => {
  const served = await serveFramework({ app: 'current/react-router-framework', server: 'react-router' })
  onTestFinished(() => served.close())
  const app = await openTraced(browser, served.url, served.dir)
  await app.arrives('home')
  await app.press('members', 'login')
  await soon(app.last).toMatchObject({ hops: [{ url: '/members' }, { url: '/login', ...ON_SERVER, status: 302 }] })
  expect(await app.findings()).toEqual([])
})
