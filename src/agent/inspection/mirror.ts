import type { SourceChange, SourceNode } from '../source.ts'
import type { Patch, WireNode } from '../../bridge/wire.ts'
import { encodeWithin } from '../../core/values/encode-within.ts'
import type { Redactor } from '../../recording/secrets/redactor.ts'

/** The size limit for one node's params. Even with the maximum number of nodes, the whole tree fits in one message. */
const PARAMS_BUDGET = 4_000

/** Redacts a URL and then shortens it. In the other order, the start of a secret could remain. */
export const shortAddress = (redactor: Redactor, url: string) => redactor.address(url).slice(0, 1_000)

export function toWire(redactor: Redactor, { params, url, ...node }: SourceNode): WireNode {
  return {
    ...node,
    params: Object.keys(params).length ? encodeWithin(params, PARAMS_BUDGET) : undefined,
    url: url && shortAddress(redactor, url),
  }
}

/** A copy of the tree as clients know it, so that a patch can omit the nodes that have not changed. */
export class Mirror {
  readonly #nodes = new Map<number, { route: string; path: string; json: string }>()
  readonly #redactor: Redactor

  constructor(redactor: Redactor) {
    this.#redactor = redactor
  }

  pathOf(id: number | undefined): string {
    return this.#nodes.get(id!)?.path ?? ''
  }

  /** Applies a change and returns its patch. `finished` has the route and the path of each dropped node. */
  follow(change: SourceChange): Patch & { finished: { id: number; route: string; path: string }[] } {
    const finished = change.drop.flatMap((id) => {
      const known = this.#nodes.get(id)
      this.#nodes.delete(id)
      return known ? { id, route: known.route, path: known.path } : []
    })
    const put = change.put.flatMap((sourceNode) => {
      const node = toWire(this.#redactor, sourceNode)
      const json = JSON.stringify(node)
      if (this.#nodes.get(node.id)?.json === json) return []
      const parent = this.#nodes.get(node.parentId!)
      this.#nodes.set(node.id, { route: node.route, path: parent ? `${parent.path}/${node.route}` : node.route, json })
      return node
    })
    return { put, drop: change.drop, finished }
  }
}
