import { readFileSync, statSync } from 'node:fs'
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path'
import type { Leak } from '../../../leaks/judge/verdict.ts'
import type { SourceLocation } from '../../../leaks/holders/index.ts'

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** A URL's path may have a base in front of the file's, or be absolute, as after Vite's `/@fs/`. */
function findSource(file: string, root: string): string | undefined {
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

/** The version of a package that is installed for `folder`, or for one above it. */
function installedVersion(name: string, folder: string): string | undefined {
  try {
    const { version } = JSON.parse(readFileSync(resolve(folder, 'node_modules', name, 'package.json'), 'utf8')) as {
      version?: unknown
    }
    return typeof version === 'string' ? version : undefined
  } catch {
    return dirname(folder) === folder ? undefined : installedVersion(name, dirname(folder))
  }
}

/** The leak with its files named from the current folder, where they are found under `root`, so that editors and GitHub can open them. */
export function withLocalFiles(leak: Leak, root: string): Leak {
  const localized = <Placed extends { location?: SourceLocation }>(placed: Placed): Placed => {
    const file = placed.location && findSource(placed.location.file, root)
    return file ? { ...placed, location: { ...placed.location, file } } : placed
  }
  const { origin, helper, library } = leak
  const version = library && (library.version ?? installedVersion(library.name, resolve(root)))
  return localized({
    ...leak,
    path: leak.path.map(localized),
    ...(origin && { origin: { ...origin, file: findSource(origin.file, root) ?? origin.file } }),
    ...(helper && { helper: { ...helper, file: findSource(helper.file, root) ?? helper.file } }),
    ...(version && { library: { ...library, version } }),
  })
}
