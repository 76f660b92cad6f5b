// One leak scenario, from launching each tool's command to its report, by the clock. Each runs with its defaults.
import { median, report } from './figures.js'
import { fuiteResult, memlabLeaks, navscopeLeaks, withCorpus } from './leak-tools/peers.js'

const ROUNDS = 3
/** A chart that is never destroyed. All three tools find it. */
const CASE = '/chartjs/Leaky'

const withOrigin = (flags) => async (corpus, path) =>
  (await navscopeLeaks(corpus, path, flags)).some(({ origin }) => origin)

const TOOLS = {
  navscope: withOrigin([]),
  impatient: withOrigin(['--grace', '0']),
  memlab: memlabLeaks,
  fuite: async (corpus, path) => (await fuiteResult(corpus, path)).leaks.detected,
}

await withCorpus(async (corpus) => {
  const seconds = Object.fromEntries(Object.keys(TOOLS).map((tool) => [tool, []]))
  for (let round = 0; round < ROUNDS; round++) {
    for (const [tool, count] of Object.entries(TOOLS)) {
      const start = performance.now()
      if (!(await count(corpus, CASE))) throw new Error(`${tool} did not find the leak.`)
      seconds[tool].push((performance.now() - start) / 1000)
    }
  }
  const ours = median(seconds.navscope)
  for (const [peer, atLeast] of Object.entries({ memlab: 15, fuite: 4 })) {
    const theirs = median(seconds[peer])
    const figures = `${ours.toFixed(1)} s against ${theirs.toFixed(1)} s`
    report(`One leak scenario, faster than ${peer}`, theirs / ours, { atLeast }, figures)
  }
  console.log(`The same with --grace 0, which waits for no timeout: ${median(seconds.impatient).toFixed(1)} s`)
})
