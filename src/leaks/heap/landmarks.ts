import { NONE, type HeapGraph } from './heap-graph.ts'
import { OPENED_MARKER, ROUTER_MARKER, RUNNING_MARKER, SURVIVOR_MARKER, TOOLING_MARKER } from '../watch/markers.ts'

/** The nodes of a heap that have a special meaning for the leak analysis. */
export interface Landmarks {
  /** The survivors by marker. NONE if the object was collected between the judgement and the snapshot. */
  survivors: Map<string, number>
  /** The models and coordinators of running nodes. */
  running: Map<number, 'model' | 'coordinator'>
  /** The objects that repeats have left open, each with its tally's id and, for an entry, its collection. */
  opened: Map<number, { tally: number; within: number }[]>
  tooling: Set<number>
  /** What another router keeps on purpose, such as its cache. */
  keptByRouter: Set<number>
  /** True if the watched page belongs to an extension, so that extension code counts as the app's code. */
  appIsExtension: boolean
  /** The fibers of what React shows now. */
  mountedFibers: Set<number>
  /** The alternates of the mounted fibers, which keep the props and state of the previous render. */
  staleFibers: Set<number>
  /** The scopes that hold react-dom's own variables. */
  reactScopes: Set<number>
  /**
   * The scopes around mounted components and the classes of models. These are module scopes, however they were bundled.
   */
  classScopes: Set<number>
}

const LABELS = [
  SURVIVOR_MARKER,
  RUNNING_MARKER,
  OPENED_MARKER,
  TOOLING_MARKER,
  ROUTER_MARKER,
  'pendingLanes',
  'childLanes',
] as const

/**
 * Finds the landmarks in one pass over the edges. React's objects are recognized by property names, which minifiers do
 * not change.
 */
export function findLandmarks(heap: HeapGraph): Landmarks {
  const found: Landmarks = {
    survivors: new Map(),
    running: new Map(),
    opened: new Map(),
    tooling: new Set(),
    keptByRouter: new Set(),
    appIsExtension: false,
    mountedFibers: new Set(),
    staleFibers: new Set(),
    reactScopes: new Set(),
    classScopes: new Set(),
  }
  const labels = new Int8Array(heap.strings.length).map((_, index) =>
    LABELS.findIndex((label) => heap.strings.startsWith(index, label)),
  )
  const fiberPrototypes = new Set<number>()
  const reactRoots = new Set<number>()
  for (let node = 0; node < heap.nodeCount; node++) {
    for (let edge = heap.firstEdge(node), end = heap.firstEdge(node + 1); edge < end; edge++) {
      if (heap.edgeType(edge) !== 'property') continue
      const label = labels[heap.edgeNameIndex(edge)]!
      if (label === NONE) continue
      switch (LABELS[label]!) {
        case SURVIVOR_MARKER: {
          found.survivors.set(heap.edgeName(edge), weakTarget(heap, heap.target(edge)))
          const realm = heap.follow(heap.target(edge), '__proto__', 'constructor', 'context')
          found.appIsExtension ||= realm !== NONE && heap.name(realm).includes('chrome-extension:')
          break
        }
        case RUNNING_MARKER: {
          const kind = heap.edgeName(edge).slice(RUNNING_MARKER.length).split(':')[0]
          if (kind === 'model' || kind === 'coordinator') found.running.set(weakTarget(heap, heap.target(edge)), kind)
          break
        }
        case OPENED_MARKER: {
          const [object, within] = ['object', 'within'].map((field) =>
            weakTarget(heap, heap.follow(heap.target(edge), field)),
          )
          const tally = parseInt(heap.edgeName(edge).slice(OPENED_MARKER.length))
          if (!found.opened.has(object!)) found.opened.set(object!, [])
          found.opened.get(object!)!.push({ tally, within: within! })
          break
        }
        case TOOLING_MARKER:
          found.tooling.add(node)
          break
        case ROUTER_MARKER:
          found.keptByRouter.add(weakTarget(heap, heap.target(edge)))
          break
        case 'pendingLanes':
          reactRoots.add(node)
          break
        case 'childLanes':
          fiberPrototypes.add(heap.follow(node, '__proto__'))
      }
    }
  }
  for (const prototype of fiberPrototypes) {
    const scope = heap.follow(prototype, 'constructor', 'context')
    // If a bundler hoists React into the app's own scope, React's variables cannot be told from the app's.
    if (isScope(heap, scope) && !isTopScope(heap, scope)) found.reactScopes.add(scope)
  }
  for (const root of reactRoots) addFibers(heap, heap.follow(root, 'current'), found)
  for (const object of [...found.survivors.values(), ...found.running.keys()]) {
    addScopesAround(heap, heap.follow(object, '__proto__', 'constructor'), found.classScopes)
  }
  return found
}

