import type { CommandOf } from '../commands/command.ts'
import { reject } from '../commands/rejection.ts'
import { entryOf } from '../routes/route-table.ts'
import { frontChild, isSidebarHidden, type Chain, type Column, type NavigationNode, type Params } from '../tree/tree.ts'
import { addressOfPart, build } from './build.ts'
import { isAt, nearest, put, uncover, withChild, type Draft } from './draft.ts'

export const COLUMNS = ['sidebar', 'content', 'detail'] as const

/**
 * Builds the initial node of each of `columns`. Skips a column that is not declared, and a content or detail column
 * whose params are not available.
 */
export function buildColumns(
  draft: Draft,
  split: NavigationNode,
  columns: readonly Column[],
  goal?: Params,
): NavigationNode[] {
  return entryOf(draft.table, split.route).parts.flatMap((part) => {
    if (!columns.includes(part.column!)) return []
    const address = addressOfPart(draft, split, part, goal)
    return address.params || part.column === 'sidebar' ? build(draft, address, part.column!, goal) : []
  })
}

/** The column that `route` is declared for. Any other route is a detail. */
export function columnFor(draft: Draft, split: NavigationNode, route: string): Column {
  return entryOf(draft.table, split.route).parts.find((part) => part.route === route)?.column ?? 'detail'
}

function columnsBefore(split: NavigationNode, column: Column): NavigationNode[] {
  return split.children.filter((child) => COLUMNS.indexOf(child.opened as Column) < COLUMNS.indexOf(column))
}

export function withSidebar(split: NavigationNode, isHidden: boolean): NavigationNode {
  const { hidesSidebar: _old, ...rest } = split
  return isHidden ? { ...rest, hidesSidebar: true } : rest
}

/**
 * Returns `split` with `node` in its column, and that column selected. If `node` is new, the later columns are reset to
 * their initial nodes.
 */
export function withColumn(draft: Draft, split: NavigationNode, node: NavigationNode, goal?: Params): NavigationNode {
  // If the user has gone back to a hidden sidebar, the sidebar stays visible from now on.
  split = withSidebar(split, isSidebarHidden(split))
  const kept = split.children.findIndex((child) => child.id === node.id)
  if (kept >= 0) return { ...split, children: split.children.with(kept, node), selected: kept }
  const column = node.opened as Column
  const before = columnsBefore(split, column)
  const after = buildColumns(draft, split, COLUMNS.slice(COLUMNS.indexOf(column) + 1), goal)
  return { ...split, children: [...before, node, ...after], selected: before.length }
}

/**
 * Returns `split` with `column` and all later columns reset to their initial nodes. The previous column is selected.
 */
export function withoutColumn(draft: Draft, split: NavigationNode, column: Column): NavigationNode {
  const before = columnsBefore(split, column)
  const after = buildColumns(draft, split, COLUMNS.slice(COLUMNS.indexOf(column)))
  return { ...split, children: [...before, ...after], selected: before.length - 1 }
}

export function showDetail(draft: Draft, chain: Chain, command: CommandOf<'showDetail'>): void {
  const matches = isAt(draft, command)
  const level = nearest(chain, 'split', (node) => node.kind === 'split')
  const split = chain[level]!
  const column = command.column ?? (columnFor(draft, split, command.route) === 'content' ? 'content' : 'detail')
  const kept = split.children.find((child) => child.opened === column && matches(child))
  const front = frontChild(split)!
  if (kept === front) return void draft.notes.push(`"${command.route}" was already showing.`)
  // Dismiss the modals of the selected column. They would stay on screen but leave the active path, so `back` could not
  // reach them.
  const bare = withChild(split, front, uncover(front))
  put(draft, chain, level, withColumn(draft, bare, kept ?? build(draft, command, column)))
}

export function setSidebarShown(draft: Draft, chain: Chain, { shown }: CommandOf<'setSidebarShown'>): void {
  const level = nearest(chain, 'split', (node) => node.kind === 'split')
  const split = chain[level]!
  if (shown !== isSidebarHidden(split))
    return void draft.notes.push(`The sidebar was already ${shown ? 'shown' : 'hidden'}.`)
  if (!split.children[1]) reject('impossible', `"${split.route}" has no other column to show yet.`)
  const sidebar = split.children[0]!
  const next = split.selected ? split : { ...withChild(split, sidebar, uncover(sidebar)), selected: 1 }
  put(draft, chain, level, withSidebar(next, !shown))
}
