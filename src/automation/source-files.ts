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
 * A source map's file, named from the current folder, if it is found under `root`. A URL's path may have a base in front
 * of the file's, or be absolute, as after Vite's `/@fs/`.
 */
export function findSource(file: string, root: string): string | undefined {
  const parts = file.split('/').filter((part) => part !== '' && part !== '..')
  // A bare name that is left of a longer path is too likely another file's.
  const tails = parts.slice(0, Math.max(parts.length - 1, 1)).map((_, index) => parts.slice(index).join('/'))
  return tails
    .flatMap((tail) => [resolve(root, tail), resolve('/', tail)])
    .filter(isFile)
    .map((path) => relative('.', path))
    .find((path) => !path.startsWith('..') && !isAbsolute(path))
    ?.replaceAll(sep, '/')
}
