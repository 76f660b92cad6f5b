import type { WireNode } from '../../bridge/wire.ts'
import { groupBy } from './group-by.ts'

/**
 * A flat tree, with parents before children. It comes from the page, so no code here assumes that it is complete or
 * acyclic.
 */
export type Nodes = ReadonlyMap<number, WireNode>

/** Higher than the core's limit on nesting. */
export const MAX_DEPTH = 256

export function rootOf(nodes: Nodes): WireNode | undefined {
  for (const node of nodes.values()) if (node.parentId === undefined) return node
  return undefined
}

function follow(nodes: Nodes, first: WireNode | undefined, link: 'parentId' | 'frontId'): WireNode[] {
  const chain: WireNode[] = []
  for (let node = first; node && chain.length < MAX_DEPTH; node = nodes.get(node[link]!)) chain.push(node)
  return chain
}

/** Returns the nodes from the root to the node that the user sees on top. */
export function activeChain(nodes: Nodes): WireNode[] {
  return follow(nodes, rootOf(nodes), 'frontId')
}

/** From the root to `node`. */
export function chainTo(nodes: Nodes, node: WireNode): WireNode[] {
  return follow(nodes, node, 'parentId').reverse()
}

export function pathOf(chain: readonly WireNode[]): string {
  return chain.map((node) => node.route).join('/')
}

/** Each node's children in order, its modal last. */
export function childrenByParent(nodes: Iterable<WireNode>): Map<number | undefined, WireNode[]> {
  const children = groupBy(nodes, (node) => node.parentId)
  const place = (node: WireNode) => (node.opened === 'modal' ? Number.MAX_SAFE_INTEGER : node.index)
  for (const siblings of children.values()) siblings.sort((a, b) => place(a) - place(b))
  return children
}

/**
 * Returns a node's first two string or number params, such as `42`, to distinguish it from other nodes of its route.
 */
export function paramsInBrief({ params }: Pick<WireNode, 'params'>): string {
  if (typeof params !== 'object' || !params) return ''
  const plain = Object.values(params).filter((value) => typeof value === 'string' || typeof value === 'number')
  return plain.slice(0, 2).join(' ').slice(0, 60)
}

/**
 * Returns a route's name without the prefix that it shares with its parent. Routers that name routes by path repeat the
 * parent's name as a prefix.
 */
export function labelOf(name: string, parent = ''): string {
  const [own, above] = [name, parent].map((text) => text.split(/(?<![.[(])\.(?![.)])/)) as [string[], string[]]
  let shared = 0
  // The root of an adapter's tree is named `app`, but that name is not a path prefix.
  if (parent === 'app') return name
  while (shared < own.length - 1 && own[shared] === above[shared]) shared++
  return own.slice(shared).join('.')
}
