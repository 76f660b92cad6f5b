import { join, relative, sep } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'
import { root } from '../../scripts/run.js'
import { sourceAliases } from '../../scripts/source-aliases.js'

export const gzipped = (code) => gzipSync(code, { level: 9 }).length

/** Bundles and minifies `input` as an app would, with React left out. `files` are those of `src` that left any code. */
export async function bundle(input = join(import.meta.dirname, 'main.jsx')) {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias: sourceAliases },
    // Vite would take these from NODE_ENV, which a test runner owns.
    define: { 'process.env.NODE_ENV': '"production"' },
    oxc: { jsx: { development: false } },
    build: { write: false, sourcemap: 'hidden', rolldownOptions: { input, external: /^react(-dom)?($|\/)/ } },
  })
  const [{ code, map, modules }] = output
  const files = Object.keys(modules)
    .filter((file) => modules[file].renderedLength > 0)
    .map((file) => relative(join(root, 'src'), file).replaceAll(sep, '/'))
  return { code, map, files: files.filter((file) => !file.startsWith('..')) }
}
