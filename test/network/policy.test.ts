import { describe, expect, test } from 'vitest'
import { decide, isOfTheBuild, recordedPolicy } from '../../src/network/policy.ts'
import { persistedAsGet } from '../../src/network/reads.ts'

const json = JSON.stringify
const readOnly = { mode: 'read-only', allowed: [] }
const post = (body, url = '/x', headers = []) => ({ channel: 'data', method: 'POST', url, body, headers })
const get = (url, channel = 'data') => ({ channel, method: 'GET', url })
const message = (body) => ({ channel: 'message', method: 'WS', url: 'ws://app.test/live', body })
const persisted = (operationName) => ({ operationName, extensions: { persistedQuery: { sha256Hash: 'ab12' } } })

describe('when Navscope chooses what is opened', () => {
  test.each(
    Object.entries({
      'a GET, whatever its words': get('/orders/1/cancel'),
      'a search for the word': get('/search?query=mutation'),
      'a query': post(json({ query: '{ inbox { id } }' })),
      'a query that names a mutation': post(
        json({ query: '# mutation\nquery Log($a: In = {b: "}"}) { mutation { id } }' }),
      ),
      'a fragment and a query': post(json({ query: 'fragment F on A { id } query Q { a { ...F } }' })),
      'the query of a mixed document': post(json({ query: 'query A { a } mutation B { b }', operationName: 'A' })),
      'a batch of queries': post(json([{ query: 'query A { a }' }, persisted('GetOrders')])),
      'a persisted query': post(json(persisted('OrdersPageQuery'))),
      'a persisted query that begins like a verb': post(json(persisted('SettingsQuery'))),
      'aliases and directives': post(
        json({ query: 'query Q($a: [ID!]) { b: a(x: ["y"]) @skip(if: $c) { ... on A { id } } }' }),
      ),
      'a bare document': post('{ a }', '/x', [['Content-Type', 'application/graphql']]),
      "Socket.IO's handshake by POST": post('40', '/socket.io/?EIO=4&transport=polling'),
      "SignalR's negotiation": post(undefined, '/hub/negotiate?negotiateVersion=1'),
      'the opening of a socket': get('ws://app.test/live', 'connection'),
      'a blob': get('blob:http://app.test/1', 'popup'),
    }),
  )('%s goes out', (_, request) => expect(decide(readOnly, request)).toBe('send'))

  test.each(
    Object.entries({
      'a POST, whatever its words': post(json({ q: 'tea' }), '/search'),
      'a DELETE': { ...get('/a'), method: 'DELETE' },
      'a server action with no argument': post('[]'),
      'a body that cannot be read': post(undefined),
      'a mutation': post(json({ query: 'mutation { pay }' })),
      'a mutation after a comment and a fragment': post(
        json({ query: '# query\nfragment F on A { id }\nmutation M { pay }' }),
      ),
      'the mutation of a mixed document': post(json({ query: 'query A { a } mutation B { b }', operationName: 'B' })),
      'a batch with one mutation': post(json([{ query: '{ a }' }, { query: 'mutation { b }' }])),
      'a field that is only named query': post(json({ query: 'DELETE FROM orders' })),
      'a saved filter': post(json({ query: '{"status":"open"}' })),
      'a saved selector of logs': post(json({ query: '{job="api"}' })),
      'a saved filter without quotes': post(json({ query: '{ age: 5 }' })),
      'a saved query': post(json({ name: 'recent', query: '{ inbox { id } }' })),
      'a persisted operation that saves a query': post(json(persisted('SaveSearchQuery'))),
      'a persisted mutation': post(json(persisted('GetOrCreateCart'))),
      'a mutation by GET': get(`/graphql?query=${encodeURIComponent('mutation { pay }')}`),
      'a method in the query': get('/orders/1?_method=DELETE'),
      'a method in a header': { ...get('/a'), headers: [['X-HTTP-Method-Override', 'PUT']] },
      "Socket.IO's event by POST": post('42["order",1]', '/socket.io/?EIO=4'),
      'a beacon': { ...post('a'), channel: 'beacon' },
      'a form': { ...post('a=1'), channel: 'page' },
      'a new tab': get('/help', 'popup'),
    }),
  )('%s is held back', (_, request) => expect(decide(readOnly, request)).toBe('hold'))

  test.each([
    json({ type: 'connection_init', payload: { token: 'a' } }),
    json({ id: '1', type: 'subscribe', payload: { query: 'subscription { news }' } }),
    json({ id: '1', type: 'complete' }),
    json({ action: 'subscribe', channel: 'prices' }),
    json({ event: 'pusher:subscribe' }),
    json(['1', '1', 'room:1', 'phx_join', {}]),
    json({ jsonrpc: '2.0', method: 'eth_subscribe' }),
    '{"protocol":"json","version":1}\u001e{"type":6}\u001e',
    'SUBSCRIBE\nid:0\ndestination:/queue\n\n\0',
    '2probe',
    '42["subscribe","news"]',
    'ping',
  ])('the message %j goes out', (text) => expect(decide(readOnly, message(text))).toBe('send'))

  test.each([
    json({ id: '1', type: 'subscribe', payload: { query: 'mutation { pay }' } }),
    json({ type: 'complete', id: 7, task: 'a' }),
    json({ type: 'cancelOrder' }),
    json({ type: 'ping', action: 'delete' }),
    json(['1', '2', 'room:1', 'new_msg', {}]),
    'SEND\ndestination:/queue\n\nhello\0',
    '42["order",1]',
    '40{}\u001e42["order"]',
    'hello there',
    undefined,
  ])('the message %j is held back', (text) => expect(decide(readOnly, message(text))).toBe('hold'))

  test.each([
    ['/api/search', '/api/search?q=1', 'send'],
    ['/api/search', 'https://api.test/api/search', 'send'],
    ['/api/search', '/api/search/save', 'hold'],
    ['/rpc/*', '/rpc/a/b', 'send'],
    ['/a.b', '/aXb', 'hold'],
    ['*', '/', 'send'],
  ])('with %s allowed, a write to %s: %s', (pattern, url, decision) => {
    expect(decide({ ...readOnly, allowed: [pattern] }, post('a', url))).toBe(decision)
  })

  test('a persisted operation of unknown type is asked for by GET, unless its name says that it writes', () => {
    const { searchParams } = new URL(persistedAsGet(post(json(persisted('Orders')))), 'http://app.test')
    expect(Object.fromEntries(searchParams)).toEqual({
      operationName: 'Orders',
      extensions: json(persisted().extensions),
    })
    expect(persistedAsGet(post(json(persisted('CancelOrder'))))).toBeUndefined()
    expect(persistedAsGet(post(json({ query: 'mutation { a }' })))).toBeUndefined()
  })
})

