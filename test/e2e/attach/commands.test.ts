import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { startBackend } from '../leaks/backend.ts'
import { startNode } from '../leaks/run-node.ts'
import { copyPackage } from '../support/copy-package.ts'
import { NO_NAVSCOPE, serveApp } from '../support/serve-app.ts'
import { EXHAUSTIVE, exhaustiveUnless } from '../../tags.ts'

let built, served

beforeAll(async () => {
  built = copyPackage()
  served = await serveApp(join(import.meta.dirname, 'apps'), { mode: 'production', alias: NO_NAVSCOPE })
  // Notes each screen that the shop says was opened.
  const setup = `export default (page) => page.on('request', (request) => request.url().includes('/opened/') && console.error(request.url()))`
  writeFileSync(join(built.dir, 'listen.js'), setup)
})

afterAll(async () => {
  await served?.close()
  built?.remove()
})

async function run(command, app, ...args) {
  const url = URL.canParse(app) ? app : `${served.url}?${app}`
  const { ended } = startNode([built.cli, command, '--url', url, '--json', ...args], { cwd: built.dir })
  const { code, stdout, stderr } = await ended
  return { code, ...JSON.parse(stdout), opened: [...new Set(stderr.match(/(?<=\/opened\/).*/g))].sort() }
}

const CLOCK = { route: 'clock', cause: 'interval', location: { file: expect.stringMatching(/apps\.tsx$/) } }

test.each(['LazyLayout', 'UseRoutes'])('`leaks` reaches the route that %s hides', async (app) => {
  const report = await run('leaks', app, '--grace', '0', '--fail-on-unreached')
  expect(report).toMatchObject({
    code: 1,
    leaks: [CLOCK],
    unreached: [],
    incomplete: expect.stringContaining('<Routes>'),
  })
})

for (const app of ['UseRoutes', 'House'])
  test(
    `between them, shards visit each route that ${app} shows only on the way`,
    exhaustiveUnless(app === 'House'),
    async () => {
      const visited = async (...args) => (await run('leaks', app, '--grace', '0', ...args)).visited
      const all = await visited()
      expect(all).toContainEqual(expect.stringMatching(/clock|west/))
      const shards = [await visited('--shard', '1/2'), await visited('--shard', '2/2')]
      expect(new Set(shards.flat())).toEqual(new Set(all))
      expect(Math.min(...shards.map(({ length }) => length))).toBeLessThan(all.length)
    },
  )

test('a first screen that was not chosen has its growth measured, if something of it is held', async () => {
  expect(await run('leaks', 'Rooms#/clock', '--only', '/hall,/study', '--grace', '0')).toMatchObject({
    leaks: [{ ...CLOCK, grows: true, growth: { timers: 1 } }],
    visited: ['hall', 'study'],
  })
})

test('a link whose id looks like a token is followed as it is, and is in no report', async () => {
  const id = '4uLU6hMCjMI75M1A2tKUQC'
  const opened = []
  const page = `<a href="/">Home</a><a href="/tracks/${id}">Track</a><h1>Home</h1><script>
    navigation.onnavigate = (event) => event.intercept({
      handler: () => fetch('/api' + (document.querySelector('h1').textContent = location.pathname)),
    })</script>`
  const server = await startBackend(({ url }, response) => {
    opened.push(url)
    response.writeHead(200, { 'content-type': 'text/html' }).end(page)
  })
  onTestFinished(() => server.close())
  const report = await run('leaks', `http://${server.host}/`, '--grace', '0')
  expect(report.visited).toEqual(['index', 'tracks.:id'])
  expect(JSON.stringify(report)).not.toContain(id)
  expect(new Set(opened.filter((url) => url.includes('tracks')))).toEqual(new Set([`/api/tracks/${id}`]))
})

describe('a first screen that asks for a password', () => {
  const WALL = /began at \/#\/login, which asks for a password/

  test('is noted, with the way to sign in', async () => {
    const { code, notes } = await run('leaks', 'Members', '--grace', '0')
    expect([code, notes]).toEqual([0, [expect.stringMatching(WALL)]])
    expect(notes[0]).toContain('pass --storage-state')
  })

  test('is no pass for `explore`', async () => {
    expect(await run('explore', 'Members', '--steps', '8', '--seed', '1', '--grace', '0')).toMatchObject({
      code: 2,
      doubts: [expect.stringContaining('asks for a password')],
    })
  })

  test('cannot be judged if the run was to start signed in', async () => {
    expect(await run('leaks', 'Members', '--grace', '0', '--setup', 'listen.js')).toMatchObject({
      code: 2,
      doubts: [expect.stringContaining('The sign-in from --setup may have failed')],
    })
  })

  test.each([
    ['that the URL names', '/login', [expect.stringMatching(WALL)]],
    ['in a hidden field', '/help', []],
  ])('fails nothing if it is one %s', async (_, path, notes) => {
    const report = await run('leaks', `Members#${path}`, '--grace', '0', '--setup', 'listen.js')
    expect(report).toMatchObject({ code: 0, notes })
  })
})

test('a screen that takes the app down is named, and the run goes on', async () => {
  expect(await run('leaks', 'Crashing', '--grace', '0')).toMatchObject({
    code: 1,
    leaks: [{ ...CLOCK, grows: true }],
    unreached: [{ route: 'broken', reason: expect.stringContaining('No such column') }],
  })
})

