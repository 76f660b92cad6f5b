import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { launchChrome } from '../../src/automation/browser/launch-chrome.ts'
import { NO_NAVSCOPE, serveApp } from '../e2e/support/serve-app.ts'
import { exhaustiveUnless } from '../tags.ts'
import { expectToReplay as expectToReplayIn, gist, testContract } from './contract.ts'
import { openApp, soon } from './open-app.ts'
import { ADAPTERS, having, named, SOURCES } from './sources.ts'

// The real routers need a page, so this runs in Chromium: React's development build, in StrictMode.
let browser, served

beforeAll(async () => {
  // Starting a process for each tab would take longer than most of these tests do.
  const launching = launchChrome({ args: ['--process-per-site'] })
  ;[browser, served] = await Promise.all([launching, serveApp('test/e2e/sources/apps')])
}, 120_000)

afterAll(async () => {
  await browser?.close()
  await served?.close()
})

async function open(source, query = '', { url } = served) {
  const app = await openApp(browser, `${url}${source.name}/${query}`, { attach: url !== served.url })
  await app.shows('home')
  await app.isAt(source.path('home'))
  return app
}

const expectToReplay = (app, source, query = '') => expectToReplayIn(app, () => open(source, query))

// The tests below hold each adapter to the same contract, when it is attached.
for (const source of SOURCES)
  describe(`${source.name}`, exhaustiveUnless(!ADAPTERS.includes(source) || source === ADAPTERS[0]), () => {
    testContract(source, (query) => open(source, query))
  })

describe('with no call in the app', () => {
  let unchanged
  beforeAll(async () => {
    unchanged = await serveApp('test/e2e/sources/apps', { alias: NO_NAVSCOPE })
  }, 120_000)
  afterAll(() => unchanged?.close())

  describe.each(ADAPTERS)('$name', (source) => {
    testContract({ ...source, isAttached: true }, (query) => open(source, query, unchanged))
  })
})

describe.each(having('blockers'))('$name, with a blocker', (source) => {
  test('staying is shown as blocked, and a replay gives both answers', async () => {
    const app = await open(source)
    await app.press('letter', 'letter')
    await app.settles()
    await app.page.evaluate('history.back()')
    await app.press('stay')
    await soon(async () => (await app.commands())[1]).toMatchObject({ status: 'blocked', drop: [] })
    await soon(() => app.page.evaluate('[location.pathname, navigation.transition]')).toEqual([
      `/${source.name}/letter`,
      null,
    ])
    // Until React has taken the question away, its "leave" would still go back.
    await soon(() => app.page.evaluate('document.body.innerText')).not.toContain('stay')
    // A stack keeps the letter under the next screen, so only going back leaves it.
    const [label, title] = source.has.includes('stack') ? ['back', 'home'] : ['ticker', 'ticker']
    await app.press(label)
    await app.press('leave', title)
    await app.isAt(source.path(title))
    expect((await app.recording()).steps.at(-1).answers).toEqual([
      { guard: 'leave', route: source.route('letter'), answer: true },
    ])
    await app.press('letter', 'letter')
    await app.settles()
    await app.page.evaluate('history.back()')
    await app.press('leave', title)
    await app.isAt(source.path(title))
    const again = await expectToReplay(app, source)
    await again.shows(title)

    await again.press('letter', 'letter')
    expect(await again.replay({ version: 1, steps: [] })).toEqual({ status: 'passed' })
    await again.shows('home')
  })
})

describe.each(having('loaders'))('$name, with a loader', (source) => {
  test('a superseded navigation is shown and left out, and a slow one is waited for', async () => {
    const app = await open(source)
    await app.press('slow')
    await app.press('ticker', 'ticker')
    await app.press('slow')
    expect(await app.path()).toBe(source.path('ticker'))
    await app.page.evaluate('trace.finishLoading()')
    await app.isAt(source.path('slow'))
    const commands = await app.commands()
    expect(commands.filter(({ status }) => status !== 'applied')).toMatchObject([{ status: 'rejected', code: 'stale' }])
    expect(commands).toHaveLength(3)
    expect((await app.recording()).steps).toHaveLength(2)
    await (await expectToReplay(app, source)).shows('slow')
  })
})

