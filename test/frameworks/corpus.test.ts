import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { startNode } from '../e2e/leaks/run-node.ts'
import { copyPackage } from '../e2e/support/copy-package.ts'
import { CASES, serveCorpus } from './corpus.ts'
import { serveFramework } from './serve.ts'
import { EXHAUSTIVE } from '../tags.ts'

const RUNS = Number(process.env.NAVSCOPE_CORPUS_RUNS ?? 1)
/** Below this, the sampling is too coarse for a ratio. */
const LEAST_BYTES = 10_000

let built, app

beforeAll(async () => {
  built = copyPackage()
  app = await serveCorpus()
})

afterAll(async () => {
  await app?.close()
  built?.remove()
})

async function leaks(url, ...args) {
  const flags = ['--url', url, '--source-root', app.dir, '--fail-on-unreached', '--json', ...args]
  const { code, stdout } = await startNode([built.cli, 'leaks', ...flags], { cwd: built.dir }).ended
  return { code, ...JSON.parse(stdout) }
}

const placeOf = ({ origin }) => origin && `${basename(origin.file)}:${origin.line}`

test('each screen has a label, and only those that were written to leak were measured to grow', () => {
  const cases = join(import.meta.dirname, 'libraries/corpus/cases')
  const exported = readdirSync(cases)
    .filter((file) => file.endsWith('.jsx'))
    .flatMap((file) =>
      readFileSync(join(cases, file), 'utf8')
        .match(/(?<=^export \w+ )\w+/gm)!
        .map((name) => [`/${basename(file, '.jsx')}/${name}`, /Leaky|Control/.test(name)]),
    )
  expect(Object.fromEntries(CASES.map(({ path, grows }) => [path, grows]))).toEqual(Object.fromEntries(exported))
})

// A control has the origin of its file's leak, and one origin is one report.
const LEAKING = CASES.filter(({ path }) => path.endsWith('/Leaky') && !path.includes('portal'))
const isSample = ({ route }) => /^(chartjs|nested-root|worker|jotai-family|jvectormap|two-in-one)\./.test(route)

/** Checks these screens in one run. Returns the function that gives a route's reports. */
function testLeaking(leaking) {
  let found
  beforeAll(async () => {
    const paths = [...leaking.map(({ path }) => path), '/bounded/Held']
    found = await leaks(app.url, '--interact', '--only', paths.join())
  }, 900_000)

  const reportsOf = (route) => found.leaks.filter((leak) => leak.route === route)

  test.for(leaking.map((one) => [one.path, one]))('%s is found, with its origin and its cost', ([, label]) => {
    const reports = reportsOf(label.route)
    expect(reports.map(placeOf).sort()).toEqual(label.origins)
    expect(reports.map(({ grows }) => grows)).not.toContain(undefined)
    const bytes = reports.reduce((sum, { growth }) => sum + growth.bytes - (growth.outsideHeap ?? 0), 0)
    const ratio = Math.max(bytes, LEAST_BYTES / 2) / Math.max(label.bytes, LEAST_BYTES / 2)
    expect(ratio).toBeGreaterThan(0.5)
    // Navscope scrolls through the editor, which keeps what it has drawn. The label's visit does not.
    expect(ratio).toBeLessThan(label.route === 'codemirror.Leaky' ? 3 : 2)
  })

  test('what own code holds without growth fails too, and nothing else does', () => {
    expect(reportsOf('bounded.Held')).toMatchObject([{ grows: false, signature: 'variable:bounded.jsx#last' }])
    expect(found).toMatchObject({ code: 1, doubts: [] })
    expect(found.leaks).toHaveLength(leaking.flatMap(({ origins }) => origins).length + 1)
  })

  return reportsOf
}

