import { readdirSync } from 'node:fs'
import { dirname, join, relative, sep } from 'node:path'
import { expect, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { root } from '../../scripts/run.js'
import { importsOf, packageOf } from './module-graph.ts'

const SOURCE = join(root, 'src')

/** Three small files of the core that know nothing of navigators, and that its clients would otherwise write again. */
const CORE_LEAVES = ['core/commands/rejection.ts', 'core/values/suggest.ts', 'core/values/values.ts']
const LEAK_FACTS = ['source-maps', 'leaks/limits.ts', 'leaks/libraries.ts']

/** For each folder of src, the folders or files that it may import, and those of which it may import only types. */
const TABLE = {
  core: {},
  history: { code: ['core'] },
  react: { code: ['core'] },
  network: { code: ['core'] },
  recording: { code: ['core', 'network'] },
  'source-maps': {},
  'leaks/limits.ts': {},
  'leaks/libraries.ts': {},
  'leaks/watch': { code: ['core/patch.ts', 'leaks/limits.ts'] },
  'leaks/heap': { code: ['leaks/watch/markers.ts'] },
  'leaks/holders': { code: ['leaks/heap', ...LEAK_FACTS], types: ['leaks/watch'] },
  'leaks/origins': { code: ['leaks/holders', ...LEAK_FACTS], types: ['leaks/watch'] },
  'leaks/judge': { code: ['leaks/holders', 'leaks/origins', ...LEAK_FACTS], types: ['leaks/watch'] },
  bridge: { code: ['recording'], types: ['leaks'] },
  causes: { code: ['bridge', 'source-maps', 'recording/secrets'], types: ['recording'] },
  findings: { code: ['causes', 'bridge/trail.ts'] },
  agent: { code: ['core', 'network', 'bridge', 'recording', 'leaks/watch'] },
  sources: { code: ['core', 'network', 'agent', 'bridge', 'history/tooling.ts'] },
  devtools: {
    code: ['network', 'bridge', 'recording', 'causes', 'findings', 'source-maps', 'leaks', ...CORE_LEAVES],
    types: ['core'],
  },
  automation: {
    code: ['core', 'network', 'bridge', 'recording', 'source-maps', 'leaks', 'causes', 'findings', 'agent', 'sources'],
  },
  cli: { code: ['automation', 'recording', 'causes', 'findings', 'leaks', ...CORE_LEAVES] },
}

const inSource = (path) => relative(SOURCE, path).replaceAll(sep, '/')
const isIn = (file, place) => file === place || file.startsWith(`${place}/`)
const folderOf = (file) => Object.keys(TABLE).find((folder) => isIn(file, folder))

const imports = readdirSync(SOURCE, { recursive: true })
  .filter((file) => /\.tsx?$/.test(file))
  .map((file) => join(SOURCE, file))
  .flatMap((path) =>
    importsOf(path).map(({ specifier, isType }) => ({
      from: inSource(path),
      isType,
      ...(specifier.startsWith('.')
        ? { file: inSource(join(dirname(path), specifier)) }
        : { package: packageOf(specifier) }),
    })),
  )

const listed = (found) => found.map((one) => `${one.from} imports ${one.file ?? one.package}`)

test('every folder of src has a row in the table', () => {
  expect(listed(imports.filter(({ from, file = from }) => !folderOf(from) || !folderOf(file)))).toEqual([])
})

test('a folder imports only what its row names', () => {
  const crossings = imports.filter(({ from, file }) => file && folderOf(file) !== folderOf(from))
  const forbidden = crossings.filter(({ from, file, isType }) => {
    const { code = [], types = [] } = TABLE[folderOf(from)]
    return ![...code, ...(isType ? types : [])].some((allowed) => isIn(file, allowed))
  })
  expect(listed(crossings)).toContain('history/sync-history.ts imports core/navigator.ts')
  expect(listed(forbidden)).toEqual([])
})

test('the core imports no package', () => {
  expect(listed(imports.filter((one) => one.package && folderOf(one.from) === 'core'))).toEqual([])
})

test('what is published unbundled imports just the packages that package.json declares', () => {
  const used = imports.filter((one) => one.package && folderOf(one.from) !== 'devtools')
  // The types of `har-format` only check the HAR that is written, and no declaration file names them.
  const declared = ['node', 'har-format', ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })]
  expect(listed(used.filter((one) => !declared.includes(one.package)))).toEqual([])
  expect(Object.keys(manifest.dependencies).filter((name) => !used.some((one) => one.package === name))).toEqual([])
})
