/** One history entry. `key` is the router's identifier for the entry. */
export interface RouterEntry {
  url: string
  key: string
}

/** The number of entries that a browser keeps. With the same limit, a replay never waits for an entry that is gone. */
const MAX_ENTRIES = 50

/** The history entries that have been observed so far. No router offers a way to read its entries. */
export class Entries {
  /** The current entry's index in the router's numbering, which may have begun before Navscope started. */
  index: number
  /** How many entries have been added. */
  pushes = 0
  readonly #places = new Map<number, RouterEntry>()

  constructor(index: number, place: RouterEntry) {
    this.index = index
    this.#places.set(index, place)
  }

  /** The entry that is `delta` away from the current one. */
  at(delta: number): RouterEntry | undefined {
    return this.#places.get(this.index + delta)
  }

  indexOf({ url, key }: RouterEntry): number | undefined {
    return [...this.#places].find(([, place]) => place.key === key && place.url === url)?.[0]
  }

  push(place: RouterEntry): void {
    this.pushes++
    for (const index of this.#places.keys()) if (index > this.index) this.#places.delete(index)
    this.put(this.index + 1, place)
  }

  /** Stores `place` at `index`, replacing any entry there, and makes it the current entry. */
  put(index: number, place: RouterEntry): void {
    this.index = index
    this.#places.set(index, place)
    for (const other of this.#places.keys()) if (Math.abs(other - index) >= MAX_ENTRIES) this.#places.delete(other)
  }

  /** Lists the entries' URLs. An entry that was never observed, such as one from before a reload, has an empty URL. */
  list(): { urls: string[]; index: number } {
    const first = Math.min(...this.#places.keys())
    const length = Math.max(...this.#places.keys()) - first + 1
    const urls = Array.from({ length }, (_, at) => this.#places.get(first + at)?.url ?? '')
    return { urls, index: this.index - first }
  }
}

/** Normalises a base path to have a leading slash and no trailing slash, so that `/` becomes the empty string. */
export const prefixOf = (base = '/') => base.replace(/^\/*/, '/').replace(/\/$/, '')

/** Removes the base path, under which the app is served, from a URL. */
export function withoutBase(url: string, base: string | undefined): string {
  const prefix = prefixOf(base)
  const rest = url.slice(prefix.length)
  if (!url.toLowerCase().startsWith(prefix.toLowerCase()) || /^[^/?#]/.test(rest)) return url
  return rest[0] === '/' ? rest : `/${rest}`
}

export function withBase(url: string, base: string | undefined): string {
  const prefix = prefixOf(base)
  return prefix + (prefix ? url.replace(/^\/(?=[?#]|$)/, '') : url)
}
