import { dirname, join, relative, sep } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { copyPackage } from '../e2e/support/copy-package.ts'
import { ENTRIES } from './entries.ts'
import { importsOf, packageOf } from './module-graph.ts'

const built = copyPackage()
afterAll(built.remove)

const AGENT = {
  folders: ['core', 'bridge', 'network', 'recording', 'leaks', 'agent', 'sources'],
  packages: ['valibot', 'ivya', '@exodus/bytes', 'idb-keyval'],
}

/** All that each entry may load. An adapter may also load its own router. */
const ALLOWED = {
  navscope: { folders: ['core'], packages: [] },
  'navscope/history': { folders: ['core', 'history'], packages: [] },
  'navscope/react': { folders: ['core', 'react'], packages: ['react', 'react-dom'] },
  'navscope/inspect': { ...AGENT, folders: [...AGENT.folders, 'history'] },
  'navscope/adapters/react-router': adapterOf('react-router'),
  'navscope/adapters/tanstack-router': adapterOf('@tanstack/react-router'),
  'navscope/adapters/react-navigation': adapterOf('@react-navigation/native'),
}

function adapterOf(router) {
  return { folders: AGENT.folders, packages: [...AGENT.packages, router] }
}

/** Follows every import, with no tree shaking, as a development server does. */
function loadedBy(entry) {
  const files = new Set([join(built.dir, entry)])
  const packages = new Set()
  for (const file of files) {
    for (const { specifier } of importsOf(file)) {
      if (specifier.startsWith('.')) files.add(join(dirname(file), specifier))
      else packages.add(packageOf(specifier))
    }
  }
  const folders = new Set([...files].map((file) => relative(built.dir, file).split(sep)[1]))
  return { folders: [...folders], packages: [...packages] }
}

const browserEntries = ENTRIES.filter(({ file }) => !file.startsWith('./dist/automation/'))

test.each(browserEntries)('$name loads nothing of Node, the panel or the CLI', ({ name, file }) => {
  const { folders, packages } = loadedBy(file)
  expect(folders.filter((folder) => !ALLOWED[name].folders.includes(folder))).toEqual([])
  expect(packages.filter((one) => !ALLOWED[name].packages.includes(one))).toEqual([])
})

test("an entry for Node is seen to load Node's modules", () => {
  expect(loadedBy('dist/automation/testing/index.js').packages).toContain('node')
})
