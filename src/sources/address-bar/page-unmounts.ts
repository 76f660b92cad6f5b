import type { SourceEvent } from '../../agent/source.ts'
import { isComponent, reactRootsIn, walk, type Fiber } from '../shared/fibers.ts'
import type { RunningNodes, Unmounts } from '../shared/views.ts'
import { nameOfInstance, stateReadBy, vueInstances, type VueInstance } from './vue-instances.ts'

interface Mounted {
  readonly ref: WeakRef<object>
  readonly kind: 'fiber' | 'instance' | 'state'
  /** The id of the node that was in front when the object was last seen. */
  id: number
  /** The number of the last `look` call that found the object. */
  look: number
}

const NOT_SHOWN = new Set(['SCRIPT', 'STYLE', 'LINK', 'META', 'TITLE'])

/** Assigns all that is removed from the page (elements, React and Vue components) to the node that was in front. */
export class PageUnmounts implements Unmounts {
  readonly hasSeenRoute = true
  readonly stop: () => void
  readonly #emit: (event: SourceEvent) => void
  readonly #mounted = new Set<Mounted>()
  readonly #byObject = new WeakMap<object, Mounted>()
  /** Only for elements. Each entry of a weak collection costs Chrome several kB while it takes a heap snapshot. */
  readonly #removed = new WeakSet<Node>()
  #nodes: Pick<RunningNodes, 'rootId' | 'frontId'> | undefined
  #looks = 0

  constructor(emit: (event: SourceEvent) => void, stop: () => void) {
    this.#emit = emit
    this.stop = stop
  }

  finish(): void {}

  follow(records: readonly MutationRecord[]): void {
    const id = this.#nodes?.frontId
    for (const { addedNodes, removedNodes } of id === undefined ? [] : records) {
      for (const node of addedNodes) if (node.isConnected && this.#removed.delete(node)) this.#spare(node, 'element')
      for (const object of removedNodes) {
        // A removed element that has a parent was moved, or is being kept for later, as by Vue's <KeepAlive>.
        if (!(object instanceof Element) || object.parentNode || NOT_SHOWN.has(object.tagName)) continue
        this.#removed.add(object)
        this.#emit({ type: 'watch', id: id!, object, label: { kind: 'element' } })
      }
    }
  }

  look({ rootId, frontId }: RunningNodes): void {
    this.#nodes = { rootId, frontId }
    const look = ++this.#looks
    for (const { current } of reactRootsIn(document)) {
      walk(current, true, (fiber) => {
        if (isComponent(fiber)) for (const one of [fiber, fiber.alternate]) if (one) this.#see(one, 'fiber')
        return true
      })
    }
    for (const instance of vueInstances()) this.#seeInstance(instance)
    for (const mounted of this.#mounted) {
      const keptAlive = mounted.look !== look && mounted.kind === 'instance' && (mounted.ref.deref() as VueInstance)
      if (keptAlive && !keptAlive.isUnmounted) this.#seeInstance(keptAlive)
    }
    for (const mounted of this.#mounted) if (mounted.look !== look) this.#hand(mounted)
  }

  #seeInstance(instance: VueInstance): void {
    this.#see(instance, 'instance')
    for (const state of stateReadBy(instance)) {
      const known = this.#byObject.get(state)
      if (known && !this.#mounted.has(known)) this.#spare(state, 'state')
      this.#see(state, 'state')
    }
  }

  /** Reassigns a removed object that has come back to the root node: the app reuses it, so it belongs to no screen. */
  #spare(object: object, kind: 'element' | 'state'): void {
    this.#emit({ type: 'watch', id: this.#nodes!.rootId, object, label: { kind } })
  }

  #see(object: object, kind: Mounted['kind']): void {
    let mounted = this.#byObject.get(object)
    if (!mounted) {
      mounted = { ref: new WeakRef(object), kind, id: 0, look: 0 }
      this.#byObject.set(object, mounted)
    }
    this.#mounted.add(Object.assign(mounted, { id: this.#nodes!.frontId, look: this.#looks }))
  }

  #hand(mounted: Mounted): void {
    const { id, kind } = mounted
    const object = mounted.ref.deref()
    this.#mounted.delete(mounted)
    if (!object) return
    if (kind === 'fiber') return this.#emit({ type: 'component', id, fiber: object as Fiber })
    const label =
      kind === 'state' ? { kind } : ({ kind: 'component', name: nameOfInstance(object as VueInstance) } as const)
    this.#emit({ type: 'watch', id, object, label })
  }
}