describe('in a replay from recorded answers', () => {
  const policy = recordedPolicy([
    { url: '/v1/packages/react' },
    { url: '/assets/en.json' },
    { url: 'https://api.test/me/a' },
  ])

  test.each([
    [get('/v1/packages/chart.js'), 'answer'],
    [get('/assets/en.json'), 'answer'],
    [get('/unknown'), 'answer'],
    [post('[]', '/'), 'answer'],
    [get('https://cdn.test/a.js'), 'answer'],
    [get('/assets/app.wasm'), 'send'],
    [get('/products?_rsc=1a'), 'send'],
    [get('/cart', 'page'), 'send'],
    [{ ...get('/cart', 'page'), method: 'POST' }, 'hold'],
    [get('https://bank.test/', 'page'), 'hold'],
    [get('/v1/export', 'download'), 'hold'],
    [get('blob:http://app.test/1', 'download'), 'send'],
    [get('/assets/logo.png', 'media'), 'send'],
    [get('https://api.test/me/avatar', 'media'), 'hold'],
    [get('ws://app.test/live', 'connection'), 'hold'],
    [{ ...get('ws://app.test/', 'connection'), protocol: 'vite-hmr' }, 'send'],
  ])('%j: %s', (request, decision) => expect(decide(policy, request)).toBe(decision))

  test('with no answers at all, nothing but the build goes out', () => {
    const requests = [get('/api/a'), get('ws://app.test/live', 'connection'), get('/main.js')]
    expect(requests.map((one) => decide(recordedPolicy([]), one))).toEqual(['answer', 'hold', 'send'])
  })
})

test.each([
  ['/assets/main.js', 'text/javascript', true],
  ['/app.wasm', 'application/wasm', true],
  ['/_next/static/a.json', '', true],
  ['/products?_rsc=1', '', true],
  ['/v1/packages/chart.js', 'application/json', false],
  ['/_next/data/build/a.json', 'application/json', false],
  ['https://cdn.test/a.js', 'text/javascript', false],
])('%s, of the type %j, is of the build: %s', (url, type, isBuilt) =>
  expect(isOfTheBuild(get(url), type)).toBe(isBuilt),
)
