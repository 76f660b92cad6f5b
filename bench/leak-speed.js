// One leak scenario, from launching each tool's command to its report, by the clock. Each runs with its defaults.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { root } from '../scripts/run.js'
import { median, report } from './figures.js'
import { fuiteLeaks, memlabLeaks, withCorpus } from './leak-tools/peers.js'

const ROUNDS = 3
/** A screen that adds a listener to `window` and never removes it. All three tools find it. */
const CASE = 'listener'

async function navscopeLeaks({ url, folder }, route, flags = []) {
  const file = join(folder, 'scenario.json')
  writeFileSync(file, JSON.stringify({ version: 1, steps: [{ type: 'push', route }, { type: 'pop' }] }))
  const args = [join(root, 'dist/cli/main.js'), 'leaks', file, '--url', url, '--json', ...flags]
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'] })
  const [output] = await Promise.all([text(child.stdout), once(child, 'close')])
  const { leaks, reason } = JSON.parse(output)
  if (reason) throw new Error(`Navscope gave no verdict on ${route}: ${reason}`)
  return leaks.filter(({ path }) => path.length > 0).length
}

const TOOLS = {
  navscope: navscopeLeaks,
  impatient: (corpus, route) => navscopeLeaks(corpus, route, ['--grace', '0']),
  memlab: memlabLeaks,
  fuite: fuiteLeaks,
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
  for (const [peer, atLeast] of Object.entries({ memlab: 8, fuite: 1 })) {
    const theirs = median(seconds[peer])
    const figures = `${ours.toFixed(1)} s against ${theirs.toFixed(1)} s`
    report(`One leak scenario, faster than ${peer}`, theirs / ours, { atLeast }, figures)
  }
  console.log(`The same with --grace 0, which waits for no timeout: ${median(seconds.impatient).toFixed(1)} s`)
})
