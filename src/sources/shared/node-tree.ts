import type { IssuingNode, SourceChange, SourceNode } from '../../agent/source.ts'
import { sameValue } from '../../core/values/values.ts'

/** The name and the key of the root node, which exists as long as the router does. */
export const ROOT = 'app'

/** A description of what a router shows, as a tree. A node keeps running as long as its `key` is in the outline. */
export interface Outline extends Pick<SourceNode, 'route' | 'kind' | 'opened' | 'params' | 'url'> {
  key: string
  children: Outline[]
  /** The child in front. */
  front?: Outline | undefined
  /** The node's tabs in order: an outline for each tab that has started, and a route name for each other tab. */
  tabs?: (Outline | string)[] | undefined
}

export interface TreeChange extends SourceChange {
  started: string[]
  /** Innermost first. */
  finished: { key: string; id: number }[]
}

/**
 * Replaces slashes with dots. A route name cannot contain slashes, because they separate the names in a node's path.
 */
export function toRouteName(text: string): string {
  return text.split('/').filter(Boolean).join('.')
}

/** Compares each outline with the previous outline, to find which nodes start, change and finish. */
export class NodeTree {
  /** By key, parents first. */
  #nodes = new Map<string, SourceNode>()
  #keys = new Map<number, string>()
  #lastId = 0

  get nodes(): SourceNode[] {
    return [...this.#nodes.values()]
  }

  get rootId(): number {
    return this.idOf(ROOT)!
  }

  get frontId(): number {
    return this.activeChain().at(-1)!.id
  }

  idOf(key: string): number | undefined {
    return this.#nodes.get(key)?.id
  }

  keyOf(id: number | undefined): string | undefined {
    return this.#keys.get(id!)
  }

  nodeWith(id: number | undefined): SourceNode | undefined {
    return this.#nodes.get(this.keyOf(id)!)
  }

  activeChain(): SourceNode[] {
    const chain: SourceNode[] = []
    for (let node = this.#nodes.get(ROOT); node; node = this.nodeWith(node.frontId)) chain.push(node)
    return chain
  }

  /** Returns the ids of the nodes at `path`, starting with the node nearest the front. */
  idsAt(path: string): number[] {
    const found = this.nodes.filter((node) => this.#pathOf(node) === path).reverse()
    const active = this.activeChain()
    return found.sort((a, b) => Number(active.includes(b)) - Number(active.includes(a))).map(({ id }) => id)
  }

  originAt(id: number | undefined): IssuingNode | undefined {
    const node = this.nodeWith(id)
    if (!node) return undefined
    const path = this.#pathOf(node)
    return { id: node.id, path, behind: this.idsAt(path).indexOf(node.id) }
  }

  update(root: Outline): TreeChange {
    const before = this.#nodes
    const after = new Map<string, SourceNode>()
    const ids = new Map<string, number>()
    const idFor = ({ key }: Outline) => {
      if (!ids.has(key)) ids.set(key, before.get(key)?.id ?? ++this.#lastId)
      return ids.get(key)!
    }
    const visit = (outline: Outline, parentId: number | undefined, index: number): void => {
      const { key, children, front, tabs, ...fields } = outline
      const node: SourceNode = { ...fields, id: idFor(outline), parentId, index }
      after.set(key, node)
      for (const [place, child] of children.entries()) visit(child, node.id, place)
      node.frontId = front && idFor(front)
      node.tabs = tabs?.map((tab) => (typeof tab === 'string' ? tab : idFor(tab)))
    }
    visit(root, undefined, 0)
    this.#nodes = after
    this.#keys = new Map([...after].map(([key, { id }]) => [id, key]))
    const finished = [...before].flatMap(([key, { id }]) => (after.has(key) ? [] : { key, id })).reverse()
    return {
      put: [...after].flatMap(([key, node]) => (sameValue(before.get(key), node) ? [] : node)),
      drop: finished.map(({ id }) => id),
      started: [...after.keys()].filter((key) => !before.has(key)),
      finished,
    }
  }

  #pathOf(node: SourceNode): string {
    const parent = this.nodeWith(node.parentId)
    return parent ? `${this.#pathOf(parent)}/${node.route}` : node.route
  }
}
