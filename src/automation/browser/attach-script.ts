import { readFileSync } from 'node:fs'
import { attachingTo } from '../../bridge/page-symbols.ts'
import { describeFileFault } from '../file-fault.ts'

/** By way of the package's root, so that it is found from the source too. */
const BUNDLE = new URL('../../../dist/attach.js', import.meta.url)

let bundle: string | undefined

/** The code that starts an agent in a page of the same origin as `url`, or with no URL in any page of the web. */
export function attachScriptFor(url: string | undefined): string {
  try {
    bundle ??= readFileSync(BUNDLE, 'utf8')
  } catch (error) {
    throw new Error(`Cannot read ${BUNDLE.pathname}: ${describeFileFault(error)}. Install navscope again.`, {
      cause: error,
    })
  }
  return attachingTo(url && new URL(url).origin, bundle)
}
