/*
 * Third-party routers do not mark their elements, so only React's fibers show which element belongs to which route.
 * Fibers are private to React, and this is the only file of the adapters that declares their shape.
 */

export type Props = Readonly<Record<string, unknown>>

interface Hook {
  memoizedState?: unknown
  queue?: { dispatch?: (action: unknown) => void; lastRenderedReducer?: (state: unknown, action: unknown) => unknown }
  next?: Hook | null
}

export interface Fiber {
  tag: number
  key?: unknown
  index?: number
  type?: unknown
  /** The type as written in the React element, including any `memo` or `lazy` wrapper. */
  elementType?: unknown
  _debugStack?: unknown
  _debugOwner?: DebugOwner | null
  stateNode?: unknown
  memoizedProps?: unknown
  memoizedState?: unknown
  child?: Fiber | null
  sibling?: Fiber | null
  return?: Fiber | null
  alternate?: Fiber | null
  deletions?: Fiber[] | null
}

export interface ReactRoot {
  current: Fiber
  containerInfo: Node
}

const PORTAL = 4
const SUSPENSE = 13
const OFFSCREEN = 22
const HOISTABLE = 26
const NO_PROPS: Props = {}

export function propsOf({ memoizedProps }: Fiber): Props {
  return typeof memoizedProps === 'object' && memoizedProps ? (memoizedProps as Props) : NO_PROPS
}

/** Returns the value of a context provider, if that value is an object. */
export function providedBy(fiber: Fiber): Props | undefined {
  const { value } = propsOf(fiber)
  return typeof fiber.type === 'object' && typeof value === 'object' && value ? (value as Props) : undefined
}

export function isComponent({ type }: Fiber): boolean {
  return typeof type === 'function' || typeof (type as { render?: unknown } | null)?.render === 'function'
}

/**
 * Returns the fiber's DOM element. Ignores scripts, styles and titles, which React moves to the head and may keep for
 * the life of the page.
 */
export function elementOf({ tag, stateNode }: Fiber): Element | undefined {
  return stateNode instanceof Element && tag !== HOISTABLE ? stateNode : undefined
}

export const isPortal = (fiber: Fiber) => fiber.tag === PORTAL

export const showsFallback = (fiber: Fiber) => fiber.tag === SUSPENSE && !!fiber.memoizedState

/**
 * Whether the fiber is an error boundary that has caught an error. Boundaries record this in their state, under one of
 * a few common names.
 */
export function showsError({ type, memoizedState }: Fiber): boolean {
  if (typeof type !== 'function' || !('getDerivedStateFromError' in type)) return false
  const { error, hasError, didCatch, triggeredStatus } = Object(memoizedState) as Props
  return !!(error || hasError || didCatch || triggeredStatus)
}

/** The function or class of a component, without any `forwardRef` around it. */
export function functionOf({ type }: Fiber): object | undefined {
  const inner: unknown = typeof type === 'function' ? type : (type as { render?: unknown } | null)?.render
  return typeof inner === 'function' ? inner : undefined
}

/** The component that created an element. Only a server component has `env`, `owner` and `debugStack`. */
interface DebugOwner {
  name?: unknown
  env?: unknown
  owner?: DebugOwner | null
  debugStack?: unknown
}

/** On the server, Next.js's `<Link>` is a server component of this name around the link that runs in the page. */
const SERVER_LINK = 'LinkComponent'

/**
 * Returns the error whose stack shows where the fiber's element was created and, if a server component created the
 * element, that component's name. React keeps both in development only.
 */
export function creationOf({ _debugStack, _debugOwner }: Fiber): { error: unknown; serverOwner?: string } {
  const isWrapped = _debugOwner?.name === SERVER_LINK && !!_debugOwner.owner
  const [owner, error] = isWrapped ? [_debugOwner.owner, _debugOwner.debugStack] : [_debugOwner, _debugStack]
  return owner?.env && typeof owner.name === 'string' ? { error, serverOwner: owner.name } : { error }
}

/** Returns the fiber that renders a DOM element. The fiber may belong to the previous render. */
export function fiberOf(element: Element): Fiber | undefined {
  const key = Object.keys(element).find((name) => name.startsWith('__reactFiber$'))
  return key === undefined ? undefined : (Reflect.get(element, key) as Fiber)
}

/** Whether the fiber holds content that a `<Suspense>` fallback or an `<Activity>` has hidden. */
export const isHidden = (fiber: Fiber) => fiber.tag === OFFSCREEN && !!fiber.memoizedState

/** The roots that render into `scope`, or into anything inside it. */
export function* reactRootsIn(scope: Element | Document): Generator<ReactRoot> {
  const walker = document.createTreeWalker(scope, NodeFilter.SHOW_ELEMENT)
  for (let node: Node | null = scope; node; node = walker.nextNode()) {
    const key = Object.keys(node).find((name) => name.startsWith('__reactContainer$'))
    const root = key && (Reflect.get(node, key) as Fiber | null)?.stateNode
    if (root) yield root as ReactRoot
  }
}

const renders = new WeakMap<ReactRoot, { count: number; current: Fiber; index: number | undefined }>()

/**
 * Returns a counter that increases if React has rendered anything in `root` since the last call. A root has two fibers
 * that alternate, and each render copies `index` from the current fiber to the other. A root has no use for `index`, so
 * this function writes a marker there and checks whether a render has overwritten it.
 */
