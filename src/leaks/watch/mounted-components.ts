import { componentsIn, isReactContainer } from './react-components.ts'

/** The fields of Vue's virtual nodes and instances that are read here. They are private to Vue. */
interface VueNode {
  component?: { type: { setup?: object; render?: object; name?: string; __name?: string }; subTree?: VueNode } | null
  children?: unknown
  suspense?: { activeBranch?: VueNode } | null
}

/**
 * Maps each Vue component under a container to its ancestors, nearest first. A component is represented by its `setup`
 * or `render` function, which leads to its file.
 */
function vueComponentsIn(container: object, names: Map<object, string | undefined>): Map<object, object[]> {
  const found = new Map<object, object[]>()
  const pending: [unknown, object[]][] = [[Reflect.get(container, '_vnode'), []]]
  for (const [node, around] of pending) {
    const { component, children, suspense } = Object(node) as VueNode
    const code = component?.type.setup ?? component?.type.render
    if (code) found.set(code, around)
    if (code) names.set(code, component!.type.name ?? Reflect.get(component!.type, '__name'))
    const inner = component?.subTree ?? suspense?.activeBranch ?? (Array.isArray(children) ? children : [])
    for (const child of [inner].flat()) pending.push([child, code ? [code, ...around] : around])
  }
  return found
}

/** The mounted React and Vue components. `around` has the indexes of each component's ancestors, nearest first. */
export function mountedComponents(): { components: object[]; names: (string | undefined)[]; around: number[][] } {
  const names = new Map<object, string | undefined>()
  const all = new Map(
    [document, ...document.querySelectorAll('*')].flatMap((node) =>
      isReactContainer(node) ? [...componentsIn(node)] : '_vnode' in node ? [...vueComponentsIn(node, names)] : [],
    ),
  )
  const components = [...all.keys()]
  return {
    components,
    names: components.map((one) => names.get(one)),
    around: [...all.values()].map((outer) => outer.map((one) => components.indexOf(one))),
  }
}
