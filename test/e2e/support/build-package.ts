import { copyFileSync, cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { buildExtension, buildLibrary } from '../../../scripts/build-steps.js'
import { root } from '../../../scripts/run.js'

/**
 * The package as it is published, in a folder from which its dependencies resolve. A file put inside `dir` imports
 * `navscope/…` as a user's would. `npm test` has built it already; a test file run by itself builds it afresh.
 */
export function buildPackage({ extension = false } = {}) {
  mkdirSync(join(root, '.cache'), { recursive: true })
  const dir = mkdtempSync(join(root, '.cache', 'package-'))
  const dist = join(dir, 'dist')
  copyFileSync(join(root, 'package.json'), join(dir, 'package.json'))
  if (process.env.NAVSCOPE_IS_BUILT) cpSync(join(root, 'dist'), dist, { recursive: true })
  else {
    buildLibrary(dist)
    if (extension) buildExtension(dist)
  }
  return {
    dir,
    cli: join(dist, 'cli/main.js'),
    extension: join(dist, 'extension'),
    remove: () => rmSync(dir, { recursive: true, force: true }),
  }
}
