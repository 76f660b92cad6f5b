import type { Definition, Definitions } from './definitions.ts'
import type { HeapGraph } from '../heap/heap-graph.ts'
import { isModuleScope, isScope, type Landmarks } from '../heap/landmarks.ts'
import { NodeSet } from '../heap/node-set.ts'

/**
 * Maps each candidate that is the value of a top-level `const` to that constant. Such an object was created when its
 * module ran, so a node whose `start` returns it does not own it and need not release it.
 */
export async function findShared(
  heap: HeapGraph,
  landmarks: Landmarks,
  definitions: Definitions,
  candidates: ReadonlySet<number>,
): Promise<Map<number, Definition>> {
  const shared = new Map<number, Definition>()
  const wanted = new NodeSet(heap, candidates)
  for (let from = 0; from < heap.nodeCount && candidates.size > 0; from++) {
    for (let edge = heap.firstEdge(from), end = heap.firstEdge(from + 1); edge < end; edge++) {
      const to = heap.target(edge)
      if (!wanted.has(to) || heap.edgeType(edge) === 'weak') continue
      const variable = definitions.isExport(from)
        ? await definitions.ofExport(from)
        : isScope(heap, from) && isModuleScope(heap, landmarks, from) && (await definitions.ofVariable(from, edge))
      if (variable && variable.constant) shared.set(to, variable)
    }
  }
  return shared
}
