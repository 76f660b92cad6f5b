import type { Draft, Reducers } from '../reducer/draft.ts'
import type { Leg } from '../reducer/navigate.ts'
import type { Restoring } from '../reducer/restore.ts'
import type { Declaration, RouteRef } from '../routes/route.ts'
import type { RouteEntry, RouteTable } from '../routes/route-table.ts'
import type { SavedNode } from '../tree/saved-tree.ts'
import type { Column, NavigationNode, Params } from '../tree/tree.ts'

/**
 * All that sets one kind of container apart. The reducer reaches it only through a route of that kind, so an app
 * ships only the kinds that it declares.
 */
export interface Container {
  /** The routes that it is declared with. One that is required but missing is listed as undefined. */
  partsOf(options: Declaration): [ref: RouteRef | undefined, column?: Column][]
  /** Rejects a fault in a declaration that only this kind can have. */
  check?(entry: RouteEntry): void
  /** `node` with the children that its route starts with, in place of any that it has. */
  fill(draft: Draft, node: NavigationNode, goal?: Params): NavigationNode
  /** `node` with the leg's route in front, and no modal of its own. */
  reach(leg: Leg, node: NavigationNode): NavigationNode
  /** Fields of a saved node that only this kind has. Its `children` stand in for the running ones. */
  save?(table: RouteTable, node: NavigationNode): Partial<SavedNode>
  /** `node` with the children that were saved, or undefined if none of them can be made. */
  restore(
    at: Restoring,
    node: NavigationNode,
    saved: SavedNode,
    children: readonly SavedNode[],
  ): NavigationNode | undefined
  /** `node` without `child` and what was opened from it. Absent if no child can leave. */
  without?(draft: Draft, node: NavigationNode, child: NavigationNode): NavigationNode
  /** The commands that only this kind takes. */
  readonly reducers?: Partial<Reducers>
}
