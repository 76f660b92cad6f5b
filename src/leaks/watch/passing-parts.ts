import { MAX_PARTS } from '../limits.ts'
import { componentsAround, findRendered, isMounted } from './react-components.ts'
import type { WatchedLabel } from './watcher.ts'

/** An element that React has added to the page, with the components that were mounted with it. */
interface Part {
  element: WeakRef<Element>
  components: { fiber: WeakRef<object>; name: string }[]
}

/**
 * Tracks what React mounts and unmounts between two navigations, such as a dialog or a menu, in any root. An element's
 * components are recorded when it is added, because React has dropped them by the time that its removal is observed.
 */
export class PassingParts {
  readonly #parts = new Set<Part>()
  readonly #observer: MutationObserver | undefined
  readonly #onUnmount: (object: object, label: WatchedLabel) => void

  constructor(onUnmount: (object: object, label: WatchedLabel) => void) {
    this.#onUnmount = onUnmount
    if (typeof document === 'undefined' || typeof MutationObserver === 'undefined') return
    this.#observer = new MutationObserver((records) => this.#follow(records))
    this.#observer.observe(document, { childList: true, subtree: true })
  }

  /** Call this as a navigation begins. Parts that are still on the page are left for the router to report. */
  forget(): void {
    this.#observer?.takeRecords()
    this.#sweep()
    this.#parts.clear()
  }

  stop(): void {
    this.#observer?.disconnect()
  }

  #follow(records: readonly MutationRecord[]): void {
    if (records.some(({ removedNodes }) => removedNodes.length > 0)) this.#sweep()
    for (const node of records.flatMap(({ addedNodes }) => [...addedNodes])) {
      const isWanted = node instanceof Element && this.#parts.size < MAX_PARTS && !document.head.contains(node)
      const around = isWanted && node.isConnected && componentsAround(node)
      if (!around) continue
      const components = [...around, ...findRendered(node).components]
      this.#parts.add({
        element: new WeakRef(node),
        components: components.map(({ fiber, name }) => ({ fiber: new WeakRef(fiber), name })),
      })
    }
  }

  #sweep(): void {
    for (const part of this.#parts) {
      const element = part.element.deref()
      if (element?.isConnected) continue
      this.#parts.delete(part)
      // An element that still has a parent was removed with that parent, or is being kept for later use.
      if (element && !element.parentNode) this.#onUnmount(element, { kind: 'element' })
      for (const { fiber, name } of part.components) {
        const alive = fiber.deref()
        if (alive && !isMounted(alive)) this.#onUnmount(alive, { kind: 'component', name })
      }
    }
  }
}
