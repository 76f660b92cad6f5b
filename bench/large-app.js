// `leaks` and `explore` on an app of real size, beside the floor: a bare browser that opens each route three times,
// collects after each route, and judges nothing.
//   node bench/large-app.js [leaks] [scale] [explore]
import { execFile } from 'node:child_process'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { launchChrome } from '../dist/automation/browser/launch-chrome.js'
import { root } from '../scripts/run.js'
import { report } from './figures.js'
import { loadSource } from './load-source.js'

const { serveFramework } = await loadSource('test/frameworks/serve.ts')
const TELL_MEMORY =
  'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))'

const seconds = (time) => `${time.toFixed(1)} s`

async function timed(work) {
  const start = performance.now()
  return { ...(await work()), time: (performance.now() - start) / 1000 }
}

async function withApp(routes, leaks, work) {
  const app = await serveFramework({ app: 'libraries/large', define: { ROUTES: routes, LEAKS: leaks } })
  try {
    return await work(app.url)
  } finally {
    await app.close()
  }
}

async function floor(url) {
  const browser = await launchChrome({ defaultViewport: { width: 1280, height: 720 } })
  const page = await browser.newPage()
  const session = await page.createCDPSession()
  await page.goto(url)
  await page.waitForSelector('nav a').then((link) => link.dispose())
  const routes = await page.evaluate(() => document.querySelectorAll('nav a').length)
  for (let visit = 0; visit < 3 * routes; visit++) {
    await page.evaluate(async (at) => {
      document.querySelectorAll('nav a')[at].click()
      do await new Promise(requestAnimationFrame)
      while (!document.querySelector(`[data-page="${at}"]`))
    }, visit % routes)
    // As many collections as routes.
    if (visit % 3 === 2) await session.send('HeapProfiler.collectGarbage')
  }
  const { usedSize } = await session.send('Runtime.getHeapUsage')
  await browser.close()
  return { heap: usedSize }
}

async function navscope(...args) {
  const program = ['--import', TELL_MEMORY, join(root, 'dist/cli/main.js'), ...args, '--json']
  const { stdout, stderr } = await promisify(execFile)(process.execPath, program, { maxBuffer: 2 ** 28 }).catch(
    (error) => error,
  )
  const snapshots = stderr.match(/Taking a heap snapshot/g)?.length ?? 0
  return { ...JSON.parse(stdout), snapshots, megabytes: Number(/^peak (\d+)/m.exec(stderr)[1]) / 1024 }
}

async function leaksAt(url) {
  const run = await timed(() => navscope('leaks', '--url', url, '--fail-on-unreached'))
  const lines = run.leaks?.map(({ origin }) => origin?.excerpt.find(({ line }) => line === origin.line).text)
  if (lines?.length !== 1 || !lines[0]?.includes('LEAK') || run.doubts.length > 0)
    throw new Error(`The verdict is wrong: ${JSON.stringify([run.reason, run.doubts, lines])}`)
  return run
}

const ROWS = {
  leaks: () =>
    withApp(30, true, async (url) => {
      const [bare, ours] = [await timed(() => floor(url)), await leaksAt(url)]
      const figures = `${seconds(ours.time)} against ${seconds(bare.time)}, with ${ours.snapshots} snapshots of a heap of ${Math.round(bare.heap / 1e6)} MB`
      report('leaks on 30 routes, against the floor', ours.time / bare.time, { atMost: 2 }, figures)
    }),
  async scale() {
    const [few, many] = [await withApp(30, true, leaksAt), await withApp(300, true, leaksAt)]
    report(
      'leaks on 300 routes, against 30',
      many.time / few.time,
      { atMost: 11 },
      `${seconds(many.time)} against ${seconds(few.time)}`,
    )
    const memory = `${Math.round(many.megabytes)} MB against ${Math.round(few.megabytes)} MB`
    report("The CLI's peak memory, likewise", many.megabytes / few.megabytes, { atMost: 2 }, memory)
  },
  explore: () =>
    withApp(30, false, async (url) => {
      const bare = await timed(() => floor(url))
      const ours = await timed(() =>
        navscope('explore', '--url', url, '--steps', '100', '--seed', '1', '--out', tmpdir()),
      )
      if (ours.status !== 'clean')
        throw new Error(`It should have found nothing: ${ours.reason ?? ours.findings[0].message}`)
      report(
        'explore --steps 100, against the floor',
        ours.time / bare.time,
        { atMost: 2 },
        `${seconds(ours.time)} against ${seconds(bare.time)}`,
      )
    }),
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROWS)) await ROWS[name]()
