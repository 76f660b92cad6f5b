import type { SourceEvent } from '../../agent/source.ts'
import {
  elementOf,
  fibersInSight,
  findFiber,
  flushReact,
  functionOf,
  isComponent,
  isHidden,
  reactRootsIn,
  renderCountOf,
  showsError,
  showsFallback,
  walk,
  type Fiber,
  type ReactRoot,
} from './fibers.ts'
import { UnmountWatch } from './unmount-watch.ts'
import type { Obstacle, Unmounts, Views } from './views.ts'

/** The rules that distinguish one router's components from the app's components. */
export interface ViewRules {
  /** Whether this is the fiber under which the router renders everything. */
  isTop(fiber: Fiber): boolean
  /** If this is the fiber that the router puts around a route's content, returns the key of that route's node. */
  keyOf(fiber: Fiber): string | undefined
  /**
   * Picks the component that the app wrote for a route. `around` is the router's fiber around the route's content, and
   * `components` are the components between that fiber and the first DOM elements.
   */
  screenIn(components: Fiber[], around: Fiber): Fiber | undefined
}

/** Finds what a router has rendered. Finds nothing if there is no document, or before the first render. */
export class ReactViews implements Views {
  readonly rules: ViewRules
  #root: ReactRoot | undefined

  constructor(rules: ViewRules) {
    this.rules = rules
  }

  /** Returns the router's top fiber. Never store it: React alternates between two fibers on successive renders. */
  top(): Fiber | undefined {
    const topIn = (root: ReactRoot) => findFiber(root.current, (fiber) => this.rules.isTop(fiber))
    const known = this.#root && topIn(this.#root)
    if (known || typeof document === 'undefined') return known
    this.#root = [...reactRootsIn(document)].find(topIn)
    return this.#root && topIn(this.#root)
  }

  /** Returns the fibers that match `isWanted`, outermost first. Skips hidden content. */
  all(isWanted: (fiber: Fiber) => boolean): Fiber[] {
    const top = this.top()
    return top ? fibersInSight(top, isWanted) : []
  }

  /** The fibers around the content of the nodes with these keys. */
  around(keys: readonly (string | undefined)[]): Fiber[] {
    return this.all((fiber) => keys.includes(this.rules.keyOf(fiber) ?? ''))
  }

  isRendered(): boolean {
    return !!this.top()
  }

  renderCount(): number | undefined {
    return this.#root && renderCountOf(this.#root)
  }

  watchUnmounts(emit: (event: SourceEvent) => void): Unmounts {
    return new UnmountWatch(this, emit)
  }

  isSuspended(keys: readonly string[]): boolean {
    const fallbacks = this.all(showsFallback)
    if (fallbacks.length === 0) return false
    const isRoute = (fiber: Fiber) => this.rules.keyOf(fiber) !== undefined
    const coversRoutes = this.all(isRoute).length === 0 || fallbacks.some((fiber) => findFiber(fiber, isRoute))
    return coversRoutes || this.around(keys).some((fiber) => fibersInSight(fiber, showsFallback).length > 0)
  }

  obstacleAt(key: string | undefined): Obstacle | undefined {
    const [around] = key === undefined ? [] : this.around([key])
    // Ignore a fallback or an error boundary inside one of the screen's elements: it replaces only part of the screen.
    const suspects = around ? downToElements(around) : this.all(() => true)
    const failed = around && this.all(showsError).some((boundary) => findFiber(boundary, (fiber) => fiber === around))
    if (failed || suspects.some(showsError)) return 'error'
    if (suspects.some(showsFallback)) return 'fallback'
    return around || key === undefined ? undefined : 'absent'
  }

  componentOf(key: string): object | undefined {
    const [around] = this.around([key])
    const screen = around && this.rules.screenIn(downToElements(around).slice(1).filter(isComponent), around)
    return screen && functionOf(screen)
  }

  instanceAt(key: string): object | undefined {
    return this.around([key])[0]
  }

  elementsOf(key: string | undefined): Element[] {
    const elements: Element[] = []
    for (const top of key === undefined ? [this.top()] : this.around([key])) {
      if (!top) continue
      walk(top, true, (fiber) => {
        const element = elementOf(fiber)
        // Look inside an element that has no box of its own, as with `display: contents`.
        if (!element?.getClientRects().length) return true
        elements.push(element)
        return undefined
      })
    }
    return elements
  }

  flush(): void | Promise<void> {
    const top = this.top()
    if (top && this.#root) flushReact(this.#root, top)
  }
}

/** Returns `top` and its descendants, down to and including the first DOM elements. Skips hidden content. */
function downToElements(top: Fiber): Fiber[] {
  const found: Fiber[] = []
  walk(top, true, (fiber) => {
    found.push(fiber)
    return elementOf(fiber) || isHidden(fiber) ? undefined : true
  })
  return found
}