describe.each(having('failures'))('$name, when loading goes another way', (source) => {
  test('a redirect, a failure and a long wait are told in the reason', async () => {
    const app = await open(source)
    await app.press('members', 'login')
    await app.press('broken', 'sorry')
    await app.press('slow')
    // Here the time itself is what is tested.
    await app.page.evaluate('setTimeout(() => trace.finishLoading(), 600)')
    await app.isAt(source.path('slow'))
    const broken = source.route('broken')
    expect((await app.commands()).map(({ command, reason }) => [command.url, reason])).toEqual([
      ['/members', expect.stringContaining('Redirected to /login.')],
      ['/broken', expect.stringContaining(`Loading "${broken}" failed: The shelf fell down`)],
      ['/slow', expect.stringMatching(/^Slow: it took [\d.]+ s to load\.$/)],
    ])
    const recording = await app.recording()
    expect(recording.steps[1].errors).toEqual([`Error: The shelf fell down (in the loading of "${broken}")`])
    await app.page.evaluate('trace.isSlow = false')
    expect(await app.replay(recording)).toMatchObject({ status: 'page-error', index: 1, reproduced: true })
    expect(gist(await app.recording())).toEqual(gist(recording))

    await app.send({ type: 'openLink', url: '/no/such/page' })
    await soon(async () => (await app.commands()).at(-1).reason).toMatch(/No route matches|Not found/)

    await app.page.goto(`${served.url}${source.name}/members`)
    const loaded = async () => (await app.connection.agents.at(-1)?.call('getRecording', {}))?.steps.at(-1)
    await soon(loaded).toMatchObject({ type: 'browserLoad', url: '/login', expect: source.path('login') })
  })
})

describe.each(ADAPTERS)('$name, as an adapter', (source) => {
  test('what it cannot inspect gets a message, and the app outlives that and being stopped', async () => {
    const app = await open(source)
    for (const url of ['//elsewhere.invalid', '/\\elsewhere.invalid', '/.//elsewhere.invalid', 'javascript:void 0'])
      expect((await app.send({ type: 'openLink', url })).reason).toContain('needs a "url" inside the app')
    await app.page.evaluate(() => {
      for (const wrong of [undefined, 'router', {}, { routesById: {}, history: {} }]) inspectRouter(wrong)()
      inspectRouter({}, { samples: { product: { id: 1 } } })
    })
    await soon(() => app.problems).toEqual(
      [
        /takes .* It got undefined\.$/,
        /It got a string\.$/,
        /It got another kind of object\.$/,
        /It got a TanStack router\. Use navscope\/adapters\/tanstack-router for that\.$/,
        /`samples` must have a list/,
      ].map((pattern) => expect.stringMatching(pattern)),
    )
    expect(await app.page.evaluate('inspectRouter(inspected) === stop')).toBe(true)
    await app.page.evaluate('stop()')
    await soon(() => app.connection.agents).toEqual([])
    await app.press('products/1', 'product 1')

    // A data router is also found by the element that it is rendered into.
    await app.page.evaluate(`void inspectRouter(${source.name === 'react-router' ? 'root' : 'inspected'})`)
    const late = await app.connection.waitForAgent(20_000)
    await soon(async () => (await late.call('status', {})).path).toBe(source.path('product'))
    await app.press('back', 'home')
    await soon(async () => (await late.call('status', {})).path).toBe(source.path('home'))
    expect(app.problems).toHaveLength(5)
  })
})

describe.each(named('react-router', 'declarative', 'tanstack-router'))('$name', (source) => {
  test.each(['hash', 'memory'])('with its %s history, it follows and replays moves', async (history) => {
    const app = await open(source, `?history=${history}`)
    await app.press('products/1', 'product 1')
    await app.press('members', 'login')
    await app.press('back', 'product 1')
    await app.settles()
    await app.send({ type: 'forward' })
    await app.isAt(source.path('login'))
    expect((await app.call('status')).history).toMatchObject({ urls: ['/', '/products/1', '/login'], index: 2 })
    expect((await app.send({ type: 'forward' })).reason).toContain('no such entry')
    const recording = await app.recording()
    expect(await app.replay(recording)).toEqual({ status: 'passed' })
    expect(gist(await app.recording())).toEqual(gist(recording))
  })
})

describe.each(named('react-router', 'declarative'))('$name', (source) => {
  test('the routes of a <Routes> further in are nodes too, even if their code comes late', async () => {
    const app = await open(source, '?quick')
    await app.send({ type: 'openLink', url: '/help/topics/glaze' })
    await app.isAt(source.path('help.*/help.topics.:topic'))
    const [{ put }] = await app.commands()
    expect(put.at(-1)).toMatchObject({ params: { topic: 'glaze' }, url: '/help/topics/glaze' })
    await app.send({ type: 'navigate', route: 'help.topics.:topic', params: { topic: 'clay' } })
    await soon(async () => (await app.commands())[1]?.drop).toEqual([put.at(-1).id])
  })
})

