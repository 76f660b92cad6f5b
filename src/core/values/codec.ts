import { reject } from '../commands/rejection.ts'
import { isPlainObject, MAX_VALUE_DEPTH } from './values.ts'

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json }

/** Returns the tag of an encoded value. An object is tagged if it has exactly one key, and that key starts with `$`. */
function tagOf(object: object): string | undefined {
  const keys = Object.keys(object)
  return keys.length === 1 && keys[0]![0] === '$' ? keys[0] : undefined
}

/** Decides how much of each list, object and string `encode` copies. */
export interface Extent {
  list(items: Iterable<unknown>, copy: (item: unknown) => Json): Json[]
  fields(object: object, copy: (key: string) => Json): [string, Json][]
  text(text: string): Json
}

const WHOLE: Extent = {
  list: Array.from,
  fields: (object, copy) => Object.keys(object).map((key) => [key, copy(key)]),
  text: String,
}

/**
 * Returns a JSON copy of `value`. Types that JSON lacks are tagged, as in `{ "$date": "2030-01-01T00:00:00.000Z" }`. A
 * value that cannot be copied becomes `{ "$opaque": "what it was" }`. Never throws.
 */
export function encode(value: unknown, extent = WHOLE): Json {
  const ancestors: unknown[] = []

  const list = (items: Iterable<unknown>) => extent.list(items, (item) => copy(() => item))

  const copyObject = (object: object): Json => {
    if (object instanceof Date) return { $date: object.toJSON() }
    if (Array.isArray(object)) return list(object)
    if (object instanceof Map) return { $map: list(object) }
    if (object instanceof Set) return { $set: list(object) }
    if (!isPlainObject(object)) return { $opaque: String(object.constructor?.name) }
    const fields = Object.fromEntries(extent.fields(object, (key) => copy(() => object[key])))
    return tagOf(fields) ? { $object: fields } : fields
  }

  const copy = (read: () => unknown): Json => {
    const depth = ancestors.length
    try {
      const item = read()
      if (item === undefined) return { $undefined: true }
      if (item === null || typeof item === 'boolean') return item
      if (typeof item === 'bigint') return { $bigint: `${item}` }
      if (typeof item === 'number') {
        return Object.is(item, -0) ? { $number: '-0' } : Number.isFinite(item) ? item : { $number: `${item}` }
      }
      if (typeof item === 'string') return extent.text(item)
      if (typeof item !== 'object') return { $opaque: typeof item }
      if (ancestors.includes(item)) return { $opaque: 'a cycle' }
      if (depth > MAX_VALUE_DEPTH) return { $opaque: 'deeper levels, cut' }
      ancestors.push(item)
      return copyObject(item)
    } catch {
      return { $opaque: 'a getter that throws' }
    } finally {
      ancestors.length = depth
    }
  }

  return copy(() => value)
}

/** Reverses `encode`. Rejects `$opaque` values and malformed input. */
export function decode(json: unknown, depth = 0): unknown {
  // Each level of nested `Map` takes three levels of JSON.
  if (depth > MAX_VALUE_DEPTH * 3) reject('bad-params', `a value is nested more than ${MAX_VALUE_DEPTH} deep.`)
  if (Array.isArray(json)) return json.map((item) => decode(item, depth + 1))
  if (!isPlainObject(json)) return json
  const fields = (object: object) =>
    Object.fromEntries(Object.entries(object).map(([key, item]) => [key, decode(item, depth + 1)]))
  const tag = tagOf(json)
  if (!tag) return fields(json)
  const body = json[tag]
  if (tag === '$undefined') return undefined
  if (tag === '$object' && isPlainObject(body)) return fields(body)
  if (tag === '$date' && body === null) return new Date(NaN)
  if (typeof body === 'string') {
    if (tag === '$opaque') reject('bad-params', `a value was not kept (${body}). Use plain data.`)
    if (tag === '$number') return Number(body)
    if (tag === '$date' && !Number.isNaN(Date.parse(body))) return new Date(body)
    if (tag === '$bigint' && /^-?\d+$/.test(body)) return BigInt(body)
  }
  if (Array.isArray(body)) {
    const items = decode(body, depth + 1) as unknown[]
    if (tag === '$set') return new Set(items)
    if (tag === '$map' && items.every(Array.isArray)) return new Map(items as [unknown, unknown][])
  }
  return reject('bad-params', `"${tag}" is not an encoded value.`)
}
