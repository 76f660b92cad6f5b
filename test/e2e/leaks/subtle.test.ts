import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { serveApp } from '../support/serve-app.ts'
import { makeProject } from '../whole/project.ts'
import { startBackend } from './backend.ts'
import { EXHAUSTIVE } from '../../tags.ts'

const APP = join(import.meta.dirname, 'app')
const LINES = readFileSync(join(APP, 'subtle.tsx'), 'utf8').split('\n')
const ON_VISITS = [
  'spinner',
  'belowFold',
  'polling',
  'everyThird',
  'two',
  'html',
  'rules',
  'chain',
  'buffer',
  'canvas',
  'frameLoop',
  'inbox',
  'orders',
  'byId',
  'answers',
  'axios',
  'ownParser',
  'adopted',
]

let project, app, backend
const requests = []

beforeAll(async () => {
  project = makeProject()
  app = await serveApp(APP, { mode: 'production' })
  backend = await startBackend(({ url }, response) => {
    requests.push(url)
    response.writeHead(200, { 'access-control-allow-origin': '*' }).end('[]')
  })
})

afterAll(async () => {
  backend?.close()
  await app?.close()
  project?.remove()
})

const urlOf = (twin) => `${app.url}?cases=subtle&backend=${backend.host}&${twin}`

async function leaks(twin, ...args) {
  const { code, stdout } = await project.cli('leaks', '--url', urlOf(twin), '--json', '--grace', '0', ...args)
  return { code, ...JSON.parse(stdout) }
}

const marked = (route) => LINES.flatMap((line, index) => (new RegExp(`/[/*] ${route}\\b`).test(line) ? index + 1 : []))
const linesOf = (reports) => reports.map(({ origin }) => origin.line).sort((a, b) => a - b)

describe('with default settings', () => {
  let result
  const reportsOf = (route) => result.leaks.filter(({ routes }) => routes.includes(route))
  beforeAll(async () => {
    result = await leaks('broken', '--only', [...ON_VISITS, 'fifty', 'lookups', 'list', 'expiring'].join())
  }, 600_000)

  test.for(ON_VISITS)('%s is found at its own route and line, and nothing else is', (route) => {
    expect(linesOf(reportsOf(route))).toEqual(marked(route))
  })

  test('a cache of the last fifty is no leak, and nor are strings that are only looked up', () => {
    expect(['fifty', 'lookups'].flatMap(reportsOf)).toEqual([])
    expect(result).toMatchObject({ code: 1, doubts: [], unreached: [] })
  })

  test('what a timeout removes after the grace period is no leak', () => {
    expect(reportsOf('expiring')).toEqual([])
  })

  test('each leak has its own bytes, those outside the heap too', () => {
    const [large, small] = reportsOf('two').map(({ growth }) => growth.bytes)
    expect(large / small).toBeGreaterThan(50)
    expect(small).toBeGreaterThan(2_000)
    for (const route of ['buffer', 'canvas']) expect(reportsOf(route)[0].growth.outsideHeap / 1e6).toBeCloseTo(1, 1)
  })

  test("a helper's leak is its caller's, and names the helper", () => {
    expect(reportsOf('orders')).toMatchObject([
      { helper: { within: 'every' }, signature: 'timer:subtle.tsx#cases.orders.start' },
    ])
  })
})

test('the fixed twins are clean', async () => {
  expect(await leaks('fixed', '--only', [...ON_VISITS, 'list'].join(), '--fail-on-unreached')).toMatchObject({
    code: 0,
    leaks: [],
    doubts: [],
  })
})

test('--interact presses plain buttons, repeats those that open something, and says how many did', async () => {
  const result = await leaks('broken', '--interact', '--only', 'dialog,dialogTwin')
  expect(result.leaks).toMatchObject([{ routes: ['dialog'], origin: { line: marked('dialog')[0] } }])
  expect(result.notes).toEqual([expect.stringMatching(/^Pressed \d controls, of which 2 opened something\.$/)])
})

