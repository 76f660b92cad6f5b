import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const root = new URL('..', import.meta.url)
const { name, exports } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'))

/** Vite aliases from each public entry to its source, so that examples and tests import as users do, with no build. */
export const sourceAliases = Object.entries(exports).map(([entry, built]) => ({
  find: new RegExp(`^${name}${entry.slice(1)}$`),
  replacement: fileURLToPath(
    new URL((built.default ?? built).replace('./dist/', 'src/').replace(/\.js$/, '.ts'), root),
  ),
}))
