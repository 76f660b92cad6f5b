import type { HeapGraph } from './heap-graph.ts'

/** Some nodes of a heap, for a pass that asks about each of its millions. A `Set` would hash every one. */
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
