import { statSync } from 'node:fs'
import { isAbsolute, relative, resolve, sep } from 'node:path'

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/**
 * Finds a source map's file under `root`, and returns its path relative to the current folder. The path in a URL may
 * have a base before the file's own path, or may be absolute, as after Vite's `/@fs/`.
 */
export function findSource(file: string, root: string): string | undefined {
  const parts = file.split('/').filter((part) => part !== '' && part !== '..')
  // A longer path is never cut down to the bare file name, which would too easily match another file.
  const tails = parts.slice(0, Math.max(parts.length - 1, 1)).map((_, index) => parts.slice(index).join('/'))
  return tails
    .flatMap((tail) => [resolve(root, tail), resolve('/', tail)])
    .filter(isFile)
    .map((path) => relative('.', path))
    .find((path) => !path.startsWith('..') && !isAbsolute(path))
    ?.replaceAll(sep, '/')
}
