// Runs each screen of the libraries' corpus through Navscope, memlab and fuite, and counts finds and false alarms.
//   node bench/leak-corpus.js [/case/Export…]
import { mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fuiteResult, memlabAgain, memlabLeaks, navscopeLeaks, withCorpus } from './leak-tools/peers.js'

/** memlab spends most of a run asleep, so several screens run at once. */
const LANES = 4
/** Its warm-up only fills the caches of a server, and the screenshots are for people. */
const MEMLAB_FLAGS = ['--skip-warmup', '--skip-screenshot']
/** The peers are not charged for lazy code and for caches that fill once. */
const WARM_UP = 3
/** The size from which a label says that a screen grows. */
const LEAST_BYTES = 10_000

/** Each gives, for each of its settings, whether it flags the screen and whether it names the file of the origin. */
const TOOLS = [
  async function navscope(corpus, { path, origins }) {
    const leaks = await navscopeLeaks(corpus, path, ['--interact'])
    const namesFile = leaks.some(({ origin }) => origins.some((at) => origin?.file.endsWith(`/${at.split(':')[0]}`)))
    return { Navscope: { isFlagged: leaks.length > 0, namesFile } }
  },
  async function memlab(corpus, { path }) {
    const byRules = await memlabLeaks(corpus, path, MEMLAB_FLAGS)
    const bySize = await memlabAgain(corpus, path, ['--trace-object-size-above', `${LEAST_BYTES}`])
    return { memlab: { isFlagged: byRules > 0 }, 'memlab, by size': { isFlagged: bySize > 0 } }
  },
  async function fuite(corpus, { path, origins }) {
    const { leaks, deltaPerIteration } = await fuiteResult(corpus, path)
    const namesFile = origins.some((at) => JSON.stringify(leaks).includes(`/${at.split(':')[0]}`))
    const counts = leaks.eventListeners.length + leaks.collections.length + leaks.domNodes.nodes.length
    return {
      fuite: { isFlagged: leaks.detected, namesFile, bytes: deltaPerIteration },
      'fuite, by counts': { isFlagged: counts > 0, namesFile },
    }
  },
]

async function judge(corpus, screen) {
  const folder = mkdtempSync(join(corpus.folder, 'case-'))
  const verdicts = {}
  for (const tool of TOOLS)
    Object.assign(
      verdicts,
      await tool({ ...corpus, folder, warmUp: WARM_UP }, screen).catch(({ message }) => console.error(message)),
    )
  rmSync(folder, { recursive: true })
  return verdicts
}

const rows = []
await withCorpus(async (corpus, all) => {
  const named = process.argv.slice(2)
  // A control repeats a leak, and what is held without growth is a leak only by Navscope's own rule.
  const waiting = all.filter(({ path }) => (named.length > 0 ? named.includes(path) : !/Control|Held/.test(path)))
  async function lane() {
    while (waiting.length > 0) {
      const screen = waiting.shift()
      const verdicts = await judge(corpus, screen)
      const flagging = Object.keys(verdicts).filter((tool) => verdicts[tool].isFlagged)
      console.log(`${rows.push({ ...screen, verdicts })} ${screen.path}: ${flagging.join('; ')}`)
    }
  }
  await Promise.all(Array.from({ length: LANES }, lane))
})

function share(tool, grows, field) {
  const screens = rows.filter((row) => row.grows === grows)
  return `${screens.filter(({ verdicts }) => verdicts[tool]?.isFlagged && verdicts[tool][field]).length} of ${screens.length}`
}

// With hindsight: the limit that lets fuite's bytes flag no clean screen.
const noise = Math.max(...rows.map(({ grows, verdicts }) => (grows ? 0 : (verdicts.fuite?.bytes ?? 0))))
for (const { verdicts } of rows.filter((row) => row.verdicts.fuite)) {
  const { isFlagged, namesFile } = verdicts['fuite, by counts']
  verdicts[`fuite, by counts or over ${noise} bytes`] = {
    isFlagged: isFlagged || verdicts.fuite.bytes > noise,
    namesFile,
  }
}

console.table(
  [...new Set(rows.flatMap(({ verdicts }) => Object.keys(verdicts)))].map((tool) => ({
    tool,
    'leaks flagged': share(tool, true, 'isFlagged'),
    "with the origin's file": share(tool, true, 'namesFile'),
    'clean screens flagged': share(tool, false, 'isFlagged'),
    'no verdict': rows.filter(({ verdicts }) => !verdicts[tool]).length,
  })),
)
