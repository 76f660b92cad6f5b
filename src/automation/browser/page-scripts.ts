import { readFileSync } from 'node:fs'
import { attachingTo, WHOLE_REQUEST, type WholeRequest } from '../../bridge/page-symbols.ts'
import { describeFileFault } from '../file-fault.ts'

const bundles = new Map<string, string>()

type ScriptName = 'attach' | 'join' | 'guard' | 'growth' | 'pending'

function builtFile(name: string): string {
  // The path goes through the package's root, so that it also works when this file runs from `src`.
  const file = new URL(`../../../dist/${name}`, import.meta.url)
  try {
    if (!bundles.has(name)) bundles.set(name, readFileSync(file, 'utf8'))
    return bundles.get(name)!
  } catch (error) {
    throw new Error(`Cannot read ${file.pathname}: ${describeFileFault(error)}. Install navscope again.`, {
      cause: error,
    })
  }
}

const bundle = (name: ScriptName) => builtFile(`${name}.js`)

/** The page into which `toHtml` puts a recording. */
export const viewerPage = () => builtFile('extension/viewer.html')

/** The code that starts an agent in a page of the same origin as `url`, or in any web page if `url` is undefined. */
export function attachScriptFor(url: string | undefined, request?: WholeRequest): string {
  const value = JSON.stringify(JSON.stringify(request))
  const asking =
    request && `Reflect.defineProperty(globalThis, Symbol.for('${WHOLE_REQUEST}'), { value: JSON.parse(${value}) });\n`
  const attaching = attachingTo(url && new URL(url).origin, (asking ?? '') + bundle('attach'))
  // A frame of another origin has no `frameElement`.
  return request ? `if (frameElement) {\n${bundle('join')}\n}\n${attaching}` : attaching
}

export const urlOfScript = (name: ScriptName) => `navscope://${name}.js`

/** The code of one of the bundles that scripts/build-page-scripts.js lists. */
export const pageScript = (name: ScriptName) => `${bundle(name)}\n//# sourceURL=${urlOfScript(name)}`
