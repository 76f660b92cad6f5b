/* Component instances are private to Vue 3, and this is the only file that declares their shape. */

export interface VNode {
  type?: unknown
  key?: unknown
  props?: object | null
  el?: unknown
  /** The component that created this virtual node. */
  ctx?: VueInstance | null
  component?: VueInstance | null
  children?: unknown
  suspense?: { activeBranch?: VNode | null } | null
}

interface DepLink {
  dep: object
  nextDep?: DepLink
}

export interface VueInstance {
  type: { __name?: string; name?: string; setup?: object; data?: object; methods?: object }
  vnode: VNode
  render?: object | null
  slots?: { default?: unknown }
  subTree?: VNode | null
  isUnmounted: boolean
  /** `deps` is an array before Vue 3.5, and a linked list from that version on. */
  effect?: { deps?: DepLink | object[] } | null
}

interface VueContainer extends Element {
  __vue_app__?: { config: { globalProperties: Record<string, unknown> } }
  _vnode?: VNode | null
}

/**
 * Finds the elements that Vue apps are mounted on. A hydrated app has no `data-v-app` attribute, but its element is
 * nearly always a child of the body.
 */
export function vueContainers(): VueContainer[] {
  return [...document.querySelectorAll<VueContainer>('body, body > *, [data-v-app]')].filter((one) => one.__vue_app__)
}

/**
 * Whether Vue Router has begun its first navigation and not ended it. The router writes its own fields to
 * `history.state` before the app is mounted.
 */
export function isVueRouterStarting(): boolean {
  type Router = { currentRoute?: { value: { matched: unknown[] } } } | undefined
  const hasRoute = ({ __vue_app__: app }: VueContainer) =>
    !!(app!.config.globalProperties.$router as Router)?.currentRoute?.value.matched.length
  const { position, replaced } = Object(history.state) as Record<string, unknown>
  return position !== undefined && replaced !== undefined && !vueContainers().some(hasRoute)
}

/** Visits each mounted virtual node, parents first. The value that `visit` returns is passed to the node's children. */
export function walkVue<T>(given: T, visit: (node: VNode, given: T) => T): void {
  const pending: [unknown, T][] = vueContainers().map(({ _vnode }) => [_vnode, given])
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = Object(next[0]) as VNode
    const passed = visit(node, next[1])
    const inside = node.component?.subTree ?? node.suspense?.activeBranch
    if (inside) pending.push([inside, passed])
    else if (Array.isArray(node.children)) for (const child of node.children) pending.push([child, passed])
  }
}

export function vueInstances(): VueInstance[] {
  const instances: VueInstance[] = []
  walkVue(undefined, ({ component }) => {
    if (component) instances.push(component)
  })
  return instances
}

export const nameOfInstance = ({ type }: VueInstance) => type.__name || type.name || 'Anonymous'

/**
 * Returns Vue's dependency object for each reactive value that a component has rendered. A callback that holds only a
 * `ref` keeps this object alive, although it keeps neither the component instance nor its elements.
 */
export function stateReadBy({ effect }: VueInstance): object[] {
  if (Array.isArray(effect?.deps)) return effect.deps
  const state: object[] = []
  for (let link = effect?.deps; link; link = link.nextDep) state.push(link.dep)
  return state
}
