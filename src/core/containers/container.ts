import type { Address } from '../commands/command.ts'
import type { Draft, Reducers } from '../reducer/draft.ts'
import type { Declaration, RouteRef } from '../routes/route.ts'
import type { RouteEntry, RouteTable } from '../routes/route-table.ts'
import type { SavedNode } from '../tree/saved-tree.ts'
import type { Column, NavigationNode, Opened, Params } from '../tree/tree.ts'

/** The path to a destination (the goal), through the routes that contain it as a part or list it in `routes`. */
export interface Way {
  readonly draft: Draft
  readonly goal: Address
  /**
   * Maps each route that contains the goal, at any depth, to the next route towards the goal. The goal itself maps to
   * undefined.
   */
  readonly next: ReadonlyMap<string, string | undefined>
}

/** One step of a `Way`: from a container to a route inside it. */
export interface Leg {
  readonly way: Way
  readonly route: string
  readonly address: Address
  /** Whether the route is a declared part of the container, such as its root, rather than only listed in `routes`. */
  readonly isPart: boolean
  /** The next route towards the goal, if the same container must open that route too. */
  readonly beside: string | undefined
  /** Whether a running node can be reused for the route. */
  readonly fits: (node: NavigationNode) => boolean
  readonly make: (opened: Opened) => NavigationNode
  /** Takes the route's node, and returns it with the remaining routes towards the goal opened in front. */
  readonly enter: (node: NavigationNode) => NavigationNode
}

/** The state of a `restore` command at one level of the saved tree. */
export interface Restoring {
  readonly draft: Draft
  readonly keepHiddenTabs: boolean
  readonly depth: number
}

/**
 * The behaviour that is specific to one kind of container. The reducer reaches this object only through a route of that
 * kind, so an app's bundle includes only the kinds that the app declares.
 */
export interface Container {
  /**
   * Returns the container's parts: the routes that it is declared with, such as a stack's root. A required part that is
   * missing is listed as undefined.
   */
  partsOf(options: Declaration): [ref: RouteRef | undefined, column?: Column][]
  /** Rejects a declaration with a mistake that is specific to this kind of container. */
  check?(entry: RouteEntry): void
  /** Returns `node` with its route's initial children in place of its current children. */
  fill(draft: Draft, node: NavigationNode, goal?: Params): NavigationNode
  /** Does one step of `navigate`. Returns `node` with `leg.route` in front, and without a modal of its own. */
  reach(leg: Leg, node: NavigationNode): NavigationNode
  /** Returns the fields of a saved node that are specific to this kind, including the `children` to save. */
  save?(table: RouteTable, node: NavigationNode): Partial<SavedNode>
  /** Returns `node` with the saved children, or undefined if none of them can be restored. */
  restore(
    at: Restoring,
    node: NavigationNode,
    saved: SavedNode,
    children: readonly SavedNode[],
  ): NavigationNode | undefined
  /**
   * Returns `node` without `child` and the nodes that were opened from `child`. Absent for kinds whose children cannot
   * be closed.
   */
  without?(draft: Draft, node: NavigationNode, child: NavigationNode): NavigationNode
  /** The reducers of the commands that only this kind handles. */
  readonly reducers?: Partial<Reducers>
}
