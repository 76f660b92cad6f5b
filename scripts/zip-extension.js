// Makes the file to upload to the Chrome Web Store, from a build of its own: `npm run zip [-- <file>]`.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative, resolve, sep } from 'node:path'
import { zipSync } from 'fflate'
import { buildExtension, filesIn } from './build-steps.js'
import { main, root } from './run.js'

/** A fixed date, so that the same source gives the same bytes. */
const MODIFIED = new Date(2000, 0, 1)

await main(() => {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  const zip = resolve(process.argv[2] ?? `navscope-extension-${version}.zip`)
  const outDir = mkdtempSync(join(tmpdir(), 'navscope-zip-'))
  try {
    buildExtension(outDir)
    const extension = join(outDir, 'extension')
    const files = filesIn(extension).map((file) => [relative(extension, file).replaceAll(sep, '/'), readFileSync(file)])
    writeFileSync(zip, zipSync(Object.fromEntries(files), { level: 9, mtime: MODIFIED }))
    console.log(zip)
  } finally {
    rmSync(outDir, { recursive: true })
  }
})