test('`explore` reaches it too, and its recording replays and shrinks', EXHAUSTIVE, async () => {
  const { code, findings } = await run('explore', 'LazyLayout', '--steps', '8', '--seed', '1', '--grace', '0')
  expect({ code, findings }).toMatchObject({ code: 1, findings: [{ kind: 'leak', leak: CLOCK, steps: 2 }] })
  const recording = JSON.parse(readFileSync(join(built.dir, findings[0].file), 'utf8'))
  recording.steps.unshift({ type: 'openLink', url: '/login' }, { type: 'openLink', url: '/' })
  writeFileSync(join(built.dir, 'long.json'), JSON.stringify(recording))
  expect(await run('replay', 'LazyLayout', 'long.json')).toMatchObject({ code: 0 })
  const shrunk = await run('shrink', 'LazyLayout', 'long.json', '--out', 'short.json', '--grace', '0')
  expect(shrunk).toMatchObject({ code: 1, stepsBefore: 4, steps: 2 })
})

describe('in a shop', () => {
  const visit = (...args) => run('leaks', 'Shop', '--setup', 'listen.js', ...args)

  test('links give a pattern its ids, and nothing that signs out, deletes or pays is opened', async () => {
    const report = await visit()
    expect(report).toMatchObject({
      code: 0,
      opened: expect.arrayContaining(['admin/users/', 'products/1', 'products/2']),
    })
    expect(report.opened.filter((path) => !path.startsWith('products/'))).toEqual(['admin/users/'])
    expect(report.unreached).toEqual([{ route: 'orders.:id', reason: expect.stringContaining('no link to it') }])
    expect(report.skipped.map(({ route, reason }) => `${route}: ${reason.split('.')[0]}`)).toEqual([
      'bye: It looks like signing out',
      'checkout: It looks like paying',
      'admin.delete: It looks like deleting',
    ])
  })

  test('URL patterns choose routes, and a URL names one that would be skipped or lacks params', async () => {
    const report = await visit('--only', '/admin/*,/checkout,/orders/7,/products/:id', '--skip', '/products/*')
    expect(report).toMatchObject({ code: 0, opened: ['admin/users/', 'checkout/', 'orders/7'] })
    expect(report.skipped).toMatchObject([{ route: 'admin.delete' }])
  })
})

describe('a run that gets nowhere exits with 2', () => {
  test.each([['leaks'], ['explore', '--steps', '5']])('%s, behind a sign-in', async (command, ...args) => {
    expect(await run(command, 'Locked', ...args)).toMatchObject({
      code: 2,
      doubts: [expect.stringMatching(/never left login.*--storage-state/)],
      ...(command === 'explore' && { findings: [] }),
    })
  })

  test('on a site that loads a new document for each link, which it is told', async () => {
    const site = await startBackend((_, response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end('<a href="/">Home</a> <a href="/about">About</a>'),
    )
    onTestFinished(() => site.close())
    expect(await run('leaks', `http://${site.host}/`)).toMatchObject({
      code: 2,
      doubts: [expect.stringContaining('loads a new document for each link')],
    })
  })
})

describe('in an app that calls an adapter itself', () => {
  let own
  beforeAll(async () => {
    own = await serveApp(join(import.meta.dirname, 'apps'), { mode: 'production' })
  })
  afterAll(() => own?.close())

  test('a late call does not cost the verdict', async () => {
    expect(await run('leaks', `${own.url}?LateCall`, '--grace', '0')).toMatchObject({
      code: 1,
      doubts: [],
      leaks: [CLOCK],
    })
  })

  test('a refusal is quoted', async () => {
    expect(await run('leaks', `${own.url}?Refused`)).toMatchObject({
      code: 2,
      reason: expect.stringContaining('It got a string.'),
    })
  })
})

test('a route that only redirects is reached, and a leak that needs new ids is found and can be confirmed', async () => {
  const report = await run('leaks', 'Catalog', '--grace', '0', '--fail-on-unreached')
  expect(report).toMatchObject({
    doubts: [],
    visited: expect.arrayContaining(['index']),
    leaks: [
      {
        routes: ['products.:id'],
        urls: { 'products.:id': '/products/1' },
        confirm: expect.stringMatching(/--only \/products\/1,(\S+,)?\/list /),
      },
    ],
  })
  const confirm = (only) =>
    run('leaks', 'Catalog', '--grace', '0', '--only', only, '--confirm', report.leaks[0].signature)
  expect(await confirm('/products/1,/list')).toMatchObject({ code: 1 })
  expect(await confirm('/gone,/list')).toMatchObject({ code: 2 })
})

test('a press that `explore` saved replays though the router starts late', async () => {
  const backend = await startBackend((_, response) =>
    setTimeout(() => response.writeHead(200, { 'access-control-allow-origin': '*' }).end(), 1_500),
  )
  onTestFinished(() => backend.close())
  const steps = [{ type: 'click', cause: 'replay', target: { text: 'Hall' } }]
  const recording = { version: 3, start: { url: `/?Rooms&${backend.host}#/hall` }, steps, answers: [] }
  writeFileSync(join(built.dir, 'late.json'), JSON.stringify(recording))
  expect(await run('replay', 'Rooms', 'late.json')).toMatchObject({ code: 0, recordings: [{ heldBack: [] }] })
})
