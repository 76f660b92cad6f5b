// Bundles the page into which `export --as html` puts a recording: `node build-viewer.js <outDir>` writes `<outDir>/viewer.html`.
import { createHash } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import react from '@vitejs/plugin-react'
import { build } from 'vite'
import { root } from './run.js'

const licenceOf = (file) => readFileSync(join(root, file), 'utf8').trim()

const [{ output }] = await build({
  root,
  configFile: false,
  publicDir: false,
  plugins: [react()],
  define: { 'process.env.NODE_ENV': '"production"' },
  build: {
    write: false,
    lib: { entry: 'src/devtools/viewer/exported-page.tsx', formats: ['iife'], name: 'unused', cssFileName: 'viewer' },
  },
})

const licences = {
  Navscope: 'LICENSE',
  React: 'node_modules/react/LICENSE',
  Valibot: 'node_modules/valibot/LICENSE.md',
}
const banner = Object.entries(licences).map(([name, file]) => `${name}:\n${licenceOf(file)}`)
// Either of these would change where the browser takes the script to end.
const code = output.find(({ type }) => type === 'chunk').code.replace(/<(?=\/?script|!--)/gi, '\\x3c')
const script = `/*! The viewer of this page is made of:\n\n${banner.join('\n\n')}\n*/\n${code}`
const hash = createHash('sha256').update(script).digest('base64')
const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'`

writeFileSync(
  join(process.argv[2], 'viewer.html'),
  `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="icon" href="data:,">
<style>${output.find(({ fileName }) => fileName.endsWith('.css')).source}</style>
<noscript><style>html, body, main { height: auto; overflow: visible } main { padding: 0 16px }</style></noscript>
<!--content-->
<script>${script}</script>
</html>
`,
)
