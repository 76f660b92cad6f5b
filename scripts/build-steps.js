import { chmodSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { licencesFor } from './build-licences.js'
import { root, run, runTool } from './run.js'

/** Builds the library, the CLI and the extension into an emptied `dist`. */
export function buildDist() {
  buildLibrary(join(root, 'dist'))
  buildExtension(join(root, 'dist'))
}

/** Compiles the entries and the CLI, a module for each source file. Checking the types is `npm run typecheck`'s job. */
function buildLibrary(outDir) {
  rmSync(outDir, { recursive: true, force: true })
  if (!runTool('typescript/bin/tsc', ['--project', 'scripts/tsconfig.library.json', '--noCheck', '--outDir', outDir]))
    throw new Error('The library did not compile.')
  // One file, so that it works from a <link> with no bundler.
  const readStyles = (file) => readFileSync(join(root, 'src/react', file), 'utf8')
  const styles = readStyles('styles.css').replace(/@import '(.+)';/g, (_, file) => readStyles(file))
  writeFileSync(join(outDir, 'react/styles.css'), styles)
  // TypeScript refuses even a bare import of a file that has no declarations.
  writeFileSync(join(outDir, 'react/styles.d.ts'), 'export {}\n')
  chmodSync(join(outDir, 'cli/main.js'), 0o755)
  runBuildScript('build-page-scripts.js', outDir, 'attach', 'join', 'guard', 'growth', 'pending')
}

function runBuildScript(script, ...args) {
  if (
    !run(process.execPath, [join(root, 'scripts', script), ...args], { env: { NODE_ENV: 'production' }, isQuiet: true })
  )
    throw new Error(`scripts/${script} failed.`)
}

/** Bundles the extension into `outDir/extension`. Its panel also works as an ordinary page. */
export function buildExtension(outDir) {
  const extension = join(outDir, 'extension')
  const args = ['build', '--outDir', extension, '--sourcemap', 'hidden']
  if (!runTool('vite/bin/vite.js', args, { env: { NODE_ENV: 'production' }, isQuiet: true }))
    throw new Error('The extension did not build.')
  runBuildScript('build-page-scripts.js', extension, 'attach', 'resume')
  runBuildScript('build-viewer.js', extension)
  // Vite's own list of licences leaves out what only a worker bundles. The source maps name all of it.
  const maps = filesIn(extension).filter((file) => file.endsWith('.map'))
  writeFileSync(join(extension, 'LICENSES.txt'), licencesFor(maps))
  for (const map of maps) rmSync(map)
}

/** The full path of each file in a folder, at any depth, in a fixed order. */
export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((path) => join(folder, path))
  return paths.filter((path) => statSync(path).isFile()).sort()
}
