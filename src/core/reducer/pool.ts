import { isPlainObject } from '../values/values.ts'

/** How many levels of a value `roughKey` reads. The limit also stops the recursion on a cyclic value. */
const KEY_DEPTH = 4

/** Returns a hash key. Values that are equal by `sameValue` get the same key, and other values seldom do. */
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

/** Items indexed by route and params, so that two lists can be matched without comparing every pair. */
export class Pool<Item> {
  readonly #alike = new Map<string, Item[]>()

  add(route: string, params: unknown, item: Item): void {
    const key = `${route}/${roughKey(params)}`
    if (!this.#alike.get(key)?.push(item)) this.#alike.set(key, [item])
  }

  /** Removes and returns the first item that was added with this route and these params, and that passes `test`. */
  take(route: string, params: unknown, test: (item: Item) => boolean): Item | undefined {
    const alike = this.#alike.get(`${route}/${roughKey(params)}`) ?? []
    const found = alike.findIndex(test)
    return found < 0 ? undefined : alike.splice(found, 1)[0]
  }
}
