import { NONE, type HeapGraph } from './heap-graph.ts'
import { HOLDS, type Hold } from './holds.ts'
import type { Landmarks } from './landmarks.ts'
import { NodeSet } from './node-set.ts'

/** One reference on a retainer path. */
export interface Reference {
  from: number
  edge: number
  to: number
}

export interface Retainers {
  /** The first survivor on the path to `node`, which may be `node` itself. NONE if nothing holds `node` strongly. */
  firstSurvivor(node: number): number
  /** The size of a first survivor plus all the nodes that the search reached through it. */
  bytesBehind(node: number): number
  /** The last entry of HOLDS that the path to `node` needed. */
  hold(node: number): Hold
  /**
   * The path from the root. A run along a linked list is shortened, and only the last MAX_REFERENCES references are
   * kept.
   */
  path(node: number): Reference[]
}

/** The nodes and edges that a search skips, in order to find other holders of a survivor. */
export interface Cut {
  nodes: Set<number>
  edges: Set<number>
}

const MAX_REFERENCES = 1000
const WEAK_MAP_PAIR = ' / part of key ('

/**
 * Searches breadth-first from the root, with one round for each entry of HOLDS. An edge of a later round waits until
 * the earlier rounds have reached all that they can. Weak edges are never followed, and a WeakMap's value is reached
 * only after both its key and its table. Each node is entered once, so the time is linear in the heap's size.
 */
export function findRetainers(
  heap: HeapGraph,
  landmarks: Landmarks,
  cut: Cut,
  rankOf: (from: number, edge: number) => number,
): Retainers {
  const survivors = new NodeSet(heap, landmarks.survivors.values())
  const cutNodes = new NodeSet(heap, cut.nodes)
  const cutShort = new NodeSet(
    heap,
    [...cut.edges].map((edge) => heap.target(edge)),
  )
  const parents = new Int32Array(heap.nodeCount).fill(NONE)
  const parentEdges = new Int32Array(heap.nodeCount).fill(NONE)
  const firstSurvivors = new Int32Array(heap.nodeCount).fill(NONE)
  const ranks = new Uint8Array(heap.nodeCount)
  const queue = new Int32Array(heap.nodeCount)
  const postponed = HOLDS.map((): number[] => [])
  const halfPairs = new Map<string, Reference>()
  const pairNames = new Int8Array(heap.strings.length).fill(NONE)
  let queued = 1
  let rank = 0
  parents[0] = 0

  function enter(from: number, edge: number) {
    const to = heap.target(edge)
    if (parents[to] !== NONE || cutNodes.has(to)) return
    // A global variable is in the snapshot twice: by its name, and as the cell that the engine keeps it in.
    if (cutShort.has(to) && (cut.edges.has(edge) || heap.name(from) === 'system / PropertyCell')) return
    parents[to] = continuesRun(from, edge) && continuesRun(parents[from]!, parentEdges[from]!) ? parents[from]! : from
    parentEdges[to] = edge
    ranks[to] = rank
    firstSurvivors[to] = firstSurvivors[from] === NONE && survivors.has(to) ? to : firstSurvivors[from]!
    queue[queued++] = to
  }

  /** Whether this reference repeats the one before, as `next` does in a linked list. */
  function continuesRun(from: number, edge: number) {
    const before = parentEdges[from]!
    return (
      before !== NONE &&
      heap.edgeNameIndex(edge) === heap.edgeNameIndex(before) &&
      (heap.edgeType(edge) === 'property' || heap.type(from) === 'native') &&
      heap.nameIndex(heap.target(edge)) === heap.nameIndex(from)
    )
  }

  function isPair(edge: number) {
    if (heap.edgeType(edge) !== 'internal') return false
    const index = heap.edgeNameIndex(edge)
    if (pairNames[index] === NONE) pairNames[index] = Number(heap.edgeName(edge).includes(WEAK_MAP_PAIR))
    return pairNames[index] === 1
  }

  /** V8 gives a WeakMap's key and its table one edge each to the value. The two edges' names end in the same text. */
  function reachPair(half: Reference) {
    const name = heap.edgeName(half.edge)
    const pair = name.slice(name.indexOf(WEAK_MAP_PAIR))
    const other = halfPairs.get(pair)
    if (!other) return void halfPairs.set(pair, half)
    halfPairs.delete(pair)
    const [table, key] = pair.endsWith(`(table @${heap.id(half.from)})`) ? [half, other] : [other, half]
    // Blame the map, unless the key itself should have been collected.
    const { from, edge } = ranks[key.from]! > ranks[table.from]! || firstSurvivors[key.from] !== NONE ? key : table
    enter(from, edge)
  }

  function visit(from: number) {
    for (let edge = heap.firstEdge(from), end = heap.firstEdge(from + 1); edge < end; edge++) {
      const to = heap.target(edge)
      if (parents[to] !== NONE || heap.edgeType(edge) === 'weak') continue
      if (isPair(edge)) reachPair({ from, edge, to })
      else {
        const needed = rankOf(from, edge)
        if (needed > rank) postponed[needed]!.push(from, edge)
        else enter(from, edge)
      }
    }
  }

  for (let visited = 0; rank < HOLDS.length; rank++) {
    const starts = postponed[rank]!
    for (let i = 0; i < starts.length; i += 2) enter(starts[i]!, starts[i + 1]!)
    while (visited < queued) visit(queue[visited++]!)
  }

  const bytes = new Map<number, number>()
  for (let node = 0; node < heap.nodeCount; node++) {
    const first = firstSurvivors[node]!
    if (first !== NONE) bytes.set(first, (bytes.get(first) ?? 0) + heap.size(node))
  }

  return {
    bytesBehind: (node) => bytes.get(node) ?? 0,
    firstSurvivor: (node) => firstSurvivors[node]!,
    hold: (node) => HOLDS[ranks[node]!]!,
    path(node) {
      const references: Reference[] = []
      for (let to = node; parentEdges[to] !== NONE && references.length < MAX_REFERENCES; to = parents[to]!) {
        references.push({ from: parents[to]!, edge: parentEdges[to]!, to })
      }
      return references.reverse()
    },
  }
}
