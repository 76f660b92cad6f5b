import { chmodSync, copyFileSync, existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { root, runTool } from './run.js'

/** Compiles the entries and the CLI, a module for each source file. Checking the types is `npm run typecheck`'s job. */
export function buildLibrary(outDir) {
  rmSync(outDir, { recursive: true, force: true })
  if (!runTool('typescript/bin/tsc', ['--project', 'scripts/tsconfig.library.json', '--noCheck', '--outDir', outDir]))
    throw new Error('The library did not compile.')
  copyFileSync(join(root, 'src/react/styles.css'), join(outDir, 'react/styles.css'))
  if (existsSync(join(outDir, 'cli/main.js'))) chmodSync(join(outDir, 'cli/main.js'), 0o755)
}

/** Bundles the extension into `outDir/extension`. Its panel also works as an ordinary page. */
export function buildExtension(outDir) {
  const args = ['build', '--logLevel', 'warn', '--outDir', join(outDir, 'extension')]
  if (!runTool('vite/bin/vite.js', args, { NODE_ENV: 'production' })) throw new Error('The extension did not build.')
}
