import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ChromeApp } from '../../../src/automation/browser/chrome-app.ts'
import { readHeapSnapshot, explainLeaks } from '../../../src/leaks/holders/index.ts'
import { checkRoutes } from '../../../src/automation/leaks/check-routes.ts'
import { serveApp } from '../support/serve-app.ts'
import { startBackend } from './backend.ts'

/*
 * Runs the corpus once in development under StrictMode, and once in production without. NAVSCOPE_CORPUS_RUNS=20 makes
 * the long run: that many in a row, going round all four builds, with a user's clicks and with the visit of the routes.
 */

const CORPUS = join(import.meta.dirname, 'app')

/** For each route: the cause, what holds it, and text on the line of source that the report points at. */
const LEAKS = {
  listener: ['listener', "`window`'s `resize` listener `onResize`", 'const onResize'],
  wrongCleanup: ['listener', "`document`'s `keydown` listener in `WrongCleanup`", "addEventListener('keydown'"],
  mediaQuery: ['listener', "`MediaQueryList`'s `change` listener `onScheme`", 'const onScheme'],
  eventBus: ['listener', "`EventTarget`'s `sale` listener `onSale`", 'const onSale'],
  interval: ['interval', "an interval's callback `poll`", 'const poll'],
  frameLoop: ['animation-frame', "an animation frame's callback `draw`", 'function draw'],
  resizeObserver: ['observer', "a ResizeObserver's callback `onMeasure`", 'const onMeasure'],
  mutationObserver: ['observer', "a MutationObserver's callback `onMutate`", 'const onMutate'],
  subscription: ['subscription', "a subscription's callback `onPrice`", 'const onPrice'],
  intersectionObserver: ['observer', "an IntersectionObserver's callback `onIntersect`", 'const onIntersect'],
  subscribedSetter: ['subscription', "a subscription's callback in `Setter`", 'function Setter'],
  awaitedPromise: ['promise', "a pending promise's callback `load`", 'async function load'],
  weakMap: ['cache', 'the WeakMap `byDocument`', 'const byDocument'],
  chain: ['variable', 'the variable `newest`', 'let newest'],
  loggedAndKept: ['list', 'the array `audited`', 'const audited'],
  moduleExport: ['list', 'the Set `recent`', 'export const recent'],
  longTimeout: ['timeout', "a pending timeout's callback `hideToast`", 'const hideToast'],
  endlessFetch: ['request', "a pending request's callback `onResponse`", 'const onResponse'],
  endlessXhr: ['request', "a pending request's callback `onLoad`", 'const onLoad'],
  socket: ['socket', "a WebSocket's handler `onMessage`", 'const onMessage'],
  detachedDom: ['detached-dom', 'the array `measuredRows`, as removed DOM', 'const measuredRows'],
  boundMethod: ['listener', "`window`'s event listener `onOnline`", 'onOnline() {'],
  toolbarRef: ['component', 'the state or a ref of the mounted component `Frame`', 'function Frame'],
  cache: ['cache', 'the Map `modelCache`', 'const modelCache'],
  promise: ['promise', "a pending promise's callback `onConsent`", 'const onConsent'],
  timeoutLoop: ['interval', "a repeating timeout's callback `refresh`", 'const refresh'],
  parentModel: ['running-node', '`FlowModel.lastChild`, in the model of a running node', 'class FlowModel'],
  params: ['params', '`params.draft` of the node `preview`', 'class ScreenModel'],
  ownList: ['list', 'the array `openStores`', 'const openStores'],
  global: ['variable', 'the variable `globalThis.debugModel`', 'class ScreenModel'],
  watched: ['detached-dom', 'the Set `charts`, as removed DOM', 'const charts'],
  coordinator: ['listener', "`window`'s `storage` listener `onSignOut`", 'const onSignOut'],
  sharedStoreSubscription: ['subscription', "a subscription's callback `onTotal`", 'const onTotal'],
}

const BUILDS = [
  { mode: 'development', strict: true },
  { mode: 'production', strict: false },
  { mode: 'development', strict: false },
  { mode: 'production', strict: true },
]
const LONG = Number(process.env.NAVSCOPE_CORPUS_RUNS ?? 0)
const RUNS = Array.from({ length: LONG || 2 }, (_, index) => ({
  number: index + 1,
  ...BUILDS[index % BUILDS.length],
  driver: Math.floor(index / BUILDS.length) % 2 === 0 ? 'clicks' : 'visits',
}))

