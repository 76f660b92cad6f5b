import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { decodedMappings, encodedMappings, TraceMap } from '@jridgewell/trace-mapping'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { ChromeApp } from '../../../src/automation/browser/chrome-app.ts'
import { checkRoutes } from '../../../src/automation/leaks/check-routes.ts'
import { copyPackage } from '../support/copy-package.ts'
import { serveApp } from '../support/serve-app.ts'
import { startBackend } from './backend.ts'
import { startNode } from './run-node.ts'

const APP = join(import.meta.dirname, 'app')
const COUNTS = {
  poll: { timers: 1 },
  stream: { sockets: 1 },
  socket: { sockets: 1 },
  observer: { observers: 1 },
  element: { elements: 1 },
  dictionary: { entries: 1 },
  besideListener: { listeners: 1 },
  onLeaving: { listeners: 1 },
}

let built, app, backend
const requests: string[] = []

beforeAll(async () => {
  built = copyPackage()
  app = await serveApp(APP, { mode: 'production' })
  backend = await startBackend(({ url }, response) => {
    requests.push(url)
    response.writeHead(200, { 'access-control-allow-origin': '*', 'content-type': 'text/event-stream' })
    if (url === '/stream') response.write('\n')
    else response.end()
  })
})

afterAll(async () => {
  backend?.close()
  await app?.close()
  built?.remove()
})

async function leaks(url, ...args) {
  const flags = [
    '--url',
    `${url}${url.includes('?') ? '&' : '?'}backend=${backend.host}${url.includes('cases=') ? '' : '&cases=growing'}`,
    '--json',
    '--grace',
    '1000',
    ...args,
  ]
  const { code, stdout } = await startNode([built.cli, 'leaks', ...flags], { cwd: built.dir }).ended
  return { code, ...JSON.parse(stdout) }
}

const marked = (route) =>
  ['growing.ts', 'growing-cases.ts', 'journal.ts', 'menu.ts'].flatMap((file) =>
    readFileSync(join(APP, file), 'utf8')
      .split('\n')
      .flatMap((line, index) => (new RegExp(`/[/*] ${route}\\b`).test(line) ? `${file}:${index + 1}` : [])),
  )
const placeOf = ({ origin }) => `${basename(origin.file)}:${origin.line}`

describe('on the navigator, with no hold on a screen', () => {
  let result
  beforeAll(async () => {
    result = await leaks(app.url)
  })

  test.for(Object.entries(COUNTS))('%s grows, from the line that made it', ([route, growth]) => {
    const reports = result.leaks.filter((leak) => leak.route === route)
    expect(reports.map(placeOf).sort()).toEqual(marked(route).sort())
    expect(reports).toContainEqual(expect.objectContaining({ grows: true, growth: expect.objectContaining(growth) }))
  })

  test('what is bounded, ends by itself or needs a click is not blamed', () => {
    expect(new Set(result.leaks.map(({ route }) => route))).toEqual(new Set(Object.keys(COUNTS)))
    expect(result).toMatchObject({ code: 1, doubts: [], notes: [], pageErrors: [] })
  })

  test('two screens in one declaration have two signatures', () => {
    expect(new Set(result.leaks.map(({ signature }) => signature)).size).toBe(result.leaks.length)
  })

  test('the worst comes first', () => {
    expect(result.leaks[0].route).toBe('besideListener')
  })

  test('leaked streams do not use up the connections to their server', () => {
    expect(requests.filter((url) => url === '/stream').length).toBeGreaterThan(6)
  })
})

test('--interact finds the leak of a menu, and lets only reads through', async () => {
  requests.length = 0
  const { leaks: found, heldBack } = await leaks(app.url, '--interact', '--only', 'menu')
  expect(found.map(placeOf)).toEqual(marked('menu'))
  expect(new Set(requests)).toEqual(new Set(['/read', '/query', '/worker-GET', '/service-GET']))
  const held = heldBack.map(({ url }) => url.split('/').at(-1))
  expect(new Set(held)).toEqual(new Set(['mutation', 'late', 'worker-POST', 'service-POST', 'beacon']))
})

test('an accepted leak hides neither its twin nor data from its file', async () => {
  const flags = ['--only', 'observer,element', '--grace', '0', '--baseline', 'known.json']
  expect(await leaks(app.url, ...flags, '--update-baseline', 'Known')).toMatchObject({ code: 0, accepted: [{}, {}] })
  const worse = await leaks(`${app.url}?worse`, ...flags)
  expect(worse).toMatchObject({ code: 1, accepted: [{ route: 'observer' }], stale: [] })
  expect(worse.leaks).toMatchObject([
    { signature: 'data:growing.ts#lengthenChain' },
    { hint: expect.stringContaining('accepts 1 with this signature, and there are 2') },
    { hint: expect.stringContaining('accepts 1 with this signature, and there are 2') },
  ])
})

test('a first screen that was not chosen has its growth measured, if something of it is held', async () => {
  expect(await leaks(`${app.url}?tickingHome`, '--only', 'fillsOnce', '--grace', '0')).toMatchObject({
    leaks: [{ route: 'home', grows: true, growth: { timers: 1 }, origin: { within: 'startTicking' } }],
    visited: ['fillsOnce'],
  })
})

/** Serves what another server does, through `change`. */
async function proxyOf(url, change) {
  const proxy = await startBackend(async (request, response) => {
    const answer = await fetch(new URL(request.url, url))
    response.setHeader('content-type', answer.headers.get('content-type') ?? 'text/plain')
    response.end(change(await answer.text(), request, response))
  })
  onTestFinished(() => proxy.close())
  return `http://${proxy.host}/`
}

test('under a strict CSP it still finds what grows, and says why there are no maps', async () => {
  const url = await proxyOf(app.url, (text, _, response) => {
    response.setHeader('content-security-policy', "connect-src 'none'")
    return text
  })
  const result = await leaks(url, '--only', 'observer,fillsOnce')
  expect(result.leaks).toMatchObject([{ route: 'observer', location: { mapped: false } }])
  expect(result.notes).toEqual([expect.stringContaining('Content-Security-Policy')])
})

test('a map that has only lines gives the signature of a full one', async () => {
  const development = await serveApp(APP)
  onTestFinished(() => development.close())
  const url = await proxyOf(development.url, (text, request) => {
    if (!request.url.endsWith('.map')) return text
    const lines = decodedMappings(new TraceMap(text)).map((all) =>
      all.slice(0, 1).map(([, ...at]) => [0, at[0], at[1], 0]),
    )
    return JSON.stringify({
      ...JSON.parse(text),
      mappings: encodedMappings(new TraceMap({ ...JSON.parse(text), mappings: lines })),
    })
  })
  expect((await leaks(`${url}?cases=command`, '--only', 'ticker')).leaks).toMatchObject([
    { signature: 'timer:command-cases.ts#ticker.poll' },
  ])
})

test('when the time is up in the first round, the growth watch is not taken for the holder of a screen', async () => {
  let repeats = 0
  const options = { only: ['html', 'rules', 'two'], onRound: () => repeats++, isOutOfTime: () => repeats > 1 }
  const { verdict } = await ChromeApp.run({ url: `${app.url}?cases=subtle&fixed` }, (opened) =>
    checkRoutes(opened, options),
  )
  expect(verdict).toMatchObject({ leaks: [], doubts: [expect.stringContaining('The time was up')] })
})
