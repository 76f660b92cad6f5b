import { unhookAll } from './after-call.ts'
import { Collections } from './collections.ts'
import { Ledger, tally, type Opened, type Tally } from './ledger.ts'
import { watchListeners } from './listeners.ts'
import { LongTimeouts } from './long-timeouts.ts'
import { GROWTH_WATCH, VISIT_MARK_BYTES } from './markers.ts'
import { componentsIn, isReactContainer } from './react-components.ts'
import { watchResources } from './resources.ts'
import { watchTimers } from './timers.ts'

/** A root that is never unmounted never runs its components' cleanups, so what they opened is the fault of its maker. */
function blameRoots(all: Opened[]): void {
  for (const root of all.filter(({ kind }) => kind === 'root')) {
    const container = root.callback!.deref() as Node
    if (container.isConnected) continue
    const texts = [...componentsIn(container).keys()].map(String)
    for (const opened of all) {
      const callback = opened.visit === root.visit && opened.callback?.deref()
      if (typeof callback === 'function' && texts.some((text) => text.includes(String(callback))))
        opened.stack = root.stack
    }
  }
}

/** The page's side of measuring growth. It wraps the browser's own functions until `stop`. */
export class GrowthWatch {
  readonly #ledger = new Ledger()
  readonly #collections = new Collections()
  readonly timeouts = new LongTimeouts()
  /** Public, or a minifier would drop it as unread. */
  readonly marks: number[][] = []

  /** Takes every object of the page. Our own collections are still empty then, and so are left out. */
  start(objects: object[]): void {
    this.#collections.measure(objects)
    this.timeouts.watch(this.#ledger)
    for (const watch of [watchListeners, watchTimers, watchResources]) watch(this.#ledger)
  }

  /** Begins the next visit. Its allocation is large enough to be sampled, and so divides a heap profile into visits. */
  markVisit(): number {
    // oxlint-disable-next-line unicorn/no-new-array
    this.marks.push(new Array<number>(VISIT_MARK_BYTES / 4))
    return ++this.#ledger.visit
  }

  stop(): void {
    unhookAll()
    Reflect.deleteProperty(globalThis, Symbol.for(GROWTH_WATCH))
  }

  hookCollections(): void {
    this.#collections.hookGrown(this.#ledger)
  }

  tally(): Tally[] {
    const all = this.#ledger.stillOpen()
    blameRoots(all)
    return tally(all)
  }

  /** The mounted React components, and for each the indexes of those around it, from the nearest out. */
  components(): { components: object[]; around: number[][] } {
    const containers = [document, ...document.querySelectorAll('*')].filter(isReactContainer)
    const all = new Map(containers.flatMap((container) => [...componentsIn(container)]))
    const indexes = new Map([...all.keys()].map((component, index) => [component, index]))
    return {
      components: [...all.keys()],
      around: [...all.values()].map((line) => line.map((one) => indexes.get(one)!)),
    }
  }
}
