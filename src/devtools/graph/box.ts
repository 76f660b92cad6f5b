import type { WireNode } from '../../bridge/wire.ts'

/** One item in the graph. A box has no position: the layout computes that. */
export interface Box {
  /** Stays the same from one tree to the next, so that the box keeps its place. */
  readonly key: string
  /** The full name, for search and the tooltip. */
  readonly name: string
  readonly label: string
  /** Secondary text, shown after the label. */
  readonly detail?: string | undefined
  /** For a route, the routes that it has redirected to. For a running node, the route that redirected to it. */
  redirect?: { direction: 'to' | 'from'; routes: string } | undefined
  /** A `fold` replaces the middle of a deep stack. Undefined if the kind is not known. */
  readonly kind: WireNode['kind'] | 'fold' | undefined
  /** The type of the edge that leads to this box. */
  readonly edge: 'root' | 'push' | 'tab' | 'modal' | 'column'
  readonly edgeLabel?: string | undefined
  /** `idle` means declared but not started. `started`, `changed` and `finished` show what a command did to the node. */
  readonly state: 'running' | 'idle' | 'leaked' | 'started' | 'changed' | 'finished'
  /**
   * `path`: on the active path. `front`: at the end of the active path. `passed`: below the top of a stack that is on
   * the active path.
   */
  readonly active?: 'path' | 'front' | 'passed' | undefined
  /** For a fold, the key that expands it. */
  readonly toggles?: string
  /** The id of the node that the box shows, if it shows a node. */
  readonly nodeId?: number | undefined
  /**
   * Set if the box can be collapsed. `hidden` is the number of boxes that it hides while collapsed, and otherwise 0.
   */
  collapse?: { hidden: number } | undefined
  /** The rows that are attached below this box. */
  readonly below: Row[]
}

/** Boxes from left to right, each connected to the previous box, such as the screens of a stack. */
export type Row = Box[]

function boxesIn(rows: readonly Row[]): Box[] {
  return rows.flatMap((row) => row.flatMap((box) => [box, ...boxesIn(box.below)]))
}

export const redirectText = (redirect: Box['redirect']) =>
  redirect && `${redirect.direction === 'to' ? '→' : '←'} ${redirect.routes}`

/** Sets each box's `redirect`, in place. */
export function withRedirects(top: Row, redirectOf: (box: Box) => Box['redirect']): Row {
  for (const box of boxesIn([top])) box.redirect = redirectOf(box)
  return top
}

/**
 * Returns a row of `box` followed by `right`. If `isCollapsed`, the boxes to the right and below are removed and
 * counted.
 */
export function collapsible(box: Box, right: Row, isCollapsed: boolean): Row {
  if (!right.length && !box.below.length) return [box]
  box.collapse = { hidden: isCollapsed ? boxesIn([right, ...box.below.splice(0)]).length : 0 }
  return isCollapsed ? [box] : [box, ...right]
}
