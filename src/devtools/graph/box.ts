import type { WireNode } from '../../bridge/wire.ts'

/** One thing drawn in the graph. It knows nothing of where: that is the layout's job. */
export interface Box {
  /** The same from one tree to the next, so that the box stays put. */
  readonly key: string
  /** The whole name, for a search and a tooltip. */
  readonly name: string
  readonly label: string
  /** Said quietly after the label. */
  readonly detail?: string | undefined
  /** The routes that it has redirected to, or for a running node the route that redirected to it. */
  redirect?: { direction: 'to' | 'from'; routes: string } | undefined
  /** A `fold` stands for the middle of a deep stack. Undefined where the kind is not known. */
  readonly kind: WireNode['kind'] | 'fold' | undefined
  /** How it hangs from what comes before it. */
  readonly edge: 'root' | 'push' | 'tab' | 'modal' | 'column'
  readonly edgeLabel?: string | undefined
  /** `idle`: declared but not started. `started`, `changed` and `finished` are the difference that a command made. */
  readonly state: 'running' | 'idle' | 'leaked' | 'started' | 'changed' | 'finished'
  /** On the active path, at its end, or `passed` on the way: under the top of a stack that is on it. */
  readonly active?: 'path' | 'front' | 'passed' | undefined
  /** For a fold, the key that opens it. */
  readonly toggles?: string
  /** The node that it stands for, if it is one. */
  readonly nodeId?: number | undefined
  /** Whether it has anything under it to collapse, and if collapsed, how many boxes that hides. */
  collapse?: { hidden: number } | undefined
  /** The rows that hang under it. */
  readonly below: Row[]
}

/** Boxes from left to right, each hanging from the one before: a stack's path. */
export type Row = Box[]

function boxesIn(rows: readonly Row[]): Box[] {
  return rows.flatMap((row) => row.flatMap((box) => [box, ...boxesIn(box.below)]))
}

export const redirectText = (redirect: Box['redirect']) =>
  redirect && `${redirect.direction === 'to' ? '→' : '←'} ${redirect.routes}`

/** Gives each box its mark of a redirect, if it has one. */
export function withRedirects(top: Row, redirectOf: (box: Box) => Box['redirect']): Row {
  for (const box of boxesIn([top])) box.redirect = redirectOf(box)
  return top
}

/** Finishes a box and what follows it on its row: if `isCollapsed`, all that hangs from it is hidden and counted. */
export function collapsible(box: Box, right: Row, isCollapsed: boolean): Row {
  if (!right.length && !box.below.length) return [box]
  box.collapse = { hidden: isCollapsed ? boxesIn([right, ...box.below.splice(0)]).length : 0 }
  return isCollapsed ? [box] : [box, ...right]
}
