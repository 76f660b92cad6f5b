import { readFileSync } from 'node:fs'
import { parseSync } from 'vite'

export function parseFile(file) {
  const { program, errors } = parseSync(file, readFileSync(file, 'utf8'))
  if (errors.length > 0) throw new Error(`${file}: ${errors[0].message}`)
  return program
}

export function childrenOf(node) {
  return Object.values(node)
    .flat()
    .filter((value) => typeof value?.type === 'string')
}

const descendantsOf = (node) => [node, ...childrenOf(node).flatMap(descendantsOf)]

/** All that a file imports or re-exports, `import()` included. `isType` is set if the compiler erases it. */
export function importsOf(file) {
  return descendantsOf(parseFile(file))
    .filter((node) => typeof node.source?.value === 'string')
    .map(({ type, source, importKind, exportKind }) => ({
      specifier: source.value,
      isType: type === 'TSImportType' || (importKind ?? exportKind) === 'type',
    }))
}

/** `react` for `react/jsx-runtime`, and `node` for any of Node's own. */
export const packageOf = (specifier) => /^(@[^/]+\/)?[^/:]+/.exec(specifier)[0]
