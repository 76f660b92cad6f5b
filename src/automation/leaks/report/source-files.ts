import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import type { Leak } from '../../../leaks/judge/verdict.ts'
import type { SourceLocation } from '../../../leaks/holders/index.ts'
import { findSource } from '../../source-files.ts'

/** The version of a package that is installed in `folder` or in a parent folder. */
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

/**
 * Makes the leak's file paths relative to the current folder if the files exist under `root`, so that editors and
 * GitHub can open them.
 */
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
