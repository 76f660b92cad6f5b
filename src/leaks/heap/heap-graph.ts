/** The file is not a whole, well-formed heap snapshot within the size limit. The message says what to do. */
export class HeapSnapshotError extends Error {
  override name = 'HeapSnapshotError'
  readonly code: 'foreign' | 'truncated' | 'corrupt' | 'too-large'

  constructor(code: HeapSnapshotError['code'], message: string) {
    super(message)
    this.code = code
  }
}

export function corrupt(what: string): HeapSnapshotError {
  return new HeapSnapshotError('corrupt', `The heap snapshot is corrupt: ${what}. Take a new one.`)
}

/** The columns of a snapshot's tables, which differ between versions of V8. */
export interface HeapLayout {
  nodeFields: string[]
  nodeTypes: string[]
  edgeFields: string[]
  edgeTypes: string[]
  locationFields: string[]
}

export interface HeapStrings {
  readonly length: number
  at(index: number): string
  /** Cheaper than `at`, for a search through every string. The prefix must be plain ASCII. */
  startsWith(index: number, prefix: string): boolean
}

/** Where a function starts in its script. Lines and columns count from zero. */
export interface ScriptPosition {
  scriptId: number
  line: number
  column: number
}

/** Stands for "no node" and "no edge". */
export const NONE = -1

/** A heap as a graph over typed arrays. Nodes and edges are indexes; node 0 is the root. */
export class HeapGraph {
  readonly nodeCount: number
  readonly edgeCount: number
  readonly strings: HeapStrings
  readonly #layout: HeapLayout
  readonly #nodes: Uint32Array
  readonly #edges: Uint32Array
  readonly #locations: Uint32Array
  readonly #firstEdges: Uint32Array
  readonly #node: { width: number; type: number; name: number; id: number; size: number; detachedness: number }
  readonly #edge: { width: number; type: number; name: number; to: number }
  readonly #numbered: boolean[]
  #locationRows: Int32Array | undefined