async function typeEverywhere(page) {
  for (const field of ['input', 'textarea', '[contenteditable]'])
    await page.click(`form ${field}`).then(() => page.keyboard.type('ab'))
}

/** What a user does on a screen. One that returns true has left it. */
const ACTIONS = {
  ownList: (page) => page.click('[data-route=ownList] > button').then(() => true),
  typedInModal: (page) =>
    typeEverywhere(page)
      .then(() => page.keyboard.press('Escape'))
      .then(() => true),
  typedInScreen: typeEverywhere,
  // The screen cancels its first frame, so it leaks only once that frame has been drawn.
  frameLoop: (page) =>
    page.waitForFunction(() => Number(document.querySelector('[data-route=frameLoop] p')?.textContent) > 0),
  portal: (page) => page.$('body > p'),
  // A locator leaves its handle behind, too.
  selectedText: (page) => page.locator('.prose').click({ count: 3 }),
  async hiddenTab(page) {
    await page.click('[data-route=hiddenTab] > button')
    await page.waitForSelector('[data-route=hiddenTab]', { hidden: true })
    await page.waitForFunction(() => !document.querySelector('[data-route=hiddenTab]'))
    return true
  },
}

async function clickThrough(app) {
  const { page } = app
  await page.waitForSelector('li a')
  const names = await page.$$eval('li a', (links) => links.map((link) => link.textContent))
  // Last, so that the check comes while its tab is still hidden.
  for (const name of [...names.filter((other) => other !== 'hiddenTab'), 'hiddenTab']) {
    await page.$eval(`a[href="/cases/${name}"]`, (link) => link.click())
    await page.waitForFunction((path) => location.pathname === path, {}, `/cases/${name}`)
    if (ACTIONS[name]) await page.evaluate(() => document.getAnimations().forEach((animation) => animation.finish()))
    if ((await ACTIONS[name]?.(page)) !== true) await page.evaluate(() => history.back())
    await page.waitForFunction((path) => location.pathname !== path, {}, `/cases/${name}`)
  }
  const verdict = await app.leaks.check()
  return {
    verdict,
    names,
    bare: await explainLeaks(await readHeapSnapshot([readFileSync(SNAPSHOT, 'utf8')]), await app.leaks.survivors()),
  }
}

async function visit(app, options) {
  const { verdict, coverage } = await checkRoutes(app, options)
  expect(coverage).toMatchObject({ unreached: [], pageErrors: [] })
  return { verdict, names: coverage.visited.filter((route) => !['flow', 'index', 'about', 'preview'].includes(route)) }
}

const lineAt = ({ file, line }) =>
  readFileSync(join(CORPUS, file.endsWith('.js') ? 'public' : '', file.split('/').pop()), 'utf8').split('\n')[line - 1]

const SNAPSHOT = join(mkdtempSync(join(tmpdir(), 'corpus-')), 'last.heapsnapshot')
const servers = {}
const signatures = []
let backend

beforeAll(async () => {
  backend = await startBackend(
    ({ url }, response) =>
      url === '/slow' &&
      setTimeout(() => response.writeHead(200, { 'access-control-allow-origin': '*' }).end('Late'), 1_500),
  )
  for (const mode of ['development', 'production']) servers[mode] = await serveApp(CORPUS, { mode })
})

afterAll(async () => {
  backend?.close()
  rmSync(join(SNAPSHOT, '..'), { recursive: true })
  for (const server of Object.values(servers)) await server.close()
})

