import { expect, test } from 'vitest'
import { applyPatch } from '../../src/bridge/wire.ts'
import { soon } from './open-app.ts'

/** What a step says, without what differs from run to run. */
export const gist = ({ steps }) =>
  steps.map(({ type, url, route, status, expect }) => ({ type, url, route, status, expect }))

/** Replays what `app` has recorded in a new tab, which must then have recorded the same. */
export async function expectToReplay(app, open) {
  await app.settles()
  const recording = await app.recording()
  const again = await open()
  await again.page.evaluate('trace.isSlow = false')
  expect(await again.replay(recording)).toEqual({ status: 'passed' })
  expect(gist(await again.recording())).toEqual(gist(recording))
  expect([...app.problems, ...again.problems]).toEqual([])
  return again
}

/** What holds for every source. `open` gives its app in a new tab, at the home screen. */
export function testContract(source, open) {
  const { path, route, urlBase } = source
  // Such a source knows a route only once it has been there.
  const learns = source.has.includes('learning')

  test('a navigation is one command, which starts and finishes nodes', async () => {
    const app = await open()
    await app.press('products/1', 'product 1')
    await app.isAt(path('product'))
    const [opened] = await app.commands()
    expect(opened).toMatchObject({ status: 'applied', cause: { by: 'user' }, replayable: true })
    const product = opened.put.find((node) => node.route === route('product'))
    expect(product).toMatchObject({ kind: 'screen', params: { id: '1' } })
    await soon(async () => (await app.call('status')).url).toBe(`${urlBase}/products/1`)

    await app.call('highlight', { id: product.id })
    const outline = await app.page.$eval('[data-navscope-highlight]', (one) => [one.textContent, one.offsetHeight > 40])
    expect(outline).toEqual([path('product'), true])
    await app.call('highlight')

    await app.press('back', 'home')
    await app.isAt(path('home'))
    // A router that hides a screen has not finished it.
    const hidden = source.has.includes('hiding') ? [product] : []
    expect(await app.commands()).toMatchObject([
      {},
      { command: { type: 'back' }, cause: { by: 'user' }, drop: hidden.length ? [] : [product.id] },
    ])

    const nodes = new Map()
    for (const entry of await app.entries()) if (entry.put) applyPatch(nodes, entry)
    for (const { id } of hidden) expect(nodes.delete(id)).toBe(true)
    expect([...nodes.values()].map((node) => node.route).join('/')).toBe(path('home'))
    const routes = await app.call('routes')
    expect(routes[0].name).toBe('app')
    expect(routes.find(({ name }) => name === route('product'))).toMatchObject({
      keys: ['id'],
      samples: source.isAttached ? [] : [{ id: '1' }],
    })
    expect(app.problems).toEqual([])
  })

  test('it runs what it declares, refuses the rest with a reason, and never leaves the app', async () => {
    const app = await open()
    expect(app.info.commands).toEqual(expect.arrayContaining(['navigate', 'openLink', 'back', 'restore']))
    if (learns) await app.press('products/1', 'product 1').then(() => app.isAt(path('product')))
    const wrong = [
      { type: 'teleport' },
      { type: 'navigate', route: 'nowhere' },
      { type: 'navigate', route: route('product'), params: 7 },
      { type: 'openLink' },
      { type: 'restore', tree: { shape: 'of another router' } },
    ]
    for (const command of wrong)
      expect(await app.send(command)).toEqual({ status: 'rejected', reason: expect.stringMatching(/^Cannot .{12}/) })
    expect(await app.replay({ version: 1, steps: [{ type: 'teleport' }] })).toMatchObject({ status: 'invalid' })

    await app.send({ type: 'navigate', route: route('product'), params: { id: 'a b' } })
    await app.shows('product a b')
    await app.send({ type: 'openLink', url: `${urlBase}/login` })
    await app.isAt(path('login'))
    expect((await app.commands()).at(-1)).toMatchObject({ status: 'applied', cause: { by: 'panel' } })

    await app.send({ type: 'openLink', url: `${urlBase}/reset/hunter22?password=sesame1` })
    await app.isAt(path('reset'))
    await app.settles()
    const told = JSON.stringify([await app.entries(), await app.recording(), await app.call('status')])
    expect(told).not.toMatch(/hunter22|sesame1/)
    expect(app.problems).toEqual([])
  })

  test("a walk with Back, Forward, a redirect and a move of the app's own replays once", async () => {
    const app = await open()
    await app.press('products/1', 'product 1')
    await app.press('ticker', 'ticker')
    for (const [move, title] of [
      ['back', 'product 1'],
      ['forward', 'ticker'],
    ]) {
      await app.settles()
      await app.page.evaluate(`history.${move}()`)
      await app.shows(title)
    }
    await app.settles()
    await app.press('members', 'login')
    await app.press('splash', 'product 9')
    await app.isAt(path('product'))
    const { steps } = await app.recording()
    expect(steps.slice(2, 4)).toMatchObject([
      { type: 'browserBack', cause: 'history', expect: path('product') },
      { type: 'browserForward', cause: 'history', expect: path('ticker') },
    ])
    expect(steps.slice(-2)).toMatchObject([{ cause: 'user' }, { cause: 'app', expect: path('product') }])

    const again = await expectToReplay(app, open)
    await again.shows('product 9')
    expect(await again.page.evaluate('trace.opened')).toEqual(['from splash'])
    expect((await again.commands()).at(-1).cause.by).toBe('app')
  })

  test('a recording starts where the app was, and goes on over a reload', async () => {
    const app = await open()
    await app.press('products/2', 'product 2')
    await app.isAt(path('product'))
    await app.call('startRecording')
    const { start } = await app.recording()
    const steps = [
      { type: 'reload', expect: path('product') },
      {
        ...(learns ? { type: 'openLink', url: '/login' } : { type: 'navigate', route: route('login') }),
        expect: path('login'),
      },
    ]
    await app.press('ticker', 'ticker')
    expect(await app.replay({ version: 1, start, steps: [] })).toEqual({ status: 'passed' })
    await app.shows('product 2')
    expect(await app.replay({ version: 1, start, steps })).toEqual({ status: 'passed' })
    expect(await app.replay({ version: 1, steps: [{ ...steps[1], expect: path('home') }] })).toMatchObject({
      status: 'diverged',
    })
  })

  test('what was unmounted and lives on is charged to its route, and nothing else is', async () => {
    const app = await open('?leak')
    async function visit(label, title) {
      await app.press(label, title)
      await app.settles()
      await app.page.evaluate('history.back()')
      await app.shows('home')
      await app.isAt(path('home'))
      await app.settles()
    }
    await visit('products/1', 'product 1')
    expect(await app.survivors()).toEqual({ status: 'judged', nodes: [], unjudged: 0 })
    await visit('ticker', 'ticker')
    await visit('products/2', 'product 2')
    const { leaks, excused, judged, doubts } = await app.checkLeaks()
    expect(leaks).toMatchObject([{ cause: 'listener', nodes: [{ path: path('ticker') }] }])
    expect(leaks[0].nodes[0].survivors).toContainEqual(source.survivor)
    expect(judged.get(route('product'))).toBe(2)
    const cached = excused.filter(({ cause }) => cause === 'router').map((leak) => leak.route)
    expect(cached).toEqual(source.has.includes('cache') ? [route('product')] : [])
    expect(doubts).toEqual([])
  })
}
