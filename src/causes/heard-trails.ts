import type { HeardTrail } from '../bridge/trail.ts'

/** The trails that wait to be traced, in their order. Each item may say more, such as its step. */
export class HeardTrails<Item extends { heard: HeardTrail }> {
  #items: Item[] = []
  #loadedAt: number | undefined

  /** An agent that takes the place of another tells of the same load again, and knows more of it. */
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
