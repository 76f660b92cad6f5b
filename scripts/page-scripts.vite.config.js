import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './run.js'

const licenceOf = (file) => readFileSync(join(root, 'node_modules', file), 'utf8').trim()

const ATTACH_BANNER = `/*! Navscope, with Valibot:
${licenceOf('valibot/LICENSE.md')}

With Ivya:
${licenceOf('ivya/LICENCE')}

Ivya holds parts of Playwright, copyright (c) Microsoft Corporation, under the Apache License 2.0:
http://www.apache.org/licenses/LICENSE-2.0
*/`

const ENTRIES = { attach: 'src/sources/detect/attach.iife.ts', growth: 'src/leaks/watch/growth.iife.ts' }

/** The mode names the script. */
export default ({ mode }) => ({
  root,
  publicDir: false,
  build: {
    emptyOutDir: false,
    lib: { entry: ENTRIES[mode], formats: ['iife'], name: 'unused', fileName: () => `${mode}.js` },
    rolldownOptions: {
      output: { postBanner: mode === 'attach' ? ATTACH_BANNER : '' },
    },
  },
})