function weakTarget(heap: HeapGraph, weakRef: number) {
  if (weakRef === NONE) return NONE
  for (let edge = heap.firstEdge(weakRef); edge < heap.firstEdge(weakRef + 1); edge++) {
    if (heap.edgeType(edge) === 'weak' && isObject(heap, heap.target(edge))) return heap.target(edge)
  }
  return NONE
}

function addFibers(heap: HeapGraph, top: number, { mountedFibers, staleFibers, classScopes }: Landmarks) {
  const pending = [top]
  for (const fiber of pending) {
    if (!isObject(heap, fiber) || mountedFibers.has(fiber)) continue
    mountedFibers.add(fiber)
    pending.push(heap.follow(fiber, 'child'), heap.follow(fiber, 'sibling'))
    const alternate = heap.follow(fiber, 'alternate')
    if (isObject(heap, alternate)) staleFibers.add(alternate)
    addScopesAround(heap, componentOf(heap, fiber), classScopes)
  }
}

function addScopesAround(heap: HeapGraph, closure: number, scopes: Set<number>) {
  let scope = heap.follow(closure, 'context')
  for (; isScope(heap, scope) && !scopes.has(scope); scope = heap.follow(scope, 'previous')) scopes.add(scope)
}

/** The function or class that a fiber is an instance of, or NONE. */
export function componentOf(heap: HeapGraph, fiber: number): number {
  const candidates = [heap.follow(fiber, 'type'), heap.follow(fiber, 'type', 'render')]
  return candidates.find((node) => node !== NONE && heap.type(node) === 'closure') ?? NONE
}

/** React's `setState` and `dispatch` are functions bound to a fiber. */
export function isStateSetter(heap: HeapGraph, closure: number): boolean {
  return heap.follow(closure, 'bound_argument_0', 'memoizedState') !== NONE
}

/** Returns false for NONE and for primitives, to which V8 gives various node types. */
export function isObject(heap: HeapGraph, node: number): boolean {
  if (node === NONE) return false
  const type = heap.type(node)
  if (type === 'native') return heap.name(node) !== 'null' && heap.name(node) !== 'undefined'
  return type === 'object' || type === 'closure' || type === 'regexp'
}

/** The name is not enough: V8 also uses "Object" for an instance of a class that a minifier left without a name. */
export function isPlainObject(heap: HeapGraph, node: number): boolean {
  return heap.name(node) === 'Object' && !heap.position(heap.follow(node, '__proto__', 'constructor'))
}

/** Whether the node is a scope: the captured variables of one call, block or module. */
export function isScope(heap: HeapGraph, node: number): boolean {
  return node !== NONE && heap.strings.startsWith(heap.nameIndex(node), 'system / Context')
}

/**
 * The name index of the node that a scope's link leads to. Only the last edges are searched, because the links come
 * after the variables, and a bundle has thousands of variables.
 */
function linkName(heap: HeapGraph, scope: number, link: 'extension' | 'previous') {
  let end = heap.firstEdge(scope + 1)
  while (end > heap.firstEdge(scope) && heap.edgeType(end - 1) === 'hidden') end--
  for (let edge = end - 1; edge >= Math.max(heap.firstEdge(scope), end - 8); edge--) {
    if (heap.edgeType(edge) === 'internal' && heap.strings.startsWith(heap.edgeNameIndex(edge), link)) {
      return heap.nameIndex(heap.target(edge))
    }
  }
  return NONE
}

/** Whether this is the scope of an ES module. */
export function isTopScope(heap: HeapGraph, scope: number): boolean {
  const extension = linkName(heap, scope, 'extension')
  return extension !== NONE && heap.strings.startsWith(extension, 'system / SourceTextModule')
}

/**
 * Whether a scope lasts as long as the app. Node, Vitest and most bundlers wrap a module in a function, so the
 * outermost scope of a script counts too, unless it is so small that it is more likely one call of a global function.
 */
export function isModuleScope(heap: HeapGraph, { classScopes }: Landmarks, scope: number): boolean {
  if (classScopes.has(scope) || isTopScope(heap, scope)) return true
  const outer = linkName(heap, scope, 'previous')
  if (outer === NONE || !heap.strings.startsWith(outer, 'system / NativeContext')) return false
  const last = heap.firstEdge(scope + 1) - 1
  // Numbered edges at the end show that the scope is a block. Vitest wraps each module in a block.
  return heap.edgeType(last) === 'hidden' || heap.edgeType(Math.min(heap.firstEdge(scope) + 3, last)) === 'context'
}

/** Whether the node is one of the browser's own objects, as opposed to the app's or the JavaScript engine's. */
export function isBrowserObject(heap: HeapGraph, node: number): boolean {
  return heap.type(node) === 'native' && !heap.strings.startsWith(heap.nameIndex(node), 'system /')
}
