import { MAX_PARTS } from '../limits.ts'
import { componentsAround, findRendered, isMounted } from './react-components.ts'
import type { WatchedLabel } from './watcher.ts'

/** An element that React has put on the page, with the components that came with it. */
interface Part {
  element: WeakRef<Element>
  components: { fiber: WeakRef<object>; name: string }[]
}

/**
 * Follows what React mounts and unmounts between two navigations, such as a dialog or a menu, in any root. React has
 * forgotten an element's components by the time that it is seen to go, so they are noted as it comes.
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

  /** Call it as a navigation begins. What is still on the page is the router's to tell of. */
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
      // One that has a parent went with that, or is being kept for later.
      if (element && !element.parentNode) this.#onUnmount(element, { kind: 'element' })
      for (const { fiber, name } of part.components) {
        const alive = fiber.deref()
        if (alive && !isMounted(alive)) this.#onUnmount(alive, { kind: 'component', name })
      }
    }
  }
}
