import { decode, encode } from '../values/codec.ts'
import { reject } from '../commands/rejection.ts'
import { keysOf, validate, validationOf } from '../declarations/schema.ts'
import { didYouMean } from '../values/suggest.ts'
import type { Params } from '../tree/tree.ts'
import { isPlainObject } from '../values/values.ts'
import type { RouteEntry } from './route-table.ts'

export const NO_PARAMS: Params = Object.freeze({})

export function declaredKeys({ pattern }: RouteEntry): string[] {
  return pattern ? [...pattern.pathKeys, ...pattern.optionalKeys] : []
}

/**
 * Validates `given` and returns the node's params, or rejects. The result is always a copy, so that the caller cannot
 * change the tree through `given`.
 */
export function checkParams(entry: RouteEntry, given: Params = NO_PARAMS): Params {
  const { name, pattern, options } = entry
  const wrong = (fault: string) => reject('bad-params', `wrong params for "${name}" (${fault})`)
  const params = validate(options.params, given, `params for "${name}"`)
  if (!isPlainObject(params)) return wrong('its schema must give an object.')
  if (pattern)
    for (const key of pattern.pathKeys) if ((params[key] ?? given[key]) == null) wrong(`"${key}" is missing.`)
  if (!options.params) {
    for (const key in params) {
      if (params[key] === undefined) continue
      if (!pattern?.pathKeys.includes(key) && !pattern?.optionalKeys.includes(key)) {
        wrong(`it has no "${key}".${didYouMean(key, declaredKeys(entry), ' Declare it in `path` or `params`.')}`)
      }
      if (typeof params[key] !== 'string') wrong(`"${key}" must be a string, or the route needs a schema.`)
    }
  }
  return { ...params }
}

/** Returns the text of a param for a URL, before escaping. */
export function paramToText(value: unknown): string {
  if (typeof value === 'string' || typeof value === 'bigint') return String(value)
  return value instanceof Date ? String(value.toJSON()) : JSON.stringify(encode(value))
}

/** Returns the values, other than the string itself, that `paramToText` could have written as `text`. */
function readingsOf(text: string): unknown[] {
  const readings: unknown[] = []
  try {
    readings.push(decode(JSON.parse(text)))
  } catch {
    // The text is not JSON, so it is a plain string or one of the forms below.
  }
  if (/^-?\d+$/.test(text)) readings.push(BigInt(text))
  if (/^(\d{4}|[+-]\d{6})-\d\d-\d\d/.test(text)) readings.push(new Date(text))
  return readings
}

/**
 * Converts params from a URL to the types that the route expects, or returns undefined if the route refuses them. A
 * Standard Schema does not expose its types, so each string that the schema refuses is tried again as the other values
 * that the text could mean. A param outside the path that is never accepted is dropped, so that a mistyped `?page=`
 * does not lose the other params. The values of a key in `query` are also tried as a list, and the list is tried first
 * if the key has several values.
 */
export function typeParams(
  entry: RouteEntry,
  given: Params,
  pathKeys = entry.pattern?.pathKeys ?? [],
  query: readonly (readonly [key: string, text: string])[] = [],
): Params | undefined {
  const schema = entry.options.params
  if (pathKeys.some((key) => given[key] === undefined)) return undefined
  if (!schema) {
    const keys = declaredKeys(entry).filter((key) => given[key] !== undefined)
    return Object.fromEntries(keys.map((key) => [key, paramToText(given[key])]))
  }
  const params = new Map(Object.entries(given))
  const untried = new Map<string, unknown[]>()
  const lists = new Map<string, string[]>()
  for (const [key, text] of query) if (!pathKeys.includes(key) && !lists.get(key)?.push(text)) lists.set(key, [text])
  for (const [key, texts] of lists) {
    const asLists = [texts, texts.map((text) => readingsOf(text)[0] ?? text)]
    const asOne = [given[key], ...readingsOf(texts.at(-1)!)]
    // `typed()` accepts anything, so it would accept a list for a string param. For that schema, try one value first.
    const readings =
      texts[1] !== undefined && schema['~standard'].vendor !== 'navscope'
        ? [...asLists, ...asOne]
        : [...asOne, ...asLists]
    params.set(key, readings.shift())
    untried.set(key, readings)
  }
  for (;;) {
    const result = validationOf(schema, Object.fromEntries(params))
    if (!result.issues) {
      // Keys that the schema dropped, such as a campaign's tracking parameters, do not belong to the route.
      const kept = (key: string) => key in Object(result.value) || declaredKeys(entry).includes(key)
      return Object.fromEntries([...params].filter(([key]) => kept(key)))
    }
    let retry = false
    for (const key of new Set(result.issues.map((issue) => keysOf(issue)[0] ?? ''))) {
      const text = given[key]
      if (!untried.has(key)) untried.set(key, typeof text === 'string' ? readingsOf(text) : [])
      const readings = untried.get(key)!
      if (readings.length) params.set(key, readings.shift())
      else if (pathKeys.includes(key) || !params.delete(key)) continue
      retry = true
    }
    if (!retry) return undefined
  }
}

/**
 * Returns params for a route that a command did not name, such as the root of a new stack or the parent of a link's
 * screen. The route gets its container's params (`own`). From the destination's params (`goal`), it gets only those
 * that its `path` names or that it requires.
 */
export function inheritParams(entry: RouteEntry, own: Params, goal: Params = NO_PARAMS): Params | undefined {
  const all = { ...goal, ...own }
  const named = Object.fromEntries(declaredKeys(entry).flatMap((key) => (key in all ? [[key, all[key]]] : [])))
  return typeParams(entry, { ...named, ...own }) ?? typeParams(entry, named) ?? typeParams(entry, all)
}
