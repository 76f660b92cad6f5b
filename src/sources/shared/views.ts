import {
  elementOf,
  emptyUpdateQueue,
  findFiber,
  forgetDeletions,
  forgetRemovedFocus,
  isHidden,
  reactRootsIn,
  showsFallback,
  walk,
  type Fiber,
  type ReactRoot,
} from './fibers.ts'

/** How one router's components are told from the app's. */
export interface ViewRules {
  /** Whether this is the fiber under which the router renders everything. */
  isTop(fiber: Fiber): boolean
  /** For the fiber that the router puts around a route's content, the key of that route's node. */
  keyOf(fiber: Fiber): string | undefined
}

/** Finds what a router has rendered. With no page, or before the first render, it finds nothing. */
export class Views {
  readonly rules: ViewRules
  #root: ReactRoot | undefined

  constructor(rules: ViewRules) {
    this.rules = rules
  }

  /** Never keep it: a fiber stands for every other render only. */
  top(): Fiber | undefined {
    const topIn = (root: ReactRoot) => findFiber(root.current, (fiber) => this.rules.isTop(fiber))
    const known = this.#root && topIn(this.#root)
    if (known || typeof document === 'undefined') return known
    this.#root = [...reactRootsIn(document)].find(topIn)
    return this.#root && topIn(this.#root)
  }

  /** The fibers in sight that are wanted, outermost first. */
  all(isWanted: (fiber: Fiber) => boolean): Fiber[] {
    const found: Fiber[] = []
    const top = this.top()
    if (!top) return found
    walk(top, true, (fiber) => {
      if (isWanted(fiber)) found.push(fiber)
      return isHidden(fiber) ? undefined : true
    })
    return found
  }

  /** The fibers around the content of the nodes with these keys. */
  around(keys: readonly (string | undefined)[]): Fiber[] {
    return this.all((fiber) => keys.includes(this.rules.keyOf(fiber) ?? ''))
  }

  /** Whether any of these nodes shows a `<Suspense>` fallback, as while its code is being fetched. */
  isSuspended(keys: readonly string[]): boolean {
    return keys.length > 0 && this.around(keys).some((fiber) => findFiber(fiber, showsFallback))
  }

  /** The outermost elements of a node, or with no key those of the whole router. */
  elementsOf(key: string | undefined): Element[] {
    const elements: Element[] = []
    for (const top of key === undefined ? [this.top()] : this.around([key])) {
      if (!top) continue
      walk(top, true, (fiber) => {
        const element = elementOf(fiber)
        // One with `display: contents` has no box of its own.
        if (!element?.getClientRects().length) return true
        elements.push(element)
        return undefined
      })
    }
    return elements
  }

  /** Has React let go of what it keeps of unmounted components. */
  flush(): void {
    const top = this.top()
    if (!top || !this.#root) return
    forgetRemovedFocus(this.#root)
    forgetDeletions(this.#root)
    emptyUpdateQueue(top)
  }
}
