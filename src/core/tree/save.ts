import { encode } from '../values/codec.ts'
import type { RouteTable } from '../routes/route-table.ts'
import { SAVED_TREE_VERSION, type SavedNode, type SavedTree } from './saved-tree.ts'
import { inputOf, type NavigationNode, type Params } from './tree.ts'

export function saveAddress(route: string, params: Params): SavedNode {
  return Object.keys(params).length ? { route, params: encode(params) } : { route }
}

export function saveNode(table: RouteTable, node: NavigationNode): SavedNode {
  const { kind, as, modal } = node
  const { container } = table.entries.get(node.route)!
  const inside = container?.save?.(table, node) ?? { children: node.children.map((child) => saveNode(table, child)) }
  return {
    ...saveAddress(node.route, inputOf(node)),
    ...(container && { kind, ...inside }),
    ...(as && { as }),
    ...(modal && { modal: saveNode(table, modal) }),
  }
}

export function saveTree(table: RouteTable, root: NavigationNode): SavedTree {
  return { version: SAVED_TREE_VERSION, root: saveNode(table, root) }
}
