/*
 * The most common React leak is a callback that holds only a `setState`. That keeps one fiber alive, but neither the
 * model nor the DOM, so fibers must be watched. Fibers are private to React: if elements lack the `__reactFiber$` key,
 * or fibers have another shape, this file finds nothing.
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

/** A component's fiber. Pass it to the watcher, and keep no reference to it. */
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
 * Returns what React renders inside an element: the components' fibers, alternates included, and the outermost elements
 * of each portal. Call this before the element is removed.
 */
export function findRendered(element: object): { components: ReactComponent[]; portals: object[] } {
  const host = fiberOf(element)
  const found = { components: [] as ReactComponent[], portals: [] as object[] }
  const seen = new Set<Fiber>()
  // `fiberOf` may return either of the element's two fibers, and only the current fiber has the newest children.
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

/** The components between an element and its parent element. Returns undefined if React does not render the element. */
export function componentsAround(element: object): ReactComponent[] | undefined {
  const host = fiberOf(element)
  const components: ReactComponent[] = []
  for (let fiber = host?.return; fiber && typeof fiber.type !== 'string'; fiber = fiber.return) {
    const name = componentName(fiber.type)
    if (name !== undefined) components.push({ fiber, name })
  }
  return host && components
}

/** React detaches unmounted fibers from their root, so a fiber is mounted if its ancestors reach a root. */
export function isMounted(fiber: Fiber): boolean {
  while (fiber.return) fiber = fiber.return
  return fiber.tag === ROOT
}

/** Returns undefined for types with no state of their own: DOM elements, providers, and `memo` around another fiber. */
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

/** Whether the node is the container of a React root that has not been unmounted. */
export const isReactContainer = (node: object) => !!Reflect.get(node, containerKeyOf(node))

/** Maps each component that is mounted in a container's root to its ancestors, nearest first. */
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