test("an older baseline that names a helper accepts its own route's caller, and no other", async () => {
  const entry = { signature: 'timer:subtle.tsx#every', route: 'inbox', origins: 1, data: {}, reason: 'Known' }
  project.write('known.json', { version: 1, accepted: [entry] })
  expect(await leaks('broken', '--only', 'inbox,orders', '--baseline', 'known.json')).toMatchObject({
    code: 1,
    accepted: [{ route: 'inbox' }],
    leaks: [{ route: 'orders', hint: expect.stringContaining('accepts one caller of subtle.tsx#every') }],
  })
})

async function recordTyping() {
  const script = `export default async (page) => {
    await page.locator('::-p-aria(typing)').click()
    await page.locator('input').click()
    await page.keyboard.type('mug')
    await page.waitForNetworkIdle()
  }`
  project.write('type.js', script)
  expect(await project.cli('record', urlOf('broken'), '--out', 'typing.json', '--script', 'type.js')).toMatchObject({
    code: 0,
  })
}

test('the actions of a recording are repeated with its answers', EXHAUSTIVE, async () => {
  await recordTyping()
  requests.length = 0
  expect(await leaks('broken', 'typing.json')).toMatchObject({
    leaks: [{ route: 'typing', scenario: { kind: 'actions' }, origin: { line: marked('typing')[0] } }],
    doubts: [],
  })
  expect(requests).toEqual([])
  project.write('fixed.json', project.text('typing.json').replace('&broken', '&fixed'))
  expect(await leaks('fixed', 'fixed.json')).toMatchObject({ code: 0, notes: [] })
})

test('`shrink` keeps a leak behind typing', EXHAUSTIVE, async () => {
  await recordTyping()
  const shrunk = await project.cli(
    'shrink',
    'typing.json',
    '--url',
    urlOf('broken'),
    '--out',
    'short.json',
    '--grace',
    '0',
  )
  expect(shrunk).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/The same leak: typing is leaving behind an entry[^]*Type "mug"/),
  })
})

describe('--confirm', () => {
  const SIGNATURE = 'listener(copy):subtle.tsx#cases.two.start'

  test('the command that a report ends with fails while that leak is there, and passes once it has gone', async () => {
    const [{ confirm, signature }] = (await leaks('broken', '--only', 'two')).leaks
    expect(confirm).toBe(
      `npx navscope leaks --url '${urlOf('broken')}' --only two --grace 0ms --confirm '${SIGNATURE}'`,
    )
    expect(await leaks('broken', '--only', 'two', '--confirm', signature)).toMatchObject({
      code: 1,
      leaks: [{ signature }],
      notes: [expect.stringContaining('Another leak was seen')],
    })
    expect(await leaks('fixed', '--only', 'two', '--confirm', signature)).toMatchObject({ code: 0 })
  })

  test.for([
    ['a route that has gone', `--only three --confirm ${SIGNATURE}`, /no route "three"/],
    ['a mistyped file', `--only two --confirm ${SIGNATURE.replace('subtle', 'sublte')}`, /did not run/],
    [
      'a leak that may only have been renamed',
      `--only two --confirm ${SIGNATURE.replace('start', 'begin')}`,
      /under a new name/,
      'broken',
    ],
    ['no signature', '--confirm two', /needs a leak's signature/],
  ])('it could not judge %s', async ([, args, reason, twin = 'fixed']) => {
    expect(await leaks(twin, ...String(args).split(' '))).toMatchObject({
      code: 2,
      reason: expect.stringMatching(reason),
    })
  })
})

test('a run that is out of time says what it has not judged', async () => {
  expect(await leaks('fixed', '--time-limit', '1ms')).toMatchObject({
    code: 2,
    reason: expect.stringMatching(/The time was up before .*spinner/),
  })
})

test('a route that stops opening before its leak is proved is no pass', async () => {
  expect(await leaks('fixed&signsOut', '--only', 'members,html')).toMatchObject({
    code: 2,
    reason: expect.stringContaining('members stopped opening during the repeats'),
  })
})