describe.each(RUNS)('run $number: $mode, strict $strict, by $driver', ({ mode, strict, driver }) => {
  const timeout = driver === 'visits' ? 600_000 : 300_000
  let verdict
  let names
  let bare

  beforeAll(async () => {
    const url = `${servers[mode].url}?backend=${backend.host}${strict ? '&strict' : ''}`
    ;({ verdict, names, bare } = await ChromeApp.run(
      { url, onSnapshot: () => SNAPSHOT },
      driver === 'clicks' ? clickThrough : visit,
    ))
    signatures.push(verdict.leaks.flatMap(({ holders, signature }) => holders ?? signature).sort())
  }, timeout)

  test.each(Object.entries(LEAKS))('%s is one report, with its holder and line', (route, [cause, holder, line]) => {
    const reports = verdict.leaks.filter((leak) => leak.nodes.some((node) => node.route === route))
    expect(reports).toMatchObject([
      { route, cause, summary: `held by ${holder}`, pending: driver === 'clicks' && /^(timeout|request)$/.test(cause) },
    ])
    expect(lineAt(reports[0].location)).toContain(line)
    expect(reports[0].path.filter((step) => step.suspect)).toHaveLength(1)
    expect(reports[0].nodes[0].finishedBy).toEqual(expect.any(String))
  })

  test("what only others hold is not the app's fault", () => {
    const excuses = verdict.excused.flatMap(({ nodes, cause }) => nodes.map(({ route }) => [route, cause]))
    expect(Object.fromEntries(excuses)).toMatchObject({
      tooling: 'tooling',
      firstError: 'error',
      ...(driver === 'clicks' && { portal: 'console' }),
    })
  })

  test('a leak of only a state setter names the component, and its path reads in the words of the source', () => {
    const { nodes, path } = verdict.leaks.find((leak) => leak.route === 'listener')
    expect(nodes[0].survivors).toMatchObject([{ kind: 'component', name: 'WindowListener' }])
    expect(path.map((step) => `${step.suspect ? '> ' : ''}${step.text}`)).toEqual([
      '`window`',
      'an event listener',
      '> function `onResize`',
      'variable `setWidth`: a React state setter',
      'bound to: component `WindowListener`',
    ])
  })

  test.runIf(driver === 'clicks')(
    'the snapshot alone tells the same causes apart, and gives a place in the bundle',
    () => {
      // That a model is a constant is known only from the source.
      const routes = bare.leaks.map(({ route }) => route).filter((route) => route !== 'sharedStore')
      expect(routes.sort()).toEqual(Object.keys(LEAKS).sort())
      expect(bare.leaks.find(({ route }) => route === 'interval')).toMatchObject({
        cause: 'timer',
        location: { file: expect.stringMatching(/^assets\/.*\.js$/), mapped: false },
      })
    },
  )

  test('every look-alike was judged, and none is blamed', () => {
    const clean = names.filter((name) => !(name in LEAKS))
    expect(clean).toHaveLength(29)
    expect(clean.filter((name) => !verdict.judged.has(name))).toEqual([])
    const blamed = verdict.leaks.flatMap(({ nodes, summary }) => nodes.map(({ route }) => ({ route, summary })))
    expect(blamed.filter(({ route }) => clean.includes(route))).toEqual([])
    const counted = driver === 'visits' ? verdict.leaks.filter(({ nodes }) => nodes.length > 0) : verdict.leaks
    expect(counted).toHaveLength(Object.keys(LEAKS).length)
    // It holds no screen, but its Map does gain an entry on each visit. Only the visits measure growth.
    const growing = verdict.leaks.map(({ route }) => route).filter((route) => clean.includes(route))
    expect(growing).toEqual(driver === 'visits' ? ['weakRefCache'] : [])
    expect(verdict.doubts).toEqual([])
  })
})

test('all runs agree on the signatures of the holders', () => {
  expect(signatures).toEqual(RUNS.map(() => signatures[0]))
})

test('leaks that are written close together stay apart when growth is measured, each with its own origin', async () => {
  const origins = {
    subscription: 'prices.subscribe(onPrice)',
    detachedDom: 'measuredRows.push(',
    toolbarRef: 'actions.current.push(',
    cache: 'modelCache.set(',
    sharedStoreSubscription: 'model.subscribe(onTotal)',
  }
  const options = { only: Object.keys(origins), grace: 0 }
  const { verdict } = await ChromeApp.run({ url: servers.production.url }, (app) => visit(app, options))
  expect(verdict.leaks).toHaveLength(options.only.length)
  for (const [route, text] of Object.entries(origins)) {
    const report = verdict.leaks.find((leak) => leak.route === route)
    expect(report).toMatchObject({ summary: `held by ${LEAKS[route][1]}`, grows: true })
    expect(lineAt(report.origin)).toContain(text)
  }
})
