import { createMemoryHistory, createRootRoute, createRouter } from '@tanstack/react-router'
import { inspectRouter as inspectReactNavigation } from 'navscope/adapters/react-navigation'
import { inspectRouter } from 'navscope/adapters/react-router'
import { inspectRouter as inspectTanStack } from 'navscope/adapters/tanstack-router'
import { createMemoryRouter, redirect } from 'react-router'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Connection } from '../../src/bridge/connection.ts'
import { globalTransport } from '../../src/bridge/transport.ts'
import { readAll } from '../agent/connect.ts'

/** React Router's data mode needs no page, so what does not turn on rendering is tested here. */
async function inspected(routes, options?, routerOptions?) {
  const router = createMemoryRouter(routes, routerOptions)
  const connection = new Connection(globalTransport())
  const stop = inspectRouter(router, options)
  onTestFinished(() => {
    stop()
    return connection.close()
  })
  const agent = (await connection.waitForAgent(20_000))!
  const status = () => agent.call('status', {})
  async function send(command) {
    const outcome = await agent.call('dispatch', { command })
    await expect.poll(async () => (await status()).history!.isBusy, { timeout: 20_000 }).toBe(false)
    return { ...outcome, ...(await status()) }
  }
  return { router, agent, send }
}

function messagesOf(work) {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => error.mockRestore())
  work()
  return error.mock.calls.flat()
}

const SHOP = [
  { index: true },
  {
    children: [
      {
        path: ':lang?/shops/:shop',
        children: [{ index: true }, { path: 'files/*' }, { path: 'notes', id: 'routes/notes' }],
      },
    ],
  },
  { path: 'app' },
  { path: '*' },
]

test('every route has a name without a slash, and a layout lends its samples to the routes inside', async () => {
  const { agent } = await inspected(SHOP, { samples: { ':lang?.shops.:shop': [{ shop: 'north' }] } })
  const north = [{ shop: 'north' }]
  expect((await agent.call('routes', {})).map(({ name, path, samples }) => [name, path, samples])).toEqual([
    ['app', undefined, [{}]],
    ['index', '/', [{}]],
    ['layout', undefined, north],
    [':lang?.shops.:shop', '/:lang?/shops/:shop', north],
    [':lang?.shops.:shop.index', '/:lang?/shops/:shop', north],
    [':lang?.shops.:shop.files.*', '/:lang?/shops/:shop/files/*', north],
    ['routes.notes', '/:lang?/shops/:shop/notes', north],
    ['app.route', '/app', [{}]],
    ['*', '/*', [{}]],
  ])
})

test('`navigate` makes the URL of a route, or says what it lacks', async () => {
  const { send } = await inspected(SHOP)
  const to = (route, params?) => send({ type: 'navigate', route, params })
  expect((await to('routes.notes', { shop: 'a/b', page: 2 })).url).toBe('/shops/a%2Fb/notes?page=2')
  expect((await to(':lang?.shops.:shop.files.*', { lang: 'de', shop: 1, '*': 'x/y z' })).url).toBe(
    '/de/shops/1/files/x/y%20z',
  )
  expect((await to('layout', { shop: 1 })).url).toBe('/shops/1')
  expect((await to('*')).path).toBe('app/*')
  expect((await to('routes.notes')).reason).toBe('Cannot navigate "routes.notes": it needs the param "shop".')
  expect((await to('routes.notes', { shop: {} })).reason).toContain('the param "shop" must be text or a number')
  expect((await to('routes.note')).reason).toContain('Did you mean "routes.notes"?')
})

test('a node finishes when its own params change, and stays for a new query', async () => {
  const { agent, send } = await inspected(SHOP)
  for (const url of ['/shops/1/notes', '/shops/1/notes?page=2', '/shops/1', '/shops/2'])
    await send({ type: 'openLink', url })
  const { entries } = await readAll(agent)
  expect(entries.flatMap((entry) => (entry.type === 'command' ? entry.drop.length : []))).toEqual([1, 0, 1, 2])
})

test("an entry's state is recorded, and comes back with the link", async () => {
  const { router, agent, send } = await inspected(SHOP)
  await router.navigate('/app', { state: { since: new Date(0) }, replace: true })
  await send({ type: 'openLink', url: '/' })
  const [step] = (await agent.call('getRecording', {})).steps
  expect(step).toMatchObject({ url: '/app', replace: true, payload: { since: { $date: '1970-01-01T00:00:00.000Z' } } })
  await agent.call('replayStep', { step: step!, upcoming: [] })
  await agent.call('endReplay', {})
  expect(router.state.location.state).toEqual({ since: new Date(0) })
})

test('a response that a loader throws is told, and is no page error', async () => {
  const refuse = () => Promise.reject(new Response('', { status: 403 }))
  const { agent, send } = await inspected([{ index: true }, { path: 'vault', loader: refuse }])
  await send({ type: 'openLink', url: '/vault' })
  const { entries } = await readAll(agent)
  expect(entries[1]).toMatchObject({ reason: expect.stringContaining('Loading "vault" failed with status 403.') })
  expect(entries.filter(({ type }) => type === 'error')).toEqual([])
})

test('a first load that ends before the app subscribes still reaches it', async () => {
  const { router } = await inspected([{ path: '/', loader: () => 'loaded' }])
  await expect.poll(() => router.state.initialized, { timeout: 20_000 }).toBe(true)
  const heard: unknown[] = []
  router.subscribe(({ loaderData }) => heard.push(loaderData))
  expect(heard).toEqual([{ 0: 'loaded' }])
})

test('routes that were never seen on a page are not called clean', async () => {
  const { agent, send } = await inspected(SHOP)
  await send({ type: 'openLink', url: '/app' })
  await expect(agent.call('armLeakCheck', {})).rejects.toThrow('no route was found on the page')
})

test('a router that needs a page gets a message', () => {
  const messages = messagesOf(() => {
    inspectTanStack(createRouter({ routeTree: createRootRoute(), history: createMemoryHistory() }))
    inspectReactNavigation({ current: null })
  })
  expect(messages).toEqual([
    expect.stringContaining('TanStack Router navigates only in a browser.'),
    expect.stringContaining('works only on the web.'),
  ])
})

test.each([
  ['shows its screen', undefined],
  ['redirects', () => redirect('/')],
])('a token in a URL is redacted when its route is declared only later, and %s', async (_, loader) => {
  let declare
  const mayDeclare = new Promise((resolve) => {
    declare = resolve
  })
  const { router, agent } = await inspected([{ index: true }], undefined, {
    initialEntries: ['/reset/s3cret-1'],
    async patchRoutesOnNavigation({ path, patch }) {
      await mayDeclare
      patch(null, [{ path: `/${path.split('/')[1]}/:token`, loader }])
    },
  })
  // Leaving first, the user makes the first URL the start for good.
  const leaving = router.navigate('/invite/s3cret-2')
  declare()
  await leaving
  await router.navigate('/reset/s3cret-3')
  await expect.poll(async () => (await agent.call('status', {})).history!.isBusy, { timeout: 20_000 }).toBe(false)
  const recording = await agent.call('getRecording', {})
  expect(recording.start!.tree).toEqual({ url: '/reset/[redacted:token]' })
  expect(JSON.stringify(recording)).not.toContain('s3cret')
})
