/* Vue 3's component instances are private to it, and this is the one file that knows their shape. */

interface VNode {
  component?: VueInstance | null
  children?: unknown
  suspense?: { activeBranch?: VNode | null } | null
}

interface DepLink {
  dep: object
  nextDep?: DepLink
}

export interface VueInstance {
  type: { __name?: string; name?: string }
  subTree?: VNode | null
  isUnmounted: boolean
  /** A list before version 3.5. */
  effect?: { deps?: DepLink | object[] } | null
}

interface VueContainer extends Element {
  __vue_app__?: { config: { globalProperties: Record<string, unknown> } }
  _vnode?: VNode | null
}

/** An app that took over a server's markup has no `data-v-app`. It is nearly always a child of the body. */
export function vueContainers(): VueContainer[] {
  return [...document.querySelectorAll<VueContainer>('body, body > *, [data-v-app]')].filter((one) => one.__vue_app__)
}

export function vueInstances(): VueInstance[] {
  const instances: VueInstance[] = []
  const pending: unknown[] = vueContainers().map(({ _vnode }) => _vnode)
  while (pending.length > 0) {
    const { component, children, suspense } = Object(pending.pop()) as VNode
    if (component) instances.push(component)
    const inside = component?.subTree ?? suspense?.activeBranch
    if (inside) pending.push(inside)
    else if (Array.isArray(children)) for (const child of children) pending.push(child)
  }
  return instances
}

export const nameOfInstance = ({ type }: VueInstance) => type.__name || type.name || 'Anonymous'

/**
 * What stands for each reactive value that a component has rendered. A callback that holds only a `ref` keeps neither
 * the instance nor its elements, but it keeps this.
 */
export function stateReadBy({ effect }: VueInstance): object[] {
  if (Array.isArray(effect?.deps)) return effect.deps
  const state: object[] = []
  for (let link = effect?.deps; link; link = link.nextDep) state.push(link.dep)
  return state
}
