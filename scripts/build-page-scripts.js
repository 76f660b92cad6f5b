// Bundles what is put into a page: `node build-page-scripts.js <outDir> <name>…` writes `<outDir>/<name>.js` for each name.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { root } from './run.js'

const licenceOf = (file) => readFileSync(join(root, 'node_modules', file), 'utf8').trim()

const ATTACH_BANNER = `/*! Navscope, with Valibot:
${licenceOf('valibot/LICENSE.md')}

With @exodus/bytes:
${licenceOf('@exodus/bytes/LICENSE')}

With Ivya:
${licenceOf('ivya/LICENCE')}

Ivya holds parts of Playwright, copyright (c) Microsoft Corporation, under the Apache License 2.0:
http://www.apache.org/licenses/LICENSE-2.0
*/`

const ENTRIES = {
  attach: 'src/sources/detect/attach.iife.ts',
  resume: 'src/sources/detect/resume.iife.ts',
  join: 'src/sources/detect/join.iife.ts',
  guard: 'src/network/guard.iife.ts',
  growth: 'src/leaks/watch/growth.iife.ts',
  pending: 'src/leaks/watch/pending.iife.ts',
}

const [outDir, ...names] = process.argv.slice(2)
for (const name of names) {
  await build({
    root,
    configFile: false,
    publicDir: false,
    build: {
      outDir,
      emptyOutDir: false,
      lib: { entry: ENTRIES[name], formats: ['iife'], name: 'unused', fileName: () => `${name}.js` },
      rolldownOptions: { output: { postBanner: ENTRIES[name].includes('/detect/') ? ATTACH_BANNER : '' } },
    },
  })
}
