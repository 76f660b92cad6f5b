import { encode, type Json } from './codec.ts'
import type { RouteTable } from './routes/route-table.ts'
import { inputOf, type Column, type Kind, type ModalKind, type NavigationNode, type Params } from './tree.ts'

export const SAVED_TREE_VERSION = 1

/** A node in a saved tree. It has no id: restoring keeps the running nodes that have the same route and params. */
export interface SavedNode {
  readonly route: string
  /** Absent for a screen. */
  readonly kind?: Kind
  /** Encoded, so that dates, big integers, maps and sets survive JSON. */
  readonly params?: Json
  readonly as?: ModalKind
  readonly column?: Column
  /** For tabs, every tab in order. */
  readonly children?: readonly SavedNode[]
  readonly modal?: SavedNode
  readonly selected?: number
  readonly hidesSidebar?: boolean
  /** A tab that has not been shown. */
  readonly idle?: boolean
  /** Tabs that were changed while running. Otherwise a later build's own list of tabs is used. */
  readonly customTabs?: boolean
}

/** A tree as plain JSON, for `restore`. Every later release reads it. */
export interface SavedTree {
  readonly version: number
  readonly root: SavedNode
}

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
