import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './run.js'

const valibotLicence = readFileSync(join(root, 'node_modules/valibot/LICENSE.md'), 'utf8').trim()

const ENTRIES = { attach: 'src/sources/detect/attach.iife.ts', growth: 'src/leaks/watch/growth.iife.ts' }

/** The mode names the script. */
export default ({ mode }) => ({
  root,
  publicDir: false,
  build: {
    emptyOutDir: false,
    lib: { entry: ENTRIES[mode], formats: ['iife'], name: 'unused', fileName: () => `${mode}.js` },
    rolldownOptions: {
      output: { postBanner: mode === 'attach' ? `/*! Navscope, with Valibot:\n${valibotLicence}\n*/` : '' },
    },
  },
})
