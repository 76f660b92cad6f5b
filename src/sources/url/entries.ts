/** One entry of a history. `key` is the router's own name for it. */
export interface Place {
  url: string
  key: string
}

/** As many as a browser keeps, so that a replay never waits for a move to an entry that is gone. */
const MAX_ENTRIES = 50

/** The entries of a history as far as they have been seen, since no router lets them be read. */
export class Entries {
  /** In the router's own count, which need not start where we came in. */
  index: number
  /** How many entries have been added. */
  pushes = 0
  readonly #places = new Map<number, Place>()

  constructor(index: number, place: Place) {
    this.index = index
    this.#places.set(index, place)
  }

  /** The entry that is `delta` away from the current one. */
  at(delta: number): Place | undefined {
    return this.#places.get(this.index + delta)
  }

  indexOf({ url, key }: Place): number | undefined {
    return [...this.#places].find(([, place]) => place.key === key && place.url === url)?.[0]
  }

  push(place: Place): void {
    this.pushes++
    for (const index of this.#places.keys()) if (index > this.index) this.#places.delete(index)
    this.put(this.index + 1, place)
  }

  /** Makes `place` the current entry, in the stead of what was at `index`. */
  put(index: number, place: Place): void {
    this.index = index
    this.#places.set(index, place)
    for (const other of this.#places.keys()) if (Math.abs(other - index) >= MAX_ENTRIES) this.#places.delete(other)
  }

  /** An entry that has not been seen, as from before a reload, has an empty URL. */
  list(): { urls: string[]; index: number } {
    const first = Math.min(...this.#places.keys())
    const length = Math.max(...this.#places.keys()) - first + 1
    const urls = Array.from({ length }, (_, at) => this.#places.get(first + at)?.url ?? '')
    return { urls, index: this.index - first }
  }
}

/** A base path with a slash in front and none behind, so that `/` is the empty string. */
export const prefixOf = (base = '/') => base.replace(/^\/*/, '/').replace(/\/$/, '')

/** A URL as the app has it, without the path that the app is served under. */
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
