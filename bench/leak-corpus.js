// Runs each case of the leak corpus through Navscope, memlab and fuite, and counts finds and false alarms.
//   node bench/leak-corpus.js [case…]
import { mkdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { ChromeApp } from '../dist/automation/browser/chrome-app.js'
import { root } from '../scripts/run.js'
import { fuiteLeaks, memlabFilteredLeaks, memlabLeaks, withCorpus } from './leak-tools/peers.js'
import { enter, leave } from './leak-tools/user.cjs'

/** memlab spends most of a run asleep, so several cases run at once. */
const LANES = 4
/** Its warm-up only fills the caches of a server, and the screenshots are for people. */
const MEMLAB_FLAGS = ['--skip-warmup', '--skip-screenshot']

/** The keys of the object that a file of the corpus ends with. */
function casesIn(file) {
  const source = readFileSync(join(root, 'test/e2e/leaks/corpus', file), 'utf8')
  return source.slice(source.lastIndexOf('export const')).match(/(?<=^ {2})\w+(?=:)/gm)
}

const leaking = [...casesIn('leaking-views.tsx'), ...casesIn('leaking-models.tsx')]
const names = process.argv.length > 2 ? process.argv.slice(2) : [...leaking, ...casesIn('clean-cases.tsx')]

function navscopeLeaks({ url }, name) {
  return ChromeApp.run({ url }, async (app) => {
    await enter(app.page, name)
    await leave(app.page, name)
    const { leaks, judged, doubts } = await app.leaks.check()
    if (!judged.has(name) || doubts.length > 0) throw new Error(`Navscope gave no verdict on ${name}. ${doubts[0]}`)
    return leaks.length
  })
}

const TOOLS = {
  Navscope: navscopeLeaks,
  memlab: (corpus, name) => memlabLeaks(corpus, name, MEMLAB_FLAGS),
  'memlab --leak-filter': memlabFilteredLeaks,
  fuite: fuiteLeaks,
}

/** How many leaks each tool reports, or undefined where it failed. */
async function judge(corpus, name) {
  const folder = join(corpus.folder, name)
  mkdirSync(folder)
  const counts = {}
  for (const [tool, count] of Object.entries(TOOLS))
    counts[tool] = await count({ ...corpus, folder }, name).catch((error) => console.error(error.message))
  rmSync(folder, { recursive: true })
  return counts
}

const rows = []
await withCorpus(async (corpus) => {
  const waiting = [...names]
  async function lane() {
    for (let name; (name = waiting.shift());) {
      const row = { name, isLeak: leaking.includes(name), counts: await judge(corpus, name) }
      const counts = Object.entries(row.counts).map(([tool, count]) => `${tool} ${count ?? 'failed'}`)
      console.log(`${rows.push(row)}/${names.length} ${name} (${row.isLeak ? 'leaks' : 'clean'}): ${counts.join(', ')}`)
    }
  }
  await Promise.all(Array.from({ length: LANES }, lane))
})

function flagged(tool, isLeak) {
  const cases = rows.filter((row) => row.isLeak === isLeak)
  return `${cases.filter(({ counts }) => counts[tool] > 0).length} of ${cases.length}`
}

console.table(
  Object.keys(TOOLS).map((tool) => ({
    tool,
    'leaking cases flagged': flagged(tool, true),
    'clean cases flagged': flagged(tool, false),
    'no verdict': rows.filter(({ counts }) => counts[tool] === undefined).length,
  })),
)
