import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describeFileFault } from '../automation/file-fault.ts'

/**
 * The default export of a user's module. For error messages, `what` names the module and `shape` shows the expected
 * function.
 */
export async function importFunction(
  file: string,
  what: string,
  shape: string,
): Promise<(...args: unknown[]) => unknown> {
  const module: { default?: unknown } = await import(pathToFileURL(resolve(file)).href).catch((error: unknown) => {
    throw new Error(`Cannot load the ${what} ${file}: ${describeFileFault(error)}`, { cause: error })
  })
  if (typeof module.default === 'function') return module.default as (...args: unknown[]) => unknown
  throw new Error(`The ${what} ${file} must export a function as its default: ${shape}.`)
}
