import type { SourceEvent } from '../../agent/source.ts'
import { now } from '../../bridge/clock.ts'
import { fibersInSight, flushReact, reactRootsIn, showsError, showsFallback, type Fiber } from '../shared/fibers.ts'
import type { Obstacle, Unmounts, Views } from '../shared/views.ts'
import { PageUnmounts } from './page-unmounts.ts'

/** A page has settled once it has not changed for this long. */
const QUIET = 40
/**
 * How many milliseconds to wait for a page that has not changed, as it may be fetching its next screen, and for a page
 * that never stops changing, as when it shows a clock.
 */
const [UNCHANGED, RESTLESS] = [400, 1_000]

const reactFibers = (isWanted: (fiber: Fiber) => boolean) =>
  [...reactRootsIn(document)].flatMap(({ current }) => fibersInSight(current, isWanted))

/**
 * Treats the whole page as one view, for a router whose screens cannot be distinguished from the content around them.
 */
export class PageViews implements Views {
  /** How often the page has changed. */
  changes = 0
  #changedAt = -Infinity
  #observer: MutationObserver | undefined
  readonly #componentOf: (key: string) => object | undefined

  constructor(componentOf: (key: string) => object | undefined = () => undefined) {
    this.#componentOf = componentOf
  }

  /** Whether the page has finished rendering the current address. `since` is the time at which the address changed. */
  hasSettled(since: number): boolean {
    const waited = now() - since
    // Some routers render just before they change the address.
    const hasChanged = this.#changedAt > since - QUIET
    return hasChanged ? waited > RESTLESS || now() - Math.max(this.#changedAt, since) > QUIET : waited > UNCHANGED
  }

  /** Runs `work`, and does not count the hidden links that it adds or removes as changes made by the app. */
  withoutNoticing<Result>(work: () => Result): Result {
    const result = work()
    const isOwn = ({ addedNodes, removedNodes }: MutationRecord) =>
      [...addedNodes, ...removedNodes].some((node) => node instanceof HTMLAnchorElement && node.hidden)
    this.#take?.(this.#observer?.takeRecords().filter((record) => !isOwn(record)) ?? [])
    return result
  }

  #take: ((records: MutationRecord[]) => void) | undefined

  watchUnmounts(emit: (event: SourceEvent) => void): Unmounts {
    const unmounts = new PageUnmounts(emit, () => this.#observer?.disconnect())
    this.#take = (records) => {
      if (records.length === 0) return
      this.changes++
      this.#changedAt = now()
      unmounts.follow(records)
    }
    this.#observer = new MutationObserver(this.#take)
    this.#observer.observe(document.documentElement, { childList: true, characterData: true, subtree: true })
    return unmounts
  }

  isRendered(): boolean {
    return true
  }

  isSuspended(): boolean {
    return reactFibers(showsFallback).length > 0
  }

  obstacleAt(): Obstacle | undefined {
    return reactFibers(showsError).length > 0 ? 'error' : this.isSuspended() ? 'fallback' : undefined
  }

  elementsOf(): Element[] {
    return [document.querySelector('main') ?? document.body]
  }

  componentOf(key: string): object | undefined {
    return this.#componentOf(key)
  }

  flush(): void {
    for (const root of reactRootsIn(document)) flushReact(root)
  }
}
