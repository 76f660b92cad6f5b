/*
 * An element's owner is the component that created the element, which is not always its parent: a `<Button>` only
 * passes on the `<Link>` that it receives. React records owners only in development. So this file assumes that the
 * owner is the nearest component above all the components that received the element in their props.
 */
import type { Site } from '../../bridge/trail.ts'
import { isPlainObject } from '../../core/values/values.ts'
import { creationOf, functionOf, isComponent, propsOf, type Fiber, type Props } from '../shared/fibers.ts'
import { callsOf, dataIn, literalOf, siteOf } from './evidence.ts'

/** A design system wraps a link in about this many components. */
const MAX_OWNERS = 12
/** Limits on the search for elements in props: the depth of nested plain objects, and the total number of values. */
const [DATA_DEPTH, MAX_VALUES] = [2, 4_000]

interface ReactElement {
  type: unknown
  props: Props
}

/** A React element, and the outermost fiber that received the element in its props. */
interface Handed {
  element: ReactElement
  /** The fiber's index in the list of ancestors. */
  at: number
  isIndirect: boolean
}

const isElement = (value: object): value is ReactElement => '$$typeof' in value && 'props' in value

/**
 * Finds the React elements in the props of `line`, a list of fibers from one fiber up to the root. The key of each
 * element in the result is that element's props object.
 */
function handedIn(line: readonly Fiber[]): Map<unknown, Handed> {
  const handed = new Map<unknown, Handed>()
  let budget = MAX_VALUES
  function search(value: unknown, at: number, depth: number, isIndirect: boolean): void {
    if (typeof value !== 'object' || !value || budget-- < 0) return
    if (Array.isArray(value)) for (const item of value) search(item, at, depth, isIndirect)
    else if (isElement(value)) {
      if (handed.has(value.props)) return
      handed.set(value.props, { element: value, at, isIndirect })
      searchProps(value.props, at, isIndirect)
    } else if (depth < DATA_DEPTH && isPlainObject(value))
      for (const [, item] of dataIn(value)) search(item, at, depth + 1, true)
  }
  function searchProps(props: Props, at: number, isIndirect: boolean): void {
    for (const [, item] of dataIn(props)) search(item, at, 0, isIndirect)
  }
  for (let at = line.length - 1; at > 0; at--)
    for (const one of [line[at], line[at]!.alternate]) if (one) searchProps(propsOf(one), at, false)
  return handed
}

/**
 * Finds the React element that the fiber `line[at]` came from. A component such as `<Slot>` renders a copy of its child
 * with extra props, and in that case the original child is returned.
 */
function originalOf(line: readonly Fiber[], at: number, handed: Map<unknown, Handed>): Handed | undefined {
  const fiber = line[at]!
  const own = handed.get(fiber.memoizedProps) ?? handed.get(fiber.alternate?.memoizedProps)
  if (own && own.at > at) return own
  const { children } = propsOf(line.slice(at + 1).find(isComponent) ?? fiber)
  const child = handed.get((children as Partial<ReactElement> | null | undefined)?.props)
  // A `memo` wrapper has its own fiber, which is the parent of the wrapped component's fiber.
  const types = [fiber.elementType, line[at + 1]?.elementType]
  return child && child.at > at && types.includes(child.element.type) ? child : undefined
}

const tagOf = (fiber: Fiber) => (typeof fiber.type === 'string' ? fiber.type : siteOf(functionOf(fiber)).name)

/**
 * Returns the fiber's owner, that owner's owner, and so on. Each site also describes the element that the owner made.
 */
export function reactOwners(start: Fiber, most = MAX_OWNERS): Site[] {
  const line: Fiber[] = []
  for (let fiber: Fiber | null | undefined = start; fiber; fiber = fiber.return) line.push(fiber)
  const handed = handedIn(line)
  const sites: Site[] = []
  for (let at = 0; at >= 0 && sites.length < most;) {
    const fiber = line[at]!
    const original = originalOf(line, at, handed)
    const above = original?.at ?? at
    at = line.findIndex((one, index) => index > above && isComponent(one))
    const { error, serverOwner } = creationOf(fiber)
    const literal = literalOf(original?.element.props ?? propsOf(fiber))
    // The first frame is React's `jsx`, and the second is its caller.
    const calls = callsOf(error, 2)
    if (serverOwner) return [...sites, { name: serverOwner, literal, calls }]
    const isIndirect = original?.isIndirect || undefined
    sites.push({ ...siteOf(line[at] && functionOf(line[at]!)), tag: tagOf(fiber), literal, isIndirect, calls })
  }
  return sites
}
