import type { HeardTrail } from '../bridge/trail.ts'

/** The queue of trails that wait to be traced. An item may carry more data, such as its step. */
export class HeardTrails<Item extends { heard: HeardTrail }> {
  #items: Item[] = []
  #loadedAt: number | undefined

  /**
   * An agent that replaces another agent reports the same page load again in more detail, so its report may replace the
   * earlier one.
   */
  add(item: Item): void {
    const { isLoad, trail } = item.heard
    if (isLoad && trail.startedAt === this.#loadedAt) {
      const earlier = this.#items.findLastIndex(({ heard }) => heard.isLoad)
      if (earlier < 0 || this.#items.at(-1)!.heard.trail.presses !== trail.presses) return
      this.#items = this.#items.slice(0, earlier)
    }
    if (isLoad) this.#loadedAt = trail.startedAt
    this.#items.push(item)
  }

  takeAll(): Item[] {
    return this.#items.splice(0)
  }
}
