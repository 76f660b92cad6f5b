import { spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { root } from '../../scripts/run.js'

/*
 * A ts or tsx block whose first line is a comment that names a file, as `// routes.ts` does, becomes that file, which
 * the page's other blocks may import. The rest of a page's blocks are joined into one module.
 */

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

/** Type-checks the examples of each `[name, markdown]`, with whatever else is in `cwd`, and gives the errors. */
export function compilePages(cwd, pages) {
  for (const [page, markdown] of pages) {
    for (const [name, code] of filesOf(markdown)) {
      mkdirSync(dirname(join(cwd, page, name)), { recursive: true })
      writeFileSync(join(cwd, page, name), code)
    }
  }
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions }))
  const tsc = join(root, 'node_modules/typescript/bin/tsc')
  const { stdout } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], { cwd, encoding: 'utf8' })
  return stdout
    .split(/\n(?=\S)/)
    .map((error) => error.replace(/\.md\/[^(]+\((\d+),\d+\)/, '.md:$1').trim())
    .filter(Boolean)
}
