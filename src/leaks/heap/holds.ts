import { NONE, type HeapGraph } from './heap-graph.ts'
import { isBrowserObject, isModuleScope, isObject, isScope, type Landmarks } from './landmarks.ts'
import { NodeSet } from './node-set.ts'

/** The holders that can keep a finished node's object alive through no fault of the app. */
export const BYSTANDERS = [
  'error',
  'router',
  'react',
  'vue',
  'browser',
  'extension',
  'driver',
  'console',
  'tooling',
] as const
export type Bystander = (typeof BYSTANDERS)[number]

/**
 * The ways to hold an object, in the order that the search tries them. A path uses a later way only if the earlier ways
 * cannot reach the object. So a bystander never hides a path through the app, and an object is not reported as pending
 * while something lasting also holds it. Nor is a listener or subscriber blamed for a cache or a ref that only shares
 * its scope.
 *
 * A survivor's own references are the last of the app's ways. Through its class a survivor reaches its whole module, so
 * it would otherwise be blamed for every other leak in that module.
 */
export const HOLDS = ['reference', 'closure', 'callback', 'timer', 'request', 'survivor', ...BYSTANDERS] as const
export type Hold = (typeof HOLDS)[number]

const EDGE_HOLDS: [RegExp, Hold][] = [
  // V8 also lists a test driver's remote handles under the console.
  [/^\d+ \/ DevTools console$/, 'console'],
  // Judging reads every survivor's WeakRef, which keeps the survivor alive until the job ends. Node may still be in
  // that job.
  [/^weak_refs_keep_during_job$/, 'browser'],
  [/^__REACT_DEVTOOLS_GLOBAL_HOOK__$/, 'extension'],
  [/^(_debug(Owner|Stack|Task|Info)$|__reactProps\$)/, 'react'],
  [/^(_onTimeout|_timerArgs)$/, 'timer'],
]

const FAKE_TIMER_HOLDS: [RegExp, Hold][] = [
  [/^(func|args)$/, 'timer'],
  [/^error$/, 'driver'],
]

/** These rules apply only to the browser's own objects, because an app may have its own class called UndoStack. */
const NATIVE_HOLDS: [RegExp, Hold][] = [
  [/^(blink::)?(DOMTimer|ScheduledAction)$/, 'timer'],
  [/^V8(EventListener|EventHandlerNonNull|Function|\w+Callback)$/, 'callback'],
  [/^(blink::)?(UndoStack|UndoStep)$/, 'browser'],
  [/^\((Debugger|Stack roots|Handle scope)\)$/, 'browser'],
]