describe('TanStack Router', () => {
  const [source] = named('tanstack-router')

  test('a masked link is recorded by its real URL, and a move that a blocker holds cannot be doubled', async () => {
    const app = await open(source)
    await app.page.evaluate(() => void inspected.navigate({ to: '/letter', mask: { to: '/login' } }))
    await app.shows('letter')
    await app.settles()
    expect((await app.recording()).steps).toMatchObject([{ url: '/letter', expect: source.path('letter') }])
    await app.send({ type: 'back' })
    await soon(() => app.page.evaluate('document.body.innerText')).toContain('stay')
    // The browser is at the app's first entry already, so this would leave the app.
    expect((await app.send({ type: 'back' })).reason).toContain('no such entry')
  })
})

describe('React Router', () => {
  const [source] = named('react-router')

  test("a form's action is not run again by a replay", async () => {
    const app = await open(source)
    await app.send({ type: 'openLink', url: '/order' })
    await app.press('order', 'product 7')
    await app.isAt(source.path('product'))
    const { command, reason } = (await app.commands())[1]
    expect([command.url, reason]).toEqual(['/products/7', expect.stringContaining('A form was sent with POST.')])
    expect(await (await expectToReplay(app, source)).page.evaluate('trace.opened')).toEqual([])
  })

  test('what a layout showed only for one route is charged to that route', async () => {
    const app = await open(source, '?leak')
    await app.send({ type: 'openLink', url: '/sidebar' })
    await app.shows('ticker')
    await app.press('back', 'home')
    await app.isAt(source.path('home'))
    expect((await app.checkLeaks()).leaks).toMatchObject([{ route: 'sidebar' }])
  })
})

describe.each(named('declarative', 'react-navigation'))('$name', (source) => {
  test('screens that the app swaps by rendering are a change with no command', async () => {
    const app = await open(source)
    await app.page.evaluate('closeShop()')
    await app.isAt(source.name === 'declarative' ? 'app/*' : 'app/account/profile')
    expect((await app.entries()).findLast(({ type }) => type === 'tree').drop).toHaveLength(2)
    expect(await app.commands()).toEqual([])
  })
})

describe('React Navigation', () => {
  const [source] = named('react-navigation')

  test('with no linking, tabs start when opened, and any action replays', async () => {
    const app = await open(source, '?unlinked')
    expect(app.info.commands).not.toContain('openLink')
    const [root, shop] = (await app.entries())[0].put
    expect([root.kind, root.tabs, shop.kind]).toEqual(['tabs', [shop.id, 'account'], 'stack'])
    await app.press('products/1', 'product 1')
    await app.press('account', 'profile')
    await app.page.evaluate(() => {
      inspected.navigate('settings', { theme: 'dark' }, { merge: true })
      inspected.setParams({ since: new Date(0) })
      inspected.navigate('nowhere')
    })
    await app.isAt('app/account/settings')
    await app.send({ type: 'selectTab', index: 0 }, root.id)
    await app.isAt(source.path('product'))
    await app.page.evaluate(() =>
      inspected.reset({ routes: [{ name: 'ticker' }, { name: 'product', params: { id: '3' } }] }),
    )
    await app.shows('product 3')
    await app.settles()
    await app.send({ type: 'pop', count: 1 }, shop.id)
    await app.isAt(source.path('ticker'))
    expect((await app.commands()).map(({ command, status }) => `${command.type} ${status}`)).toEqual(
      ['push', 'navigate', 'send', 'setParams', 'navigate', 'selectTab', 'send', 'pop'].map(
        (type, index) => `${type} ${index === 4 ? 'rejected' : 'applied'}`,
      ),
    )
    await expectToReplay(app, source, '?unlinked')
  })

  test('an action that a listener stops and, after `confirm`, dispatches again is one command', async () => {
    const app = await open(source, '?confirm')
    app.page.on('dialog', (dialog) => dialog.accept())
    await app.press('letter', 'letter')
    await app.press('back', 'home')
    await app.isAt(source.path('home'))
    expect(await app.commands()).toMatchObject([{}, { status: 'applied', cause: { by: 'user' } }])
    await expectToReplay(app, source, '?confirm')
  })

  test('a callback in params that only its history still holds is no leak', async () => {
    const app = await open(source)
    await app.send({ type: 'navigate', route: 'picker' })
    await app.press('pick', 'login')
    await app.press('back').then(app.settles)
    await app.isAt(source.path('picker'))
    await app.settles()
    await app.send({ type: 'back' })
    await app.isAt(source.path('home'))
    await app.settles()
    expect(await app.checkLeaks()).toMatchObject({ leaks: [], excused: [{ cause: 'router', route: 'picker' }] })
  })
})