export function renderCountOf(root: ReactRoot): number {
  const { current } = root
  const last = renders.get(root)
  const isUnchanged = last?.current === current && last.index === current.index
  if (isUnchanged && (current.alternate?.index ?? -last.count) === -last.count) return last.count
  const count = (last?.count ?? 0) + 1
  if (current.alternate) current.alternate.index = -count
  renders.set(root, { count, current, index: current.index })
  return count
}

/**
 * Visits `top` and its descendants in document order. The value that `visit` returns is passed to the fiber's children,
 * and `undefined` skips the children.
 */
export function walk<T>(top: Fiber, given: T, visit: (fiber: Fiber, given: T) => T | undefined): void {
  // Two parallel stacks avoid allocating a pair per fiber. Each navigation walks the whole tree several times.
  const [fibers, values] = [[top], [given]]
  for (let fiber = fibers.pop(); fiber; fiber = fibers.pop()) {
    const inherited = values.pop()!
    if (fiber !== top && fiber.sibling) {
      fibers.push(fiber.sibling)
      values.push(inherited)
    }
    const passed = visit(fiber, inherited)
    if (passed === undefined || !fiber.child) continue
    fibers.push(fiber.child)
    values.push(passed)
  }
}

export function findFiber(top: Fiber, isWanted: (fiber: Fiber) => boolean): Fiber | undefined {
  let found: Fiber | undefined
  walk(top, true, (fiber) => {
    if (!found && isWanted(fiber)) found = fiber
    return found ? undefined : true
  })
  return found
}

/** Returns the fibers under `top` that match `isWanted`, outermost first. Skips hidden content. */
export function fibersInSight(top: Fiber, isWanted: (fiber: Fiber) => boolean): Fiber[] {
  const found: Fiber[] = []
  walk(top, true, (fiber) => {
    if (isWanted(fiber)) found.push(fiber)
    return isHidden(fiber) ? undefined : true
  })
  return found
}

export function hooksOf(fiber: Fiber): Hook[] {
  const hooks: Hook[] = []
  const first = isComponent(fiber) ? (fiber.memoizedState as Hook | null | undefined) : undefined
  for (let hook = first; hook && 'queue' in hook; hook = hook.next) hooks.push(hook)
  return hooks
}

/** Whether a component has a `useState`, a `useReducer` or a class's state. */
export function hasState(fiber: Fiber): boolean {
  return fiber.stateNode ? !!fiber.memoizedState : hooksOf(fiber).some(({ queue }) => !!queue?.lastRenderedReducer)
}

function* hooksAbove(start: Fiber): Generator<Hook> {
  for (let fiber: Fiber | null | undefined = start; fiber; fiber = fiber.return) yield* hooksOf(fiber)
}

/** Returns the nearest hook state that matches `isWanted`, searching from `start` up through its ancestors. */
export function stateAbove<State>(start: Fiber, isWanted: (state: unknown) => state is State): State | undefined {
  for (const { memoizedState } of hooksAbove(start)) if (isWanted(memoizedState)) return memoizedState
  return undefined
}

/** Recognises `useState` by its reducer, the only reducer that calls a function passed as the action. */
function isUseState({ queue, memoizedState }: Hook): boolean {
  const token = {}
  try {
    return queue?.lastRenderedReducer?.(memoizedState, () => token) === token
  } catch {
    return false
  }
}

/**
 * A `setState` call after unmounting stays in React's queue, with its fiber, until the next update. This function
 * empties the queue with an update that changes nothing, in the nearest component that has state.
 */
function emptyUpdateQueue(start: Fiber): void {
  const below = () => hooksOf(findFiber(start, (fiber) => hooksOf(fiber).some(isUseState)) ?? start)
  const hook = [...hooksAbove(start)].find(isUseState) ?? below().find(isUseState)
  if (hook) return hook.queue?.dispatch?.((state: unknown) => state)
  const instanceOf = (fiber: Fiber | undefined) => fiber?.stateNode as { setState?(state: null): void } | undefined
  instanceOf(findFiber(start, (fiber) => !!instanceOf(fiber)?.setState))?.setState?.(null)
}

/**
 * Clears the `deletions` lists. A fiber lists the children that it last removed until it has rendered twice more, which
 * a layout may never do. React no longer needs a list once it has run those children's cleanups and emptied their
 * fibers.
 */
function forgetDeletions({ current }: ReactRoot): void {
  const isEmptied = ({ memoizedProps, child }: Fiber) => memoizedProps === null && child === null
  walk(current, true, (fiber) => {
    for (const one of [fiber, fiber.alternate]) if (one?.deletions?.every(isEmptied)) one.deletions = null
    return true
  })
}

/**
 * Makes react-dom release an input that was removed while focused. react-dom keeps the input until it sees a blur
 * event, but ignores events while it removes elements.
 */
function forgetRemovedFocus({ containerInfo }: ReactRoot): void {
  if (document.activeElement === document.body) containerInfo.dispatchEvent(new FocusEvent('focusout'))
}

/** Makes React release its references to unmounted components. `start` is a fiber in `root` that stays mounted. */
export function flushReact(root: ReactRoot, start = root.current): void {
  forgetRemovedFocus(root)
  forgetDeletions(root)
  emptyUpdateQueue(start)
}
