/*
 * The commonest React leak is a callback that holds only a `setState`. That keeps neither the model nor the DOM, only
 * one fiber, so fibers are what must be watched. They are private to React. Without the key, or with fibers of another
 * shape, this finds nothing.
 */

interface Fiber {
  tag?: number
  type?: unknown
  stateNode?: unknown
  return?: Fiber | null
  child?: Fiber | null
  sibling?: Fiber | null
  alternate?: Fiber | null
}

/** A component's fiber, to hand to the watcher and then let go of. */
export interface ReactComponent {
  fiber: object
  name: string
}

const [ROOT, PORTAL] = [3, 4]

function fiberOf(element: object): Fiber | undefined {
  const key = Object.keys(element).find((name) => name.startsWith('__reactFiber$'))
  return key === undefined ? undefined : (element as Record<string, Fiber | undefined>)[key]
}

/**
 * What is rendered inside an element: the fibers of the components, alternates included, and the outermost elements of
 * each portal. Call it before removal.
 */
export function findRendered(element: object): { components: ReactComponent[]; portals: object[] } {
  const host = fiberOf(element)
  const found = { components: [] as ReactComponent[], portals: [] as object[] }
  const seen = new Set<Fiber>()
  // The key may point at either of the element's two fibers, and only the current one knows the newest children.
  const pending: [Fiber | null | undefined, isOutside: boolean][] = [
    [host?.alternate?.child, false],
    [host?.child, false],
  ]
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [fiber, isOutside] = next
    if (typeof fiber !== 'object' || fiber === null || seen.has(fiber)) continue
    seen.add(fiber)
    const name = componentName(fiber.type)
    if (name !== undefined) found.components.push({ fiber, name })
    const isElement = typeof fiber.type === 'string'
    if (isElement && isOutside && fiber.stateNode) found.portals.push(fiber.stateNode)
    const areOutside = fiber.tag === PORTAL || (isOutside && !isElement)
    pending.push([fiber.sibling, isOutside], [fiber.alternate, isOutside], [fiber.child, areOutside])
  }
  return found
}

/** The components that render an element, up to the next element around it. Undefined if React does not render it. */
export function componentsAround(element: object): ReactComponent[] | undefined {
  const host = fiberOf(element)
  const components: ReactComponent[] = []
  for (let fiber = host?.return; fiber && typeof fiber.type !== 'string'; fiber = fiber.return) {
    const name = componentName(fiber.type)
    if (name !== undefined) components.push({ fiber, name })
  }
  return host && components
}

/** React cuts what it unmounts from its root. */
export function isMounted(fiber: Fiber): boolean {
  while (fiber.return) fiber = fiber.return
  return fiber.tag === ROOT
}

/** Undefined for what has no state of its own: DOM elements, providers, and `memo` around another fiber. */
export function componentName(type: unknown): string | undefined {
  if (Object(type) !== type) return undefined
  const { displayName, render } = type as { displayName?: unknown; render?: unknown }
  const component = typeof type === 'function' ? type : render
  if (typeof component !== 'function') return undefined
  return (
    [displayName, component.name].find((name): name is string => typeof name === 'string' && name !== '') ?? 'Anonymous'
  )
}

const containerKeyOf = (node: object) => Object.keys(node).find((name) => name.startsWith('__reactContainer$')) ?? ''

/** Whether a root renders into it, and has not been unmounted. */
export const isReactContainer = (node: object) => !!Reflect.get(node, containerKeyOf(node))

/** Each component that is mounted in a container's root, with those around it from the nearest out. */
export function componentsIn(container: object): Map<object, object[]> {
  const found = new Map<object, object[]>()
  const root = Reflect.get(container, containerKeyOf(container)) as
    | { stateNode?: { current?: Fiber } }
    | null
    | undefined
  const pending: [Fiber | null | undefined, object[]][] = [[root?.stateNode?.current, []]]
  for (const [fiber, around] of pending) {
    if (!fiber) continue
    const component = [fiber.type, (Object(fiber.type) as { render?: unknown }).render].find(
      (one) => typeof one === 'function',
    )
    if (component && !found.has(component)) found.set(component, around)
    pending.push([fiber.sibling, around], [fiber.child, component ? [component, ...around] : around])
  }
  return found
}
