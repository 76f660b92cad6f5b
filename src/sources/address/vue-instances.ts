/* Vue 3's component instances are private to it, and this is the one file that knows their shape. */

export interface VNode {
  type?: unknown
  key?: unknown
  props?: object | null
  el?: unknown
  /** The component that made it. */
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

/** Whether a Vue router has begun its first navigation and not ended it. It marks the history before its app is mounted. */
export function isVueRouterStarting(): boolean {
  type Router = { currentRoute?: { value: { matched: unknown[] } } } | undefined
  const hasRoute = ({ __vue_app__: app }: VueContainer) =>
    !!(app!.config.globalProperties.$router as Router)?.currentRoute?.value.matched.length
  const { position, replaced } = Object(history.state) as Record<string, unknown>
  return position !== undefined && replaced !== undefined && !vueContainers().some(hasRoute)
}

/** Visits each mounted node, parents first. What a visit returns goes to the nodes inside. */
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
 * What stands for each reactive value that a component has rendered. A callback that holds only a `ref` keeps neither
 * the instance nor its elements, but it keeps this.
 */
export function stateReadBy({ effect }: VueInstance): object[] {
  if (Array.isArray(effect?.deps)) return effect.deps
  const state: object[] = []
  for (let link = effect?.deps; link; link = link.nextDep) state.push(link.dep)
  return state
}