  /** Validates every index once, so that later code does not need to. */
  constructor(
    layout: HeapLayout,
    nodes: Uint32Array,
    edges: Uint32Array,
    locations: Uint32Array,
    strings: HeapStrings,
  ) {
    const { nodeFields, edgeFields } = layout
    this.#layout = layout
    this.#nodes = nodes
    this.#edges = edges
    this.#locations = locations
    this.strings = strings
    this.nodeCount = nodes.length / nodeFields.length
    this.edgeCount = edges.length / edgeFields.length
    this.#numbered = layout.edgeTypes.map((type) => type === 'element' || type === 'hidden')
    this.#node = {
      width: nodeFields.length,
      type: nodeFields.indexOf('type'),
      name: nodeFields.indexOf('name'),
      id: nodeFields.indexOf('id'),
      size: nodeFields.indexOf('self_size'),
      detachedness: nodeFields.indexOf('detachedness'),
    }
    this.#edge = {
      width: edgeFields.length,
      type: edgeFields.indexOf('type'),
      name: edgeFields.indexOf('name_or_index'),
      to: edgeFields.indexOf('to_node'),
    }
    this.#firstEdges = this.#checkNodes(nodeFields.indexOf('edge_count'))
    this.#checkEdges()
  }

  #checkNodes(edgeCountField: number) {
    if (this.nodeCount === 0) throw corrupt('it has no nodes')
    const { width, type, name } = this.#node
    const firstEdges = new Uint32Array(this.nodeCount + 1)
    let total = 0
    for (let node = 0; node < this.nodeCount; node++) {
      const row = node * width
      if (this.#nodes[row + type]! >= this.#layout.nodeTypes.length) throw corrupt(`node ${node} has an unknown type`)
      if (this.#nodes[row + name]! >= this.strings.length) throw corrupt(`the name of node ${node} is missing`)
      total += this.#nodes[row + edgeCountField]!
      firstEdges[node + 1] = total
    }
    if (total !== this.edgeCount) throw corrupt(`its nodes claim ${total} edges, but it has ${this.edgeCount}`)
    return firstEdges
  }

  /**
   * Also replaces each edge's target, which the file gives as an offset in the table of nodes, with the node's index.
   */
  #checkEdges() {
    for (let edge = 0; edge < this.edgeCount; edge++) {
      const cell = edge * this.#edge.width + this.#edge.to
      const target = this.#edges[cell]! / this.#node.width
      if (!Number.isInteger(target) || target >= this.nodeCount) throw corrupt(`edge ${edge} leads to no node`)
      this.#edges[cell] = target
      if (this.edgeType(edge) === undefined) throw corrupt(`edge ${edge} has an unknown type`)
      if (this.edgeNameIndex(edge) >= this.strings.length) throw corrupt(`the name of edge ${edge} is missing`)
    }
  }

  type(node: number): string {
    return this.#layout.nodeTypes[this.#nodes[node * this.#node.width + this.#node.type]!]!
  }

  nameIndex(node: number): number {
    return this.#nodes[node * this.#node.width + this.#node.name]!
  }

  name(node: number): string {
    return this.strings.at(this.nameIndex(node))
  }

  /** The number that Chrome's Memory tab shows after an @. */
  id(node: number): number {
    return this.#nodes[node * this.#node.width + this.#node.id]!
  }

  /** The node's own size in bytes, without the nodes that it refers to. */
  size(node: number): number {
    return this.#node.size === NONE ? 0 : this.#nodes[node * this.#node.width + this.#node.size]!
  }

  /** Whether the browser says that this DOM node is out of its document. */
  isDetached(node: number): boolean {
    const { width, detachedness } = this.#node
    return detachedness !== NONE && this.#nodes[node * width + detachedness] === 2
  }

  /** The index of a node's first edge. The node's edges end just before the next node's first edge. */
  firstEdge(node: number): number {
    return this.#firstEdges[node]!
  }

  edgeType(edge: number): string {
    return this.#layout.edgeTypes[this.#edges[edge * this.#edge.width + this.#edge.type]!]!
  }

  /** Returns NONE for an edge whose name is a number. */
  edgeNameIndex(edge: number): number {
    const row = edge * this.#edge.width
    return this.#numbered[this.#edges[row + this.#edge.type]!] ? NONE : this.#edges[row + this.#edge.name]!
  }

  edgeName(edge: number): string {
    const index = this.edgeNameIndex(edge)
    return index === NONE ? String(this.#edges[edge * this.#edge.width + this.#edge.name]) : this.strings.at(index)
  }

  target(edge: number): number {
    return this.#edges[edge * this.#edge.width + this.#edge.to]!
  }

  /** The node at the end of a chain of edges with plain ASCII names, or NONE. */
  follow(node: number, ...names: string[]): number {
    for (const name of names) {
      if (node === NONE) break
      const end = this.firstEdge(node + 1)
      let edge = this.firstEdge(node)
      while (edge < end && !this.#isNamed(edge, name)) edge++
      node = edge < end ? this.target(edge) : NONE
    }
    return node
  }

  #isNamed(edge: number, name: string) {
    const index = this.edgeNameIndex(edge)
    return index !== NONE && this.strings.startsWith(index, name) && this.strings.at(index) === name
  }

  /** The source position of a function or a generator. For an object, the position of its constructor. */
  position(node: number): ScriptPosition | undefined {
    const fields = this.#layout.locationFields
    const cell = (row: number, field: string) => this.#locations[row + fields.indexOf(field)]!
    if (!this.#locationRows) {
      this.#locationRows = new Int32Array(this.nodeCount).fill(NONE)
      for (let row = 0; row < this.#locations.length; row += fields.length) {
        this.#locationRows[cell(row, 'object_index') / this.#node.width] = row
      }
    }
    const row = this.#locationRows[node] ?? NONE
    if (row === NONE) return undefined
    return { scriptId: cell(row, 'script_id'), line: cell(row, 'line'), column: cell(row, 'column') }
  }
}
