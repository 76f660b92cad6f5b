// `npm run bench` runs every row but the slowest; `npm run bench -- <row…>` runs those.
import { statSync } from 'node:fs'
import { availableParallelism, cpus, loadavg } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { main, run } from '../scripts/run.js'
import { installPackages, provideChrome, setUp } from '../scripts/set-up.js'

/** Each runs in a process of its own, so that none warms or litters another's heap. */
const ROWS = {
  'push-pop': { script: ['navigation.js', 'push-pop'], hasPeers: true, about: 'Push and pop, beside three routers' },
  ageing: { script: ['navigation.js', 'ageing'], hasPeers: true, about: 'The same in an old tree, and in a large one' },
  rendering: { script: ['navigation.js', 'rendering'], hasPeers: true, about: 'The same with views, at depth 100' },
  size: { script: ['size.js'], about: 'The size of a minimal app' },
  overhead: { script: ['panel.js', 'overhead'], about: 'What inspect() and the panel add to a navigation' },
  paint: { script: ['panel.js', 'paint'], about: 'From a command to the painted panel' },
  memory: { script: ['panel.js', 'memory'], about: 'The heaps of the page and the panel after a million commands' },
  'leak-speed': {
    script: ['leak-speed.js'],
    hasPeers: true,
    hasCorpus: true,
    about: 'One leak scenario, beside memlab and fuite',
  },
  whole: {
    script: ['whole-recording.js'],
    about: 'A click while everything is recorded, and a replay beside Playwright',
  },
  'large-app': { script: ['large-app.js'], hasCorpus: true, about: 'leaks and explore on 30 routes and on 300' },
  'core-scale': { script: ['core-scale.js'], about: 'How the cost of large commands grows' },
  'heap-snapshot': { script: ['heap-snapshot.js'], about: "Reading large heap snapshots, and the watcher's memory" },
  recording: { script: ['recording.js'], about: 'Long recordings' },
  'leak-corpus': {
    script: ['leak-corpus.js'],
    hasPeers: true,
    hasCorpus: true,
    isSlow: true,
    about: 'Finds and false alarms, beside memlab and fuite. Runs only if named: it takes half an hour',
  },
  'leak-labels': {
    script: ['leak-labels.js'],
    hasCorpus: true,
    isSlow: true,
    about: "Measures the corpus's labels again, without Navscope. Runs only if named: it takes 15 minutes",
  },
}

const USAGE = [
  'Usage: npm run bench [-- <row…>]\n',
  ...Object.entries(ROWS).map(([name, { about }]) => `  ${name.padEnd(15)}${about}`),
].join('\n')

const here = (file) => join(import.meta.dirname, file)

function installPeers() {
  const installed = statSync(here('node_modules/.package-lock.json'), { throwIfNoEntry: false })
  if (installed && installed.mtimeMs >= statSync(here('package-lock.json')).mtimeMs) return
  console.log('Installing the peers…')
  // Their scripts would only download browsers, and they are given ours.
  if (!run('npm', ['ci', '--prefix', 'bench', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']))
    throw new Error('Could not install the peers. Run `npm ci --ignore-scripts` in bench/ to see why.')
}

await main(async () => {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { help: { type: 'boolean' } } })
  if (values.help) return console.log(USAGE)
  const unknown = positionals.find((name) => !Object.hasOwn(ROWS, name))
  if (unknown !== undefined) throw new Error(`There is no row "${unknown}".\n${USAGE}`)
  const names = positionals.length > 0 ? positionals : Object.keys(ROWS).filter((name) => !ROWS[name].isSlow)

  setUp()
  await provideChrome()
  if (names.some((name) => ROWS[name].hasPeers)) installPeers()
  if (names.some((name) => ROWS[name].hasCorpus)) installPackages(here('../test/frameworks'))
  console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`)
  const failed = []
  for (const name of names) {
    const [file, ...args] = ROWS[name].script
    console.log(`\n# ${name} (load average ${loadavg()[0].toFixed(1)})`)
    if (!run(process.execPath, [here(file), ...args])) failed.push(name)
  }
  if (failed.length > 0) throw new Error(`These rows did not run to their end: ${failed.join(', ')}.`)
})
