import { copyFileSync, cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../../scripts/run.js'

/**
 * The package as it is published, in a folder from which its dependencies resolve. A file put inside `dir` imports
 * `navscope/…` as a user's would.
 */
export function copyPackage() {
  mkdirSync(join(root, '.cache'), { recursive: true })
  const dir = mkdtempSync(join(root, '.cache', 'package-'))
  const dist = join(dir, 'dist')
  copyFileSync(join(root, 'package.json'), join(dir, 'package.json'))
  cpSync(join(root, 'dist'), dist, { recursive: true })
  return {
    dir,
    cli: join(dist, 'cli/main.js'),
    extension: join(dist, 'extension'),
    remove: () => rmSync(dir, { recursive: true, force: true }),
  }
}