describe.for(Array.from({ length: RUNS }, (_, run) => run + 1))('run %i', () => {
  describe('a sample of the leaks', () => {
    const reportsOf = testLeaking(LEAKING.filter(isSample))

    test('the advice fits, and a fault of a library has its version', () => {
      const hintOf = (name) => reportsOf(`${name}.Leaky`)[0].hint
      expect(hintOf('chartjs')).toContain('`chart.destroy()`')
      expect(hintOf('nested-root')).toContain('`root.unmount()`')
      expect(hintOf('worker')).toContain('`terminate()`')
      expect(hintOf('jotai-family')).not.toMatch(/subscribe/i)
      const { library } = reportsOf('jvectormap.Leaky')[0]
      expect(library).toEqual({ name: '@react-jvectormap/core', version: expect.stringMatching(/^\d+\./) })
    })
  })

  describe('the other leaks', EXHAUSTIVE, () => {
    testLeaking(LEAKING.filter((one) => !isSample(one)))
  })

  const PASSED = { code: 0, leaks: [], doubts: [], pageErrors: [] }

  async function check(screen) {
    // Leaflet throws this when a map is removed while it zooms.
    const result = await leaks(app.url, '--interact', '--only', `/*/${screen}`, '--ignore-error', '_leaflet_pos')
    expect(result.visited).toHaveLength(CASES.filter(({ path }) => path.includes(screen)).length)
    return result
  }

  test('no clean screen fails, and what a library keeps is listed', { timeout: 900_000 }, async () => {
    const result = await check('Clean')
    expect(result).toMatchObject(PASSED)
    expect(result.kept.map(({ library }) => library?.name)).toContain('@tanstack/query-core')
  })

  test('no fixed twin fails', { ...EXHAUSTIVE, timeout: 900_000 }, async () => {
    expect(await check('Fixed')).toMatchObject(PASSED)
  })
})

test(
  'a signature is the same in development, and accepts only its own leak',
  { ...EXHAUSTIVE, timeout: 300_000 },
  async () => {
    const development = await serveCorpus('development')
    onTestFinished(() => development.close())
    const only = (...names) => ['--grace', '0', '--only', names.map((name) => `/${name}`).join()]
    const known = ['echarts/Leaky', 'chartjs-in-portal/Leaky', 'two-in-one/Leaky', 'nested-root/Leaky']
    const baseline = ['--baseline', 'known.json']
    const made = await leaks(app.url, ...only(...known), ...baseline, '--update-baseline', 'Known')
    expect(made.accepted).toHaveLength(5)
    const result = await leaks(development.url, ...only(...known, 'dialog-own-state/Control'), ...baseline)
    const signatures = (reports) => reports.map(({ signature }) => signature).sort()
    expect(signatures(result.accepted)).toEqual(signatures(made.accepted))
    expect(result.leaks).toMatchObject([{ route: 'dialog-own-state.Control' }])
  },
)

test('what is kept fails under --strict, and an accepted holder hides no leak behind it', EXHAUSTIVE, async () => {
  const only = ['--grace', '0', '--only', '/clean-recharts/Clean,/query-and-interval/Leaky', '--strict']
  const strict = await leaks(app.url, ...only)
  const isInterval = ({ cause }) => cause === 'interval'
  const accepted = strict.leaks
    .filter((leak) => !isInterval(leak))
    .map(({ signature }) => ({ signature, reason: 'Cache' }))
  expect(accepted).not.toEqual([])
  writeFileSync(join(built.dir, 'cache.json'), JSON.stringify({ version: 1, accepted }))
  expect(await leaks(app.url, ...only, '--baseline', 'cache.json')).toMatchObject({
    code: 1,
    leaks: [{ cause: 'interval' }],
  })
})

test('a growing cache is kept only if it lets go, and hides no data beside it', EXHAUSTIVE, async () => {
  const caches = await serveFramework({ app: 'libraries/caches', mode: 'production' })
  onTestFinished(() => caches.close())
  const result = await leaks(caches.url, '--grace', '0')
  const marked = result.leaks.map(({ route, origin }) => {
    const { text } = origin.excerpt.find(({ line }) => line === origin.line)
    return `${route} ${text.includes('LEAK')}`
  })
  expect(marked.sort()).toEqual(['chain true', 'forever true'])
  expect(result.kept.map(({ route }) => route)).toContain('clean')
})
