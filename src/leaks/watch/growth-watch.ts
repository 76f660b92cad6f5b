import { PERIOD } from '../limits.ts'
import { unhookAll } from './after-call.ts'
import { Collections } from './collections.ts'
import { watchDocument } from './document-parts.ts'
import { Ledger, type OpenThing, type Tally } from './ledger.ts'
import { watchListeners } from './listeners.ts'
import { GROWTH_WATCH, OPENED_MARKER, REPEAT_MARK_BYTES } from './markers.ts'
import { mountedComponents } from './mounted-components.ts'
import { watchParsedAnswers } from './parsed-answers.ts'
import { componentsIn } from './react-components.ts'
import { watchResources } from './resources.ts'
import { loopsInDoubt, watchTimers } from './timers.ts'
import { WaitingTimers } from './waiting-timers.ts'

const firstObjectOf = ({ objects }: OpenThing) => objects?.[0]?.deref()

/**
 * A React root that is never unmounted never runs its components' cleanups. So what those components opened is blamed
 * on the code that created the root.
 */
function blameRoots(all: OpenThing[]): void {
  for (const root of all.filter(({ kind }) => kind === 'root')) {
    const container = firstObjectOf(root) as Node
    if (container.isConnected) continue
    const texts = [...componentsIn(container).keys()].map(String)
    for (const opened of all) {
      const callback = opened.repeat === root.repeat && firstObjectOf(opened)
      if (typeof callback === 'function' && texts.some((text) => text.includes(String(callback))))
        opened.stack = root.stack
    }
  }
}

/** The part of growth measurement that runs in the page. It wraps the browser's own functions until `stop`. */
export class GrowthWatch {
  readonly #ledger = new Ledger()
  readonly #collections = new Collections()
  readonly timers = new WaitingTimers()
  readonly mountedComponents = mountedComponents
  /** Only heap profiles and snapshots read these two fields. They are public so that a minifier does not drop them. */
  readonly repeatMarks: number[][] = []
  markers: Record<string, object> = {}

  start(): void {
    for (const watch of [watchListeners, watchTimers, watchResources, watchDocument, watchParsedAnswers])
      watch(this.#ledger)
    // This comes last, so that it does not see the timers that `watchTimers` sets for its own use.
    this.timers.watch(this.#ledger)
  }

  stop(): void {
    this.timers.restoreClock()
    unhookAll()
    Reflect.deleteProperty(globalThis, Symbol.for(GROWTH_WATCH))
  }

  /** `objects` is every object of the page. */
  measureCollections(objects: object[]): void {
    this.#collections.measure(objects)
  }

  hookCollections(): void {
    this.#collections.hookGrown(this.#ledger)
  }

  /**
   * Allocates an array that is large enough to be sampled. That sample marks the start of the repeat in a heap profile.
   */
  beginRepeat(): number {
    // oxlint-disable-next-line unicorn/no-new-array
    this.repeatMarks.push(new Array<number>(REPEAT_MARK_BYTES / 4))
    this.#ledger.route = undefined
    return ++this.#ledger.repeat
  }

  enter(route: string): void {
    this.#ledger.route = route
  }

  tally(): Tally[] {
    return this.#ledger.tally(this.#stillOpen())
  }

  /** Whether loops that may already have ended come from enough repeats to be mistaken for growth. */
  hasLoopsInDoubt(): boolean {
    return new Set(loopsInDoubt().map(({ repeat }) => repeat)).size >= PERIOD
  }

  /** For each tally id, returns the callback of one of the tally's timers or listeners. */
  callbacksOf(ids: readonly number[]): (object | undefined)[] {
    const all = new Map(this.#stillOpen().map((opened) => [this.#ledger.tallyIdOf(opened), firstObjectOf(opened)]))
    return ids.map((id) => all.get(id))
  }

  /** Marks the things that are still open, so that a heap snapshot shows which of them are on a retainer path. */
  mark(): void {
    // If the time ran out before `hookCollections`, the list of all the page's objects would show as their holder.
    this.#collections.forget()
    const marks = this.#stillOpen().flatMap((opened) =>
      (opened.objects ?? []).map((object) => ({ id: this.#ledger.tallyIdOf(opened), object, within: opened.within })),
    )
    this.markers = Object.fromEntries(marks.map(({ id, ...refs }, index) => [`${OPENED_MARKER}${id}:${index}`, refs]))
  }

  /** Closes the things that these repeats left open in these tallies. */
  release(ids: readonly number[], repeats: readonly number[]): void {
    for (const opened of this.#stillOpen()) {
      if (!ids.includes(this.#ledger.tallyIdOf(opened)) || !repeats.includes(opened.repeat)) continue
      this.#ledger.close(opened)
      opened.release?.()
    }
  }

  #stillOpen(): OpenThing[] {
    const all = this.#ledger.stillOpen()
    blameRoots(all)
    return all
  }
}
