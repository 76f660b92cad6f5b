import { isPlainObject } from '../values/values.ts'

/** It also ends the walk of a cycle. */
const KEY_DEPTH = 4

/** Equal for values that `sameValue` calls equal, and seldom for others. */
function roughKey(value: unknown, depth = 0): string {
  if (isPlainObject(value) || Array.isArray(value)) {
    const parts = depth < KEY_DEPTH ? Object.values(value).filter((part) => part !== undefined) : []
    return parts
      .map((part) => roughKey(part, depth + 1))
      .sort()
      .join()
  }
  return value instanceof Date ? `${+value}` : typeof value === 'object' ? '' : String(value as string)
}

/** Items filed by route and params, so that matching two lists does not compare each with each. */
export class Pool<Item> {
  readonly #alike = new Map<string, Item[]>()

  add(route: string, params: unknown, item: Item): void {
    const key = `${route}/${roughKey(params)}`
    if (!this.#alike.get(key)?.push(item)) this.#alike.set(key, [item])
  }

  /** Takes out the first that is filed like this and passes `test`. */
  take(route: string, params: unknown, test: (item: Item) => boolean): Item | undefined {
    const alike = this.#alike.get(`${route}/${roughKey(params)}`) ?? []
    const found = alike.findIndex(test)
    return found < 0 ? undefined : alike.splice(found, 1)[0]
  }
}
