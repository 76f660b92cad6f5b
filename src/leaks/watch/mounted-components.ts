import { componentsIn, isReactContainer } from './react-components.ts'

/** The fields of Vue's virtual nodes and instances that are read here. They are private to Vue. */
interface VueNode {
  component?: { type: { setup?: object; render?: object }; subTree?: VueNode } | null
  children?: unknown
  suspense?: { activeBranch?: VueNode } | null
}

/** Each Vue component under a container, as a function of its file, with those around it from the nearest out. */
function vueComponentsIn(container: object): Map<object, object[]> {
  const found = new Map<object, object[]>()
  const pending: [unknown, object[]][] = [[Reflect.get(container, '_vnode'), []]]
  for (const [node, around] of pending) {
    const { component, children, suspense } = Object(node) as VueNode
    const code = component?.type.setup ?? component?.type.render
    if (code) found.set(code, around)
    const inner = component?.subTree ?? suspense?.activeBranch ?? (Array.isArray(children) ? children : [])
    for (const child of [inner].flat()) pending.push([child, code ? [code, ...around] : around])
  }
  return found
}

/** The mounted components of React and Vue, and for each the indexes of those around it, from the nearest out. */
export function mountedComponents(): { components: object[]; around: number[][] } {
  const all = new Map(
    [document, ...document.querySelectorAll('*')].flatMap((node) =>
      isReactContainer(node) ? [...componentsIn(node)] : '_vnode' in node ? [...vueComponentsIn(node)] : [],
    ),
  )
  const components = [...all.keys()]
  return { components, around: [...all.values()].map((outer) => outer.map((one) => components.indexOf(one))) }
}
