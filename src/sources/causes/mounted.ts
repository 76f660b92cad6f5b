/* Describes the page's React and Vue components in one form. Never store the results: they keep app objects alive. */
import { now } from '../../bridge/clock.ts'
import type { Site } from '../../bridge/trail.ts'
import { walkVue, type VueInstance } from '../address-bar/vue-instances.ts'
import {
  fibersInSight,
  functionOf,
  hasState,
  isHidden,
  propsOf,
  reactRootsIn,
  renderCountOf,
  walk,
  type Fiber,
  type ReactRoot,
} from '../shared/fibers.ts'
import { codeOf } from './evidence.ts'
import { reactOwners } from './react-owners.ts'
import { vueOwners } from './vue-owners.ts'

export interface MountedComponent {
  instance: Fiber | VueInstance
  /** The function that identifies the component: a React component, or a Vue component's `setup` or `render`. */
  code: object
  /** The hash of the function's text. The hash stays the same even if the component is redeclared in each render. */
  hash: number
  parent: MountedComponent | undefined
  /** The tags of the elements that the component renders itself, excluding the elements of its child components. */
  tags: string[]
}

/** Finding React roots walks the whole document, so a page with none is not searched again for this many ms. */
const ROOT_SEARCH = 1_000

let roots: WeakRef<ReactRoot>[] = []
let searchedAt = -Infinity

function reactRoots(): ReactRoot[] {
  const known = roots.flatMap((root) => root.deref() ?? []).filter(({ current }) => current.child)
  if (known.length > 0 || typeof document === 'undefined' || now() - searchedAt < ROOT_SEARCH) return known
  const found = [...reactRootsIn(document)]
  roots = found.map((root) => new WeakRef(root))
  if (found.length === 0) searchedAt = now()
  return found
}

/** Clears the cached React roots, because a router may have been rendered in a new root. */
export function searchRootsAgain(): void {
  roots = []
  searchedAt = -Infinity
}

/** Returns a value that stays the same until React renders again. Returns undefined on a page without React. */
export const renderCounts = () => reactRoots().map(renderCountOf).join() || undefined

export const fibersWhere = (isWanted: (fiber: Fiber) => boolean): Fiber[] =>
  reactRoots().flatMap(({ current }) => fibersInSight(current, isWanted))

const isFiber = (instance: MountedComponent['instance']): instance is Fiber => 'tag' in instance

/** Returns the mounted components that are not hidden, parents first. */
export function mountedComponents(): MountedComponent[] {
  const all: MountedComponent[] = []
  function see(
    instance: MountedComponent['instance'],
    code: unknown,
    tag: unknown,
    parent: MountedComponent | undefined,
  ) {
    if (typeof tag === 'string') parent?.tags.push(tag)
    const hash = typeof code === 'function' ? codeOf(code)?.[1] : undefined
    if (hash === undefined) return parent
    all.push({ instance, code: code as object, hash, parent, tags: [] })
    return all.at(-1)
  }
  for (const { current } of reactRoots())
    walk<MountedComponent | null>(current, null, (fiber, parent) =>
      isHidden(fiber) ? undefined : (see(fiber, functionOf(fiber), fiber.type, parent ?? undefined) ?? null),
    )
  if (all.length === 0 && typeof document !== 'undefined')
    walkVue<MountedComponent | undefined>(undefined, ({ component, type }, parent) =>
      see(component!, component?.type.setup ?? component?.render, type, parent),
    )
  return all
}

/** Returns every object that may represent the component in another render. React alternates between two fibers. */
export const instancesOf = ({ instance }: MountedComponent): object[] =>
  isFiber(instance) && instance.alternate ? [instance, instance.alternate] : [instance]

/** Returns the hashes of all the functions that define a component. A Vue component's options have several. */
export function hashesOf({ instance, hash }: MountedComponent): number[] {
  if (isFiber(instance)) return [hash]
  const parts: unknown[] = [
    instance.render,
    ...Object.values(instance.type),
    ...Object.values(instance.type.methods ?? {}),
  ]
  return parts.flatMap((part) => (typeof part === 'function' && codeOf(part)?.[1]) || [])
}

export function isStateful({ instance, code, tags }: MountedComponent): boolean {
  if (tags.some((tag) => /^(input|textarea|select)$/.test(tag))) return true
  // Vue hides the state of `setup` in a closure, so check the function's text instead. A component without state
  // declares no variables before its `return`.
  return isFiber(instance)
    ? hasState(instance)
    : !!instance.type.data || /\b(const|let|var)\b/.test(Function.prototype.toString.call(code).split(/\breturn\b/)[0]!)
}

export const takesChildren = ({ instance }: MountedComponent) =>
  isFiber(instance) ? !!propsOf(instance).children : !!instance.slots?.default

export const ownersOf = ({ instance }: MountedComponent, most: number): Site[] =>
  isFiber(instance) ? reactOwners(instance, most) : vueOwners(instance.vnode, most)

/**
 * Returns the owners of the elements that have a `key`, between `component` and its ancestor `kept`, outermost first.
 */
export function keyedAround(component: MountedComponent, kept: MountedComponent | undefined): Site[] {
  const sites: Site[] = []
  if (isFiber(component.instance)) {
    const ends = kept ? instancesOf(kept) : []
    // Skip keys that begin with a dot, which React generates itself.
    for (let fiber: Fiber | null | undefined = component.instance; fiber && !ends.includes(fiber); fiber = fiber.return)
      if (typeof fiber.key === 'string' && !fiber.key.startsWith('.')) sites.unshift(...reactOwners(fiber, 1))
    return sites
  }
  // Skip numeric keys: Vue's compiler gives one to each branch of a `v-if`.
  for (let one: MountedComponent | undefined = component; one && one !== kept; one = one.parent)
    if (typeof (one.instance as VueInstance).vnode.key === 'string') sites.unshift(...ownersOf(one, 1))
  return sites
}
