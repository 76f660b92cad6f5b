/** A depth that no real params reach. The limit also stops the recursion on a cyclic value. */
export const MAX_VALUE_DEPTH = 64

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null
}

function isCollection(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Map || value instanceof Set
}

/** Equality by content for plain data, and by identity for the rest. A key that holds `undefined` counts as absent. */
export function sameValue(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true
  if (depth > MAX_VALUE_DEPTH) return false
  if (isPlainObject(a) && isPlainObject(b)) {
    for (const key in a) if (!sameValue(a[key], b[key], depth + 1)) return false
    for (const key in b) if (b[key] !== undefined && !(key in a)) return false
    return true
  }
  if (a instanceof Date && b instanceof Date) return Object.is(+a, +b)
  if (!isCollection(a) || !isCollection(b) || a.constructor !== b.constructor) return false
  const [left, right] = [[...a], [...b]]
  return left.length === right.length && left.every((item, index) => sameValue(item, right[index], depth + 1))
}

function isData(value: unknown, depth: number): boolean {
  if (typeof value !== 'object') return typeof value !== 'function' && typeof value !== 'symbol'
  if (value === null || value instanceof Date) return true
  if (depth > MAX_VALUE_DEPTH) return false
  if (!isPlainObject(value)) return isCollection(value) && [...value].every((part) => isData(part, depth + 1))
  for (const key in value) if (!isData(value[key], depth + 1)) return false
  return true
}

/** Whether `value` can be written to a file and read back: no function, class instance, cycle or throwing getter. */
export function isReplayable(value: unknown): boolean {
  try {
    return isData(value, 0)
  } catch {
    return false
  }
}

/** Returns undefined if `text` is not valid JSON. */
export function parseJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text!)
  } catch {
    return undefined
  }
}
