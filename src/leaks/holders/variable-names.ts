import { NONE, type HeapGraph } from '../heap/heap-graph.ts'

/**
 * The name of the variable that an edge of a scope reads, if it can be known.
 *
 * Node 20 does not name the variables of a block, and Vitest wraps every module in a block. The block's names are
 * listed in order and its values are numbered in order, but small integers get no number, so the two lists differ by an
 * offset. Functions know their own names, and so reveal the offset. A name is returned only if the offset is certain.
 */
export function variableName(heap: HeapGraph, scope: number, edge: number): string | undefined {
  if (heap.edgeType(edge) === 'context') return heap.edgeName(edge)
  const info = heap.follow(scope, 'scope_info')
  if (info === NONE) return undefined
  const names = numberedEdges(heap, info)
    .filter(({ to }) => heap.type(to) === 'string')
    .map(({ to }) => heap.name(to))
  const number = Number(heap.edgeName(edge))
  let least = 0
  let most = Infinity
  for (const value of numberedEdges(heap, scope)) {
    const slot = heap.type(value.to) === 'closure' ? names.indexOf(heap.name(value.to), value.number) : NONE
    if (value.number <= number && slot !== NONE) least = Math.max(least, slot - value.number)
    if (value.number >= number) most = Math.min(most, (slot === NONE ? names.length - 1 : slot) - value.number)
  }
  return least === most ? names[number + least] : undefined
}

function numberedEdges(heap: HeapGraph, node: number) {
  const edges = []
  for (let edge = heap.firstEdge(node); edge < heap.firstEdge(node + 1); edge++) {
    if (heap.edgeType(edge) === 'hidden') edges.push({ number: Number(heap.edgeName(edge)), to: heap.target(edge) })
  }
  return edges
}
