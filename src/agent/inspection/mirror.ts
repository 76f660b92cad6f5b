import type { SourceChange, SourceNode } from '../source.ts'
import type { Patch, WireNode } from '../../bridge/wire.ts'
import { encodeWithin } from '../../core/values/encode-within.ts'
import type { Redactor } from '../../recording/secrets/redactor.ts'

/** Of one node's params. With the most nodes that a tree can have, the whole tree still fits in one message. */
const PARAMS_BUDGET = 4_000

/** It is cut only once it is clean, or the start of a secret would stay. */
export const shortAddress = (redactor: Redactor, url: string) => redactor.address(url).slice(0, 1_000)

export function toWire(redactor: Redactor, { params, url, ...node }: SourceNode): WireNode {
  return {
    ...node,
    params: Object.keys(params).length ? encodeWithin(params, PARAMS_BUDGET) : undefined,
    url: url && shortAddress(redactor, url),
  }
}

/** The tree as clients know it, so that a patch leaves out the nodes that look the same as before. */
export class Mirror {
  readonly #nodes = new Map<number, { route: string; path: string; json: string }>()
  readonly #redactor: Redactor

  constructor(redactor: Redactor) {
    this.#redactor = redactor
  }

  pathOf(id: number | undefined): string {
    return this.#nodes.get(id!)?.path ?? ''
  }

  /** Takes in a change. `finished` says where each dropped node was. */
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
