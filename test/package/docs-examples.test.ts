import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { root } from '../../scripts/run.js'
import { copyPackage } from '../e2e/support/copy-package.ts'
import { compilePages } from './compile-pages.ts'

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

const built = copyPackage()
let errors

beforeAll(() => {
  const pages = PAGES.map((page) => [page, readFileSync(join(root, page), 'utf8')])
  errors = compilePages(join(built.dir, 'pages'), [...pages, ['faulty.md', FAULTY_PAGE.join('\n')]])
}, 60_000)

afterAll(built.remove)

test('the examples in the manual compile against the built package', () => {
  expect(errors.filter((error) => !error.startsWith('faulty.md'))).toEqual([])
})

test('a wrong example is reported at its line in the page', () => {
  expect(errors).toContain("faulty.md:9: error TS2322: Type 'number' is not assignable to type 'string'.")
})
