import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './run.js'

const valibotLicence = readFileSync(join(root, 'node_modules/valibot/LICENSE.md'), 'utf8').trim()

export default {
  root,
  publicDir: false,
  build: {
    emptyOutDir: false,
    lib: { entry: 'src/sources/detect/attach.iife.ts', formats: ['iife'], name: 'unused', fileName: () => 'attach.js' },
    rolldownOptions: { output: { postBanner: `/*! Navscope, with Valibot:\n${valibotLicence}\n*/` } },
  },
}
