// The size of a minimal app, minified and gzipped with React left out, what each entry adds to it, and where its bytes are.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { report } from './figures.js'
import { bundle, gzipped } from './minimal-app/bundle.js'
import { profile } from './minimal-app/profile.js'

const TARGET = 12_000
const PARTS = {
  navscope: 'createNavigator, screen, stack',
  'navscope/history': 'syncHistory',
  'navscope/react': 'NavigationView, view',
}

const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`

const bundled = await bundle()
const { code } = bundled
report(
  'A minimal app, of 12 kB',
  gzipped(code) / TARGET,
  { atMost: 1 },
  `${kB(gzipped(code))} (${kB(code.length)} raw)`,
)

const folder = mkdtempSync(join(tmpdir(), 'navscope-bench-'))
try {
  const input = join(folder, 'parts.js')
  let [source, before] = ['', 0]
  for (const [entry, names] of Object.entries(PARTS)) {
    source += `import { ${names} } from '${entry}'\nconsole.log(${names})\n`
    writeFileSync(input, source)
    const size = gzipped((await bundle(input)).code)
    console.log(`  ${entry} adds ${kB(size - before)}`)
    before = size
  }
} finally {
  rmSync(folder, { recursive: true })
}

const list = (sizes) => sizes.map(([name, bytes]) => `${name} ${kB(bytes)}`).join(', ')
console.log(`  By folder: ${list(profile(bundled, dirname))}`)
console.log(`  The largest files: ${list(profile(bundled, (file) => file).slice(0, 5))}`)
