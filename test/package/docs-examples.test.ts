import { spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { root } from '../../scripts/run.js'
import { buildPackage } from '../e2e/support/build-package.ts'

/*
 * A ts or tsx block whose first line is a comment that names a file, as `// routes.ts` does, becomes that file, which
 * the page's other blocks may import. The rest of a page's blocks are joined into one module.
 */

const PAGES = [
  ...readdirSync(root).filter((file) => file === 'README.md'),
  ...readdirSync(join(root, 'docs')).map((file) => `docs/${file}`),
].filter((file) => file.endsWith('.md'))

const FAULTY_PAGE = [
  [
    '```ts',
    '// routes.ts',
    "import { screen } from 'navscope'",
    "export const item = screen('item', { path: '/:id' })",
  ],
  ['```', 'Some prose.', '```tsx', "import { item } from './routes.ts'", 'item({ id: 7 })', '```'],
].flat()

const compilerOptions = {
  target: 'esnext',
  module: 'preserve',
  moduleDetection: 'force',
  jsx: 'react-jsx',
  types: ['node', 'vite/client'],
  strict: true,
  verbatimModuleSyntax: true,
  allowImportingTsExtensions: true,
  skipLibCheck: true,
  noEmit: true,
}

/** A page's examples by file name. Each line stays at its number in the page, so that errors point there. */
function filesOf(markdown) {
  const files = new Map()
  for (const { 2: code, index } of markdown.matchAll(/^( *)```tsx?\n(.*?)^\1```$/gms)) {
    const name = /^ *\/\/ ([\w./-]+\.tsx?)(?=[\s:,])/.exec(code)?.[1] ?? 'page.tsx'
    const before = files.get(name) ?? ''
    const gap = markdown.slice(0, index).split('\n').length + 1 - before.split('\n').length
    files.set(name, before + '\n'.repeat(gap) + code)
  }
  return files
}

const built = buildPackage()
let errors

beforeAll(() => {
  const cwd = join(built.dir, 'pages')
  const pages = PAGES.map((page) => [page, readFileSync(join(root, page), 'utf8')])
  for (const [page, markdown] of [...pages, ['faulty.md', FAULTY_PAGE.join('\n')]]) {
    for (const [name, code] of filesOf(markdown)) {
      mkdirSync(dirname(join(cwd, page, name)), { recursive: true })
      writeFileSync(join(cwd, page, name), code)
    }
  }
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  const tsc = join(root, 'node_modules/typescript/bin/tsc')
  const { stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd, encoding: 'utf8' })
  errors = stdout.split(/\n(?=\S)/).map((error) => error.replace(/\.md\/[^(]+\((\d+),\d+\)/, '.md:$1').trim())
}, 60_000)

afterAll(built.remove)

test('the examples in the manual compile against the built package', () => {
  expect(errors.filter((error) => !error.startsWith('faulty.md'))).toEqual([])
})

test('a wrong example is reported at its line in the page', () => {
  expect(errors).toContain("faulty.md:9: error TS2322: Type 'number' is not assignable to type 'string'.")
})
