import type { SourceEvent } from '../../agent/source.ts'
import { elementOf, isComponent, isPortal, walk, type Fiber } from './fibers.ts'
import type { RunningNodes, Unmounts } from './views.ts'

/** Gives access to one router's fibers, and tells which fibers correspond to nodes. */
interface RoutedFibers {
  top(): Fiber | undefined
  readonly rules: { keyOf(fiber: Fiber): string | undefined }
}

/** A mounted component, or an outermost element of a route or of a component. */
interface Mounted {
  readonly ref: WeakRef<Fiber | Element>
  /** The id of the node under which the component or element was last seen. */
  id: number
  isWatched: boolean
  /**
   * Whether this element is inside another element. An inner element is removed with the outer element, unless React
   * keeps the outer element for the next route.
   */
  readonly isInner: boolean
  /** The number of the last `look` call that found the component or element. */
  look: number
}

/**
 * The position of `look` in the fiber tree. `id` is the enclosing node. If `isSure` is false, the enclosing node is
 * unknown, and `id` is the nearest known node above it.
 */
interface Place {
  id: number
  isSure: boolean
  isInElement: boolean
  isAtComponent?: boolean
}

/** Uses React's fibers to find which components and elements are mounted under which node. */
export class UnmountWatch implements Unmounts {
  hasSeenRoute = false
  readonly #views: RoutedFibers
  readonly #emit: (event: SourceEvent) => void
  readonly #mounted = new Set<Mounted>()
  readonly #byObject = new WeakMap<object, Mounted>()
  #looks = 0
  /** The nodes that have finished but may still be on the page, by key, innermost first. */
  #leaving = new Map<string, number>()

  constructor(views: RoutedFibers, emit: (event: SourceEvent) => void) {
    this.#views = views
    this.#emit = emit
  }

  finish(nodes: readonly { key: string; id: number }[]): void {
    if (nodes.length === 0) return
    this.#leaving = new Map(nodes.map(({ key, id }) => [key, id]))
    const ids = new Set(this.#leaving.values())
    for (const mounted of this.#mounted) if (ids.has(mounted.id) && !mounted.isInner) this.#hand(mounted, mounted.id)
  }

  look(nodes: RunningNodes): void {
    const top = this.#views.top()
    const look = ++this.#looks
    const [left] = this.#leaving.values()
    let hasCaughtUp = true
    if (top) {
      walk<Place>(top, { id: nodes.rootId, isSure: true, isInElement: true }, (fiber, place) => {
        const key = this.#views.rules.keyOf(fiber)
        if (key !== undefined) {
          const id = nodes.idOf(key) ?? this.#leaving.get(key)
          this.hasSeenRoute ||= id !== undefined
          if (id !== undefined && nodes.idOf(key) === undefined) hasCaughtUp = false
          return { id: id ?? place.id, isSure: id !== undefined, isInElement: false }
        }
        if (isComponent(fiber)) {
          this.#see(fiber, place)
          if (fiber.alternate) this.#see(fiber.alternate, place)
          return place.isAtComponent ? place : { ...place, isAtComponent: true }
        }
        if (isPortal(fiber)) return { ...place, isInElement: false }
        const element = place.isInElement && !place.isAtComponent ? undefined : elementOf(fiber)
        if (!element) return place
        this.#see(element, place, place.isInElement)
        return { ...place, isInElement: true, isAtComponent: false }
      })
    }
    for (const mounted of this.#mounted) {
      if (mounted.look === look) continue
      this.#mounted.delete(mounted)
      if (mounted.isInner && (mounted.ref.deref() as Element | undefined)?.parentNode) continue
      // Assign the object to the route that was left: a layout that stays may have shown it for that route only.
      if (!mounted.isWatched) this.#hand(mounted, left ?? mounted.id)
    }
    if (hasCaughtUp) this.#leaving.clear()
  }

  #see(object: Fiber | Element, { id, isSure }: Place, isInner = false): void {
    let mounted = this.#byObject.get(object)
    if (!mounted) {
      mounted = { ref: new WeakRef(object), id, isWatched: false, isInner, look: 0 }
      this.#byObject.set(object, mounted)
    }
    this.#mounted.add(mounted)
    mounted.look = this.#looks
    if (!isSure || mounted.id === id) return
    mounted.id = id
    // React reused the object for the next route, as from one product to another, so it now belongs to that route.
    if (mounted.isWatched) this.#hand(mounted, id)
  }

  #hand(mounted: Mounted, id: number): void {
    const object = mounted.ref.deref()
    mounted.isWatched = true
    if (object instanceof Element) this.#emit({ type: 'watch', id, object, label: { kind: 'element' } })
    else if (object) this.#emit({ type: 'component', id, fiber: object })
  }
}
