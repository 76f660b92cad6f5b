/*
 * The commonest React leak is a callback that holds only a `setState`. That keeps neither the model nor the DOM, only
 * one fiber, so fibers are what must be watched. They are private to React. Without the key, or with fibers of another
 * shape, this finds nothing.
 */

interface Fiber {
  type?: unknown
  child?: Fiber | null
  sibling?: Fiber | null
  alternate?: Fiber | null
}

/** A component's fiber, to hand to the watcher and then let go of. */
export interface ReactComponent {
  fiber: object
  name: string
}

/** The fibers, alternates included, of the components rendered inside an element. Call it just before removal. */
export function findReactComponents(element: object): ReactComponent[] {
  const key = Object.keys(element).find((name) => name.startsWith('__reactFiber$'))
  const host = key === undefined ? undefined : (element as Record<string, Fiber | undefined>)[key]
  const components: ReactComponent[] = []
  const seen = new Set<Fiber>()
  // The key may point at either of the element's two fibers, and only the current one knows the newest children.
  const pending = [host?.alternate?.child, host?.child]
  while (pending.length > 0) {
    const fiber = pending.pop()
    if (typeof fiber !== 'object' || fiber === null || seen.has(fiber)) continue
    seen.add(fiber)
    const name = componentName(fiber.type)
    if (name !== undefined) components.push({ fiber, name })
    pending.push(fiber.sibling, fiber.alternate, fiber.child)
  }
  return components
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
