import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { launchChrome } from '../../src/automation/browser/launch-chrome.ts'
import { loadResource } from '../../src/automation/browser/load-resource.ts'
import { createHeapSnapshotReader, explainLeaks } from '../../src/leaks/holders/index.ts'
import { pendingWork, plantedLeaks } from './heap-app/planted-leaks.tsx'
import { startBackend } from './leaks/backend.ts'
import { serveApp } from './support/serve-app.ts'

const APP = join(import.meta.dirname, 'heap-app')
const VISITS = 2

/** For each route: the cause, what holds it, and text on the line of source that the report points at. */
const EXPECTED = {
  listener: ['listener', "`window`'s `resize` listener `onResize`", 'const onResize'],
  anonymousListener: ['listener', "`document`'s `keydown` listener in `KeyScreen`", "'keydown'"],
  interval: ['interval', "an interval's callback `poll`", 'function poll'],
  timeoutLoop: ['interval', "a repeating timeout's callback `refresh`", 'const refresh'],
  animationFrame: ['animation-frame', "an animation frame's callback `tick`", 'function tick'],
  resizeObserver: ['observer', "a ResizeObserver's callback `onMeasure`", 'const onMeasure'],
  mutationObserver: ['observer', "a MutationObserver's callback `onMutate`", 'const onMutate'],
  intersectionObserver: ['observer', "an IntersectionObserver's callback `onIntersect`", 'const onIntersect'],
  subscription: ['subscription', "a subscription's callback `onChange`", 'const onChange'],
  subscribedSetter: ['subscription', "a subscription's callback in `SetterScreen`", 'function SetterScreen'],
  cache: ['cache', 'the Map `modelCache`', 'const modelCache'],
  weakMap: ['cache', 'the WeakMap `extras`', 'const extras'],
  moduleExport: ['list', 'the Set `recent`', 'export const recent'],
  ownList: ['list', 'the array `openStores`', 'const openStores'],
  loggedAndKept: ['list', 'the array `audited`', 'const audited'],
  chain: ['variable', 'the variable `newest`', 'let newest'],
  global: ['variable', 'the variable `globalThis.lastModel`', 'class ScreenModel'],
  promise: ['promise', "a pending promise's callback `onReady`", 'const onReady'],
  awaitedPromise: ['promise', "a pending promise's callback `load`", 'async function load'],
  detachedDom: ['detached-dom', 'the array `measuredRows`, as removed DOM', 'const measuredRows'],
  socket: ['socket', "a WebSocket's handler `onMessage`", 'const onMessage'],
  parentModel: ['running-node', '`ParentModel.lastChild`, in the model of a running node', 'class ParentModel'],
  params: ['params', '`params.draft` of the node `sibling`', 'class ScreenModel'],
  mountedComponent: ['component', 'the state or a ref of the mounted component `Frame`', 'function Frame'],
  timeout: ['timeout', "a pending timeout's callback `hideToast`", 'const hideToast'],
  fetch: ['request', "a pending request's callback `onResponse`", 'const onResponse'],
  xhr: ['request', "a pending request's callback `onLoad`", 'const onLoad'],
}
/** These keep only the latest visit. */
const KEEP_ONE = ['global', 'parentModel']

let browser
let backend
const runs = {}

async function visitAll(page) {
  const visit = async (route, act = async () => {}) => {
    await page.evaluate((name) => window.app.open(name), route)
    await act()
    await page.evaluate((name) => window.app.close(name), route)
  }
  for (const route of Object.keys({ ...plantedLeaks, ...pendingWork })) {
    for (let i = 0; i < VISITS; i++) await visit(route)
  }
  for (const route of ['clean', 'logged', 'tooling']) await visit(route)
  await visit('handled', () => page.$('button'))
  await visit('typed', () => page.type('input', 'text'))
  await visit('lateState')
}

