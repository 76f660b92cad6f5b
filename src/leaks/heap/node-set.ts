import type { HeapGraph } from './heap-graph.ts'

/** A set of heap nodes that is fast enough to test millions of nodes against. A `Set` would hash each node. */
export class NodeSet {
  readonly #flags: Uint8Array

  constructor(heap: HeapGraph, nodes: Iterable<number>) {
    this.#flags = new Uint8Array(heap.nodeCount)
    for (const node of nodes) this.#flags[node] = 1
  }

  has(node: number): boolean {
    return this.#flags[node] === 1
  }
}