/** These rules apply to the names of objects and of scripts. */
const DRIVER_HOLDS: [RegExp, Hold][] = [
  [/^(_?(InjectedScript|UtilityScript)$|pptr:internal)/, 'driver'],
  // A mock function keeps every argument that it was given.
  [/\/node_modules\/(@vitest\/spy|tinyspy|jest-mock)\//, 'driver'],
]
const EXTENSION_HOLDS: [RegExp, Hold][] = [[/^((system \/ NativeContext|Window).* \/ )?chrome-extension:/, 'extension']]

/** Applies rules to each distinct string only once. */
function byString(heap: HeapGraph, rules: [RegExp, Hold][]) {
  const known = new Int8Array(heap.strings.length).fill(NONE)
  return (index: number): Hold => {
    if (index === NONE) return 'reference'
    if (known[index] === NONE) {
      const text = heap.strings.at(index).slice(0, 500)
      known[index] = HOLDS.indexOf(rules.find(([pattern]) => pattern.test(text))?.[1] ?? 'reference')
    }
    return HOLDS[known[index]!]!
  }
}

/** The node that describes a function's script. The edge's name depends on the version of V8. */
export function scriptOf(heap: HeapGraph, closure: number): number {
  const script = heap.follow(closure, 'shared', 'script')
  return script === NONE ? heap.follow(closure, 'shared', 'script_or_debug_info') : script
}

/** Whether the node is a timer record of a fake clock, such as Playwright's or Sinon's. */
export const isFakeTimer = (heap: HeapGraph, node: number) =>
  heap.follow(node, 'func') !== NONE && heap.follow(node, 'error') !== NONE && heap.follow(node, 'args') !== NONE

/** Returns a function that says in which way an edge holds its target, as an index of HOLDS. */
export function rankHolds(heap: HeapGraph, landmarks: Landmarks): (from: number, edge: number) => number {
  const byEdgeName = byString(heap, EDGE_HOLDS)
  const byTimerField = byString(heap, FAKE_TIMER_HOLDS)
  const byPrivateField = byString(heap, [[/^<symbol( error_stack_symbol)?>$/, 'error']])
  const byOwnerField = byString(heap, [[/^_owner$/, 'react']])
  const byNodeField = byString(heap, [[/^(el|anchor)$/, 'vue']])
  const visitors = landmarks.appIsExtension ? DRIVER_HOLDS : [...DRIVER_HOLDS, ...EXTENSION_HOLDS]
  const byNativeName = byString(heap, [...NATIVE_HOLDS, ...visitors])
  const byOtherName = byString(heap, visitors)
  const browserOwned = findBrowserOwned(heap, (edge) => byEdgeName(heap.edgeNameIndex(edge)) === 'reference')

  const survivors = new NodeSet(heap, landmarks.survivors.values())
  const { tooling, keptByRouter, reactScopes, staleFibers, mountedFibers } = landmarks
  const special = new NodeSet(heap, [...tooling, ...keptByRouter, ...reactScopes, ...staleFibers, ...mountedFibers])
  // Ranks are cached, because each search for a further holder visits nearly the same edges.
  const ranks = new Int8Array(heap.edgeCount).fill(NONE)

  return (from, edge) => {
    if (ranks[edge] === NONE)
      ranks[edge] = Math.max(HOLDS.indexOf(ownHold(from, edge)), survivors.has(from) ? HOLDS.indexOf('survivor') : 0)
    return ranks[edge]!
  }

  /**
   * A React element that is created once and reused, as compilers arrange, keeps the component that first rendered it
   * in `_owner`.
   */
  function isOwnerOfElement(from: number, edge: number): boolean {
    return byOwnerField(heap.edgeNameIndex(edge)) === 'react' && heap.follow(from, '$$typeof') !== NONE
  }

  /**
   * Before Vue 3.5, the compiler creates the static parts of a template once, outside any component. Each such virtual
   * node keeps the element that was first rendered for it.
   */
  function isElementOfStaticNode(from: number, edge: number): boolean {
    if (byNodeField(heap.edgeNameIndex(edge)) !== 'vue' || heap.follow(from, '__v_isVNode') === NONE) return false
    return ['ctx', 'component'].every((field) => !isObject(heap, heap.follow(from, field)))
  }

  function landmarkHold(from: number, edge: number, to: number): Hold | undefined {
    if (tooling.has(to)) return 'tooling'
    if (keptByRouter.has(to)) return 'router'
    if (reactScopes.has(from) && heap.edgeType(edge) === 'context') return 'react'
    if (staleFibers.has(from) && !mountedFibers.has(to)) return 'react'
    return mountedFibers.has(from) && heap.edgeName(edge) === 'deletions' ? 'react' : undefined
  }

  function ownHold(from: number, edge: number): Hold {
    const to = heap.target(edge)
    const type = heap.type(to)
    const known = (special.has(from) || special.has(to)) && landmarkHold(from, edge, to)
    if (known) return known
    if (isOwnerOfElement(from, edge)) return 'react'
    if (isElementOfStaticNode(from, edge)) return 'vue'
    // V8 keeps every function and receiver on an error's call stack alive, until the stack is read as text.
    if (
      type !== 'object' &&
      byPrivateField(heap.edgeNameIndex(edge)) === 'error' &&
      heap.follow(from, 'stack') !== NONE
    )
      return 'error'
    const named = byEdgeName(heap.edgeNameIndex(edge))
    if (named !== 'reference') return named
    // A fake timer's `error` has the stack of the call that set the timer, and so holds every function on that stack.
    const field = byTimerField(heap.edgeNameIndex(edge))
    if (field !== 'reference' && isFakeTimer(heap, from)) return field
    // Compiled code and its caches count as the browser's.
    if (type === 'code') return 'browser'
    if (browserOwned[from] && heap.isDetached(to)) return 'browser'
    if (isBrowserObject(heap, from) && heap.edgeType(edge) === 'element') {
      const name = heap.name(to)
      if (name === 'Promise' || name === 'XMLHttpRequest') return 'request'
    }
    if (isScope(heap, to)) return isModuleScope(heap, landmarks, to) ? 'reference' : 'closure'
    if (type === 'closure') {
      const url = heap.follow(scriptOf(heap, to), 'name')
      return url === NONE ? 'reference' : byOtherName(heap.nameIndex(url))
    }
    if (type === 'native' || type === 'synthetic') return byNativeName(heap.nameIndex(to))
    return type === 'object' ? byOtherName(heap.nameIndex(to)) : 'reference'
  }
}

/**
 * Finds the nodes that the browser reaches without passing through JavaScript. If such a node points at removed DOM,
 * that is the browser's own state: focus, selection, hover, undo or autofill. This needs no list of Blink's class
 * names, which many builds hide. "Pending activities", such as a playing video, are left out because the app started
 * them.
 */
function findBrowserOwned(heap: HeapGraph, isPlain: (edge: number) => boolean): Uint8Array {
  const owned = new Uint8Array(heap.nodeCount)
  const pending = [0]
  for (const node of pending) {
    for (let edge = heap.firstEdge(node), end = heap.firstEdge(node + 1); edge < end; edge++) {
      const to = heap.target(edge)
      const via = heap.edgeType(edge)
      if (owned[to] || (via !== 'element' && via !== 'internal') || heap.isDetached(to) || !isPlain(edge)) continue
      const name = heap.nameIndex(to)
      const passable =
        heap.type(to) === 'synthetic' ||
        isBrowserObject(heap, to) ||
        heap.strings.startsWith(name, 'system / NativeContext')
      if (!passable || heap.strings.startsWith(name, 'Pending activities')) continue
      owned[to] = 1
      pending.push(to)
    }
  }
  return owned
}
