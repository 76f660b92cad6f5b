import fc from 'fast-check'
import { createNavigator, screen, stack } from 'navscope'
import { inspect } from 'navscope/inspect'
import * as v from 'valibot'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { Log } from '../../src/agent/inspection/log.ts'
import { Redactor } from '../../src/recording/secrets/redactor.ts'
import { unpackStack } from '../../src/bridge/call-stack.ts'
import { AgentGoneError, Connection } from '../../src/bridge/connection.ts'
import { PROTOCOL_VERSION } from '../../src/bridge/protocol.ts'
import { globalTransport } from '../../src/bridge/transport.ts'
import { applyPatch } from '../../src/bridge/wire.ts'
import { app, checkout, main, note, observe, product, signedIn } from '../core/app.ts'
import { connect, readAll } from './connect.ts'

const lastCommand = async (agent) => (await readAll(agent)).entries.findLast((entry) => entry.type === 'command')!

function flatten(node, parentId?, index = 0) {
  const children = node.children.flatMap((child, place) => flatten(child, node.id, place))
  return [
    { id: node.id, route: node.route, parentId, index },
    ...children,
    ...(node.modal ? flatten(node.modal, node.id) : []),
  ]
}

describe('the log', () => {
  test('starts with the tree as it was found, and then has a patch for each command', async () => {
    const { nav } = signedIn()
    const { agent } = await connect(nav)
    nav.push(product({ id: '42' }))
    nav.pop()
    const { entries } = await readAll(agent)
    expect(entries).toMatchObject([
      { seq: 1, type: 'tree', put: ['app', 'main', 'shop', 'catalog'].map((route) => ({ route })) },
      {
        seq: 2,
        command: { type: 'push', route: 'product', params: { id: '42' } },
        status: 'applied',
        put: [{ route: 'shop' }, { route: 'product', url: '/products/42', opened: 'push', index: 1 }],
        drop: [],
      },
      { seq: 3, command: { type: 'pop' }, put: [{ route: 'shop' }], drop: [expect.any(Number)] },
    ])
  })

  test('its patches rebuild the tree, whatever the commands', async () => {
    const commands = fc.constantFrom(
      ...['/products/1', '/products/2/reviews', '/me/orders', '/mail/inbox/3', '/checkout/payment', '/'].map((url) => ({
        type: 'openLink',
        url,
      })),
      ...['pop', 'back', 'dismissAll', 'popToRoot', 'restart'].map((type) => ({ type })),
      { type: 'push', route: 'product', params: { id: '9' }, repeat: true },
      { type: 'present', route: 'confirm', repeat: true },
      { type: 'setStack', stack: [{ route: 'product', params: { id: '1' } }, { route: 'catalog' }] },
      { type: 'insertTab', route: 'sheet', params: { name: 'a' }, index: 0, select: true },
      { type: 'removeTab', index: 0 },
      { type: 'selectTab', index: 1 },
    )
    const property = fc.asyncProperty(fc.array(commands, { maxLength: 25 }), async (list) => {
      const { nav } = signedIn()
      const { agent, stop } = await connect(nav)
      for (const command of list) nav.dispatch(command)
      const nodes = new Map()
      for (const entry of (await readAll(agent)).entries) if ('put' in entry) applyPatch(nodes, entry)
      stop()
      const byId = (a, b) => a.id - b.id
      const rebuilt = [...nodes.values()].map(({ id, route, parentId, index }) => ({ id, route, parentId, index }))
      expect(rebuilt.sort(byId)).toEqual(flatten(nav.state.root).sort(byId))
      const path: string[] = []
      for (let node = nodes.get(nav.state.root.id); node; node = nodes.get(node.frontId)) path.push(node.route)
      expect(path.join('/')).toBe(nav.activePath())
    })
    await fc.assert(property, { seed: 1, numRuns: 200 })
  })

  test('a waiting read is answered by the next command, with only what is new', async () => {
    const { nav } = signedIn()
    const { agent } = await connect(nav)
    const news = agent.call('read', { after: 1, wait: true })
    await agent.call('status', {})
    nav.present(checkout)
    expect(await news).toMatchObject({ entries: [{ seq: 2 }], status: { path: nav.activePath(), url: '/checkout' } })
  })

  test('past its budget it folds old entries into the tree that it starts from', () => {
    const log = new Log(2_000)
    const node = (id) => ({ id, index: 0, route: `r${id}`, kind: 'screen', opened: 'push' }) as const
    for (let id = 1; id <= 100; id++) log.append({ type: 'tree', put: [node(id)], drop: id > 2 ? [id - 1] : [] })
    const { base, entries } = log.read(0)
    expect(entries.length).toBeLessThan(20)
    expect(entries.at(-1)!.seq).toBe(100)
    expect(base).toEqual([node(1), node(entries[0]!.seq - 1)])
    expect(log.read(99).base).toBeUndefined()
  })

  test('a command has the line that issued it, through sugar or not', async () => {
    const { nav } = signedIn()
    const { agent } = await connect(nav)
    for (const issue of [
      () => nav.push(product({ id: '1' })),
      () => nav.dispatch({ type: 'pop' }),
      () => nav.open(product({ id: '2' })),
      () => void nav.find(main)!.ask(checkout),
      () => nav.restore(nav.save()),
    ]) {
      issue()
      const frames = unpackStack((await lastCommand(agent)).trail.hops[0].issuer.calls)
      expect(frames.find(({ url }) => !url.includes('/src/')).url).toMatch(/agent\.test\.ts$/)
    }
  })
})

