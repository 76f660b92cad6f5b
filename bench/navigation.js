// Push and pop beside the other routers, as production builds in one Chrome tab. Times are of the tab's main thread.
//   node bench/navigation.js [push-pop] [ageing] [rendering]
import { join } from 'node:path'
import { launchChrome } from '../dist/automation/browser/launch-chrome.js'
import { median, report } from './figures.js'
import { loadSource } from './load-source.js'
import { threadClock } from './thread-clock.js'

const { serveApp } = await loadSource('test/e2e/support/serve-app.ts')

const WARM_UP_ROUNDS = 4
const ROUNDS = 15
const ROUND_MICROSECONDS = 100_000

/** For each side and size, the median microseconds of a pair. They take turns, so that a busy moment falls on all alike. */
async function measure(page, sides) {
  const clock = await threadClock(page)
  const runs = sides.map(([name, size]) => ({ name, size, pairs: 20, times: [] }))
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    for (const run of runs) {
      await page.evaluate((name, size) => window.prepare(name, size), run.name, run.size)
      const since = await clock.now()
      await page.evaluate((pairs) => window.run(pairs), run.pairs)
      const time = ((await clock.now()) - since) / run.pairs
      if (round < WARM_UP_ROUNDS) run.pairs = Math.ceil(ROUND_MICROSECONDS / time)
      else run.times.push(time)
    }
  }
  await clock.stop()
  return runs.map((run) => median(run.times))
}

const against = (one, other) => `${one.toFixed(1)} µs against ${other.toFixed(1)} µs`

async function pushAndPop(page) {
  for (const depth of [1, 10, 100]) {
    const sides = ['navscope', 'tanstackRouter', 'reactRouter', 'bareReducer'].map((name) => [name, depth])
    const [ours, tanstack, reactRouter, reducer] = await measure(page, sides)
    const work = `Push and pop at depth ${depth}`
    report(`${work}, faster than TanStack Router`, tanstack / ours, { atLeast: 20 }, against(ours, tanstack))
    report(`${work}, faster than React Router`, reactRouter / ours, { atLeast: 20 }, against(ours, reactRouter))
    report(`${work}, of React Navigation's bare reducer`, ours / reducer, { atMost: 2 }, against(ours, reducer))
  }
}

async function ageing(page) {
  const [fresh, old, alone, crowded] = await measure(page, [
    ['navscope', 1],
    ['navscopeAfter', 100_000],
    ['navscopeBeside', 0],
    ['navscopeBeside', 1_000],
  ])
  report('Push and pop after 100,000 navigations', old / fresh, { atMost: 1.5 }, against(old, fresh))
  report('Push and pop beside 1,000 nodes in other tabs', crowded / alone, { atMost: 1.5 }, against(crowded, alone))
}

async function rendering(page) {
  const names = ['navscopeRendered', 'navscopeFocusing', 'reactNavigationRendered', 'noRouter']
  for (const laysOut of [false, true]) {
    const sides = names.map((name) => [name, { depth: 100, laysOut }])
    const [ours, focusing, theirs, floor] = await measure(page, sides)
    const work = `Push and pop at depth 100, rendered${laysOut ? ' and laid out' : ''}, faster than @react-navigation/core`
    report(work, theirs / ours, { atLeast: 3 }, against(ours, theirs))
    console.log(`  With no router at all: ${(theirs / floor).toFixed(2)}×. ${against(floor, theirs)}`)
    console.log(
      `  With only Navscope moving the focus: ${(theirs / focusing).toFixed(2)}×. ${against(focusing, theirs)}`,
    )
  }
}

const BENCHES = { 'push-pop': pushAndPop, ageing, rendering }
const chosen = process.argv.slice(2)
const app = await serveApp(join(import.meta.dirname, 'navigation-app'), { mode: 'production' })
const browser = await launchChrome()
try {
  const page = await browser.newPage()
  for (const [name, bench] of Object.entries(BENCHES)) {
    if (chosen.length && !chosen.includes(name)) continue
    await page.goto(app.url)
    await bench(page)
  }
} finally {
  await browser.close()
  await app.close()
}
