import { build } from '../reducer/build.ts'
import { uncover, withoutModal } from '../reducer/draft.ts'
import { addressOn, serves } from '../reducer/navigate.ts'
import { restoreRun } from '../reducer/restore.ts'
import {
  buildColumns,
  columnFor,
  COLUMNS,
  setSidebarShown,
  showDetail,
  withColumn,
  withoutColumn,
  withSidebar,
} from '../reducer/split.ts'
import { declarer, type Declare, type SplitOptions } from '../routes/route.ts'
import { entryOf } from '../routes/route-table.ts'
import { saveNode } from '../tree/save.ts'
import { inputOf, type Column } from '../tree/tree.ts'
import { noteSplit } from './declared.ts'

const declare = /* @__PURE__ */ declarer<SplitOptions>('split', {
  partsOf: (options) =>
    COLUMNS.filter((column) => column === 'sidebar' || options[column]).map((column) => [options[column], column]),

  fill: (draft, node, goal) => ({
    ...withSidebar(node, false),
    children: buildColumns(draft, node, COLUMNS, goal),
    selected: 0,
  }),

  reach({ way, route, fits, make, enter }, node) {
    const { draft, goal } = way
    const column = columnFor(draft, node, route)
    const content =
      column === 'detail' && entryOf(draft.table, node.route).parts.find((part) => part.column === 'content')
    const listed = content ? addressOn(way, content.route, inputOf(node)) : undefined
    let next = withoutModal(node)
    if (listed?.params && !node.children.some(serves(way, listed.route))) {
      next = withColumn(draft, next, build(draft, listed, 'content', goal.params))
    }
    const kept = next.children.find((child) => child.opened === column && fits(child))
    return withColumn(draft, uncover(next), enter(kept ? uncover(kept) : make(column)))
  },

  save: (table, { children, selected, hidesSidebar }) => ({
    children: children.map((column) => ({ ...saveNode(table, column), column: column.opened as Column })),
    selected,
    ...(hidesSidebar && { hidesSidebar }),
  }),

  restore(at, node, saved, savedColumns) {
    const restored = restoreRun(at, node, savedColumns, (index, before) => {
      const column = index ? COLUMNS.slice(index).find((name) => name === savedColumns[index]?.column) : 'sidebar'
      if (!column || before?.opened === 'detail') return undefined
      return [column, node.children.find((child) => child.opened === column)]
    })
    if (!restored) return undefined
    const { children } = restored
    const selected =
      Number.isInteger(saved.selected) && children[saved.selected!] ? saved.selected : children.length - 1
    const lost = COLUMNS.slice(COLUMNS.indexOf(children.at(-1)!.opened as Column) + 1)
    // Back and Forward do not change whether a running split shows its sidebar, just as they leave hidden tabs alone.
    const { hidesSidebar } = at.keepHiddenTabs && node.children.length ? node : saved
    return {
      ...withSidebar(node, hidesSidebar === true),
      children: [...children, ...buildColumns(at.draft, node, lost)],
      selected,
    }
  },

  without: (draft, node, child) => withoutColumn(draft, node, child.opened as Column),

  reducers: { showDetail, setSidebarShown },
})

/** Declares a split: a sidebar, an optional middle column and a detail. */
export const split: Declare<SplitOptions> = (name, ...options) => {
  noteSplit()
  return declare(name, ...options)
}