describe('awkward params', () => {
  test('are copied with what was cut marked, and later commands still arrive', async () => {
    const { nav } = signedIn()
    const { agent } = await connect(nav)
    const cycle: Record<string, unknown> = {}
    cycle.self = cycle
    const faulty = {
      get value() {
        throw new Error('no')
      },
    }
    const params = { cycle, big: 1n, map: new Map([[1, new Set([2])]]), faulty, huge: 'x'.repeat(100_000_000) }
    expect(nav.push(note(params)).status).toBe('applied')
    expect(await lastCommand(agent)).toMatchObject({
      replayable: false,
      command: {
        params: {
          cycle: { self: { $opaque: 'a cycle' } },
          big: { $bigint: '1' },
          map: { $map: [[1, { $set: [2] }]] },
          faulty: { value: { $opaque: 'a getter that throws' } },
          huge: { $opaque: 'a string of 100000000 characters, cut' },
        },
      },
    })
    nav.pop()
    expect((await lastCommand(agent)).command).toEqual({ type: 'pop' })
  })

  test('secrets never leave the page', async () => {
    const { nav } = signedIn()
    const { agent } = await connect(nav, { redact: ['iban'] })
    nav.push(note({ user: { Password: 'hunter22' }, iban: 'DE001234' }))
    nav.openLink('/me?access_token=abcd9876')
    const sent = JSON.stringify([await readAll(agent), await agent.call('getRecording', {})])
    expect(sent).toContain('[redacted:Password]')
    expect(sent).not.toMatch(/hunter22|DE001234|abcd9876/)
  })

  test.each([
    ['an apostrophe', (to) => to.login({ password: "'so'secret" }), '/login?password=[redacted:password]'],
    ['a number in the path', (to) => to.code({ pin: 482913 }), '/code/[redacted:pin]'],
    ['several segments', (to) => to.file({ token: 'so/secret' }), '/file/[redacted:token]'],
    ['an unusual escape', () => '/file/%73ecret', '/file/[redacted:token]'],
    ['a space', () => '/login?password=so secret', '/login?password=[redacted:password]'],
  ])('nor does a secret in a URL with %s', async (_, choose, shown) => {
    const routes = {
      login: screen('login', { path: '/login?password' }),
      code: screen('code', { path: '/code/:pin', params: v.object({ pin: v.number() }) }),
      file: screen('file', { path: '/file/*token' }),
    }
    const nav = createNavigator(stack('app', { root: screen('home'), routes: Object.values(routes) }))
    const { agent } = await connect(nav)
    const target = choose(routes)
    nav.openLink(typeof target === 'string' ? target : nav.urlOf(target))
    const told = [await agent.call('status', {}), await readAll(agent), await agent.call('getRecording', {})]
    expect([told[0].url, told[2].steps[0].url]).toEqual([shown, shown])
    expect(JSON.stringify(told)).not.toMatch(/ecret|482913/)
  })

  test.each(['/login?next=/reset?token=abcd', '/a?page=1 led to /b?token=abcd'])('nor does that in %s', (text) => {
    expect(new Redactor().address(text)).toBe(text.replace('abcd', '[redacted:token]'))
  })

  test("the app's rules hide its own values, and not the keys of a saved tree or a step", () => {
    const redactor = new Redactor()
    redactor.addRules(['name', 'state', 'children'])
    const tree = (name) => ({ routes: [{ name: 'Tabs', state: { routes: [{ name: 'Me', params: { name } }] } }] })
    expect(redactor.part(tree('Ann'))).toEqual(tree('[redacted:name]'))
    const step = { type: 'batch', commands: [{ type: 'send', name: 'book', payload: { children: 'two' } }] }
    const hidden = { type: 'batch', commands: [{ ...step.commands[0], payload: { children: '[redacted:children]' } }] }
    expect(redactor.part(step)).toEqual(hidden)
  })

  test('the app sees the same causes as without it', async () => {
    const { nav } = signedIn()
    const { agent } = await connect(nav)
    // In a page, a command outside any input event is the app's.
    vi.stubGlobal('document', {})
    onTestFinished(() => void vi.unstubAllGlobals())
    const causes = []
    nav.subscribe((event) => event.type === 'command' && causes.push(event.cause))
    nav.push(note({}))
    expect([causes, (await lastCommand(agent)).cause]).toEqual([[{ by: 'user' }], { by: 'app' }])
  })
})