async function run(mode) {
  const app = await serveApp(APP, { mode })
  const page = await browser.newPage()
  try {
    await page.goto(`${app.url}?backend=${backend.host}`)
    await page.waitForFunction(() => 'app' in window)
    await visitAll(page)
    const session = await page.createCDPSession()
    const ticket = await page.evaluate(() => window.app.watcher.arm())
    await session.send('HeapProfiler.collectGarbage')
    const { nodes } = await page.evaluate((armed) => window.app.watcher.judge(armed), ticket)
    const reader = createHeapSnapshotReader()
    session.on('HeapProfiler.addHeapSnapshotChunk', ({ chunk }) => reader.write(chunk))
    await session.send('HeapProfiler.takeHeapSnapshot')
    const heap = reader.end()
    const fetchText = (url) => loadResource(session, url)
    return { nodes, mapped: await explainLeaks(heap, nodes, { fetchText }), bare: await explainLeaks(heap, nodes) }
  } finally {
    await page.close()
    await app.close()
  }
}

function lineAt({ file, line }) {
  const name = file.split('/').pop()
  return readFileSync(join(APP, name.endsWith('.js') ? 'public' : '', name), 'utf8').split('\n')[line - 1]
}

beforeAll(async () => {
  browser = await launchChrome()
  // It never answers a request.
  backend = await startBackend(() => {})
  for (const mode of ['development', 'production']) runs[mode] = await run(mode)
})

afterAll(async () => {
  await browser?.close()
  backend?.close()
})

describe.each(['development', 'production'])('in a %s build', (mode) => {
  test.each(Object.entries(EXPECTED))('%s is one report, with its holder and line', (route, [cause, holder, line]) => {
    const reports = runs[mode].mapped.leaks.filter((leak) => leak.nodes.some((node) => node.route === route))
    expect(reports.map(({ library }) => library)).toEqual([undefined])
    const count = KEEP_ONE.includes(route) ? 1 : VISITS
    expect(reports).toMatchObject([
      { route, cause, summary: `held by ${holder}`, count, pending: route in pendingWork },
    ])
    expect(lineAt(reports[0].location)).toContain(line)
    expect(reports[0].path.filter((step) => step.suspect)).toHaveLength(1)
  })

  test('nothing else is blamed on the app', () => {
    const { nodes, mapped } = runs[mode]
    expect(mapped.leaks.map((leak) => leak.route).sort()).toEqual(Object.keys(EXPECTED).sort())
    expect(nodes.map((node) => node.route)).not.toContain('clean')
    expect(mapped.unexplained).toEqual([])
    const excuses = mapped.excused.flatMap((report) => report.nodes.map((node) => [node.route, report.cause]))
    expect(Object.fromEntries(excuses)).toEqual({
      logged: 'console',
      handled: 'console',
      tooling: 'tooling',
      typed: 'react',
      lateState: 'react',
    })
  })

  test('a leak of only a state setter names the component, and its path reads in the words of the source', () => {
    const { nodes, path } = runs[mode].mapped.leaks.find((leak) => leak.route === 'listener')
    expect(nodes[0].survivors).toMatchObject([{ kind: 'component', name: 'ListenerScreen' }])
    expect(path.map((step) => `${step.suspect ? '> ' : ''}${step.text}`)).toEqual([
      '`window`',
      'an event listener',
      '> function `onResize`',
      'variable `setWidth`: a React state setter',
      'bound to: component `ListenerScreen`',
    ])
  })

  test('the snapshot alone tells the same causes apart, and gives a place in the bundle', () => {
    const { leaks } = runs[mode].bare
    expect(leaks.map((leak) => leak.route).sort()).toEqual(Object.keys(EXPECTED).sort())
    expect(leaks.find((leak) => leak.route === 'interval')).toMatchObject({
      cause: 'timer',
      location: { file: expect.stringMatching(/^assets\/index-.*\.js$/), mapped: false },
    })
  })
})

test('signatures are the same in both builds', () => {
  const [development, production] = Object.values(runs).map(({ mapped }) => mapped.leaks.map((leak) => leak.signature))
  expect(production).toEqual(development)
  expect(production).toContain('timer:planted-leaks.tsx#IntervalScreen.poll')
})