describe('a client', () => {
  test('sends a command to the chosen navigator alone', async () => {
    const [first, second] = [signedIn().nav, signedIn().nav]
    await connect(first)
    const { agent, connection } = await connect(second)
    expect(connection.agents.map(({ info }) => [info.name, info.ordinal])).toEqual([
      ['app', 0],
      ['app', 1],
    ])
    await agent.call('dispatch', { command: { type: 'push', route: 'product', params: { id: '1' } } })
    expect([first.activePath(), second.activePath()]).toEqual(['app/main/shop/catalog', 'app/main/shop/product'])
    expect((await lastCommand(agent)).cause).toEqual({ by: 'panel' })
  })

  test('is told why a command with an unknown route or wrong params changed nothing', async () => {
    const { nav } = signedIn()
    const { agent } = await connect(nav)
    const { state } = nav
    const send = (command) => agent.call('dispatch', { command })
    expect(await send({ type: 'push', route: 'prodcut' })).toEqual({
      status: 'rejected',
      reason: expect.stringContaining('Did you mean "product"?'),
    })
    expect(await send({ type: 'push', route: 'product' })).toEqual({
      status: 'rejected',
      reason: expect.stringMatching(/\bid\b/),
    })
    expect(nav.state).toBe(state)
  })

  test('can see the tree that a link would give, and nothing changes', async () => {
    const { nav, take } = observe(app)
    const { agent } = await connect(nav)
    expect(await agent.call('preview', { command: { type: 'openLink', url: '/products/7' } })).toMatchObject({
      nodes: ['app', 'main', 'shop', 'catalog', 'product'].map((route) => ({ route })),
    })
    expect([nav.activePath(), take()]).toEqual(['app/login', []])
  })

  test('has its calls fail when the navigator is disposed', async () => {
    const { nav } = signedIn()
    const { agent, connection } = await connect(nav)
    const waiting = agent.call('read', { after: 1, wait: true })
    nav.dispose()
    await expect(waiting).rejects.toThrow(AgentGoneError)
    expect(connection.agents).toEqual([])
  })

  test('and its agent ignore malformed messages', async () => {
    const { nav } = signedIn()
    const { agent, connection } = await connect(nav)
    const envelope = { channel: 'navscope', version: PROTOCOL_VERSION }
    const types = ['announce', 'gone', 'request', 'response', 'nonsense']
    const junk = fc.sample(fc.anything(), { seed: 1, numRuns: 100 })
    for (const value of junk) {
      globalTransport().send(value)
      for (const to of ['agent', 'client'])
        for (const type of types) globalTransport().send({ ...envelope, to, type, agent: value, args: value })
    }
    expect(await agent.call('status', {})).toMatchObject({ path: 'app/main/shop/catalog' })
    expect(connection.agents).toHaveLength(1)
    await expect(agent.call('dispatch', { command: 7 } as never)).rejects.toThrow('Wrong arguments for "dispatch"')
  })

  test.each([
    [PROTOCOL_VERSION - 1, "Update the app's navscope package."],
    [PROTOCOL_VERSION + 1, 'Update the extension.'],
  ])('that hears protocol version %i says which side to update', async (version, advice) => {
    const transport = globalTransport({})
    const connection = new Connection(transport)
    transport.send({ channel: 'navscope', version, to: 'client', type: 'anything' })
    await vi.waitFor(() => expect(connection.versionAdvice('the extension')).toContain(advice))
  })
})

test('inspect() names what it takes, and a second call adds no second agent', async () => {
  expect(() => inspect({} as never)).toThrow('inspect() takes the navigator that createNavigator() returned.')
  const { nav } = signedIn()
  const { connection, agent } = await connect(nav)
  inspect(nav)
  await agent.call('status', {})
  expect(connection.agents).toHaveLength(1)
})

test('the route for unknown URLs can be visited without samples of its own', async () => {
  const routes = [screen('missing', { path: '*' }), screen('item', { path: '/items/:id' })]
  const { agent } = await connect(createNavigator(stack('app', { root: screen('home'), routes })))
  const samples = Object.fromEntries((await agent.call('routes', {})).map(({ name, samples }) => [name, samples]))
  expect(samples).toEqual({ app: [{}], home: [{}], missing: [{ url: '/no/such/page' }], item: [] })
})
