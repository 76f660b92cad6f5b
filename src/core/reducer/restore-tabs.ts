import { encode } from '../values/codec.ts'
import { reject } from '../commands/rejection.ts'
import { checkParams, NO_PARAMS } from '../routes/params.ts'
import { entryOf } from '../routes/route-table.ts'
import type { SavedNode } from '../tree/saved-tree.ts'
import { inputOf, type NavigationNode, type Tab } from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'
import { Pool } from './pool.ts'
import type { Restoring } from '../containers/container.ts'
import { addressIn, orLeaveOut, restoreNode, wasSavedFrom } from './restore.ts'
import { declaredTabs, firstSelectable, withTabs } from './tab-list.ts'

export function restoreTabs(
  at: Restoring,
  node: NavigationNode,
  saved: SavedNode,
  savedTabs: readonly SavedNode[],
): NavigationNode | undefined {
  const { draft } = at
  const keepsRunning = at.keepHiddenTabs && node.tabs
  const tabs: Tab[] = keepsRunning ? [...node.tabs] : saved.customTabs ? [] : declaredTabs(draft, node)
  const children = keepsRunning ? [...node.children] : []
  const places = new Pool<number>()
  for (const [place, tab] of tabs.entries()) places.add(tab.route, saved.customTabs && tab.params, place)
  const tabsById = new Map(node.tabs?.map((tab) => [tab.id, tab]))
  const [asSaved, asRunning] = [new Pool<NavigationNode>(), new Pool<NavigationNode>()]
  for (const child of node.children) {
    asSaved.add(child.route, encode(inputOf(child)), child)
    asRunning.add(child.route, child.params, child)
  }
  const claimed = new Set<number>()
  let selected = keepsRunning ? node.selected! : undefined
  for (const [savedIndex, savedTab] of savedTabs.entries()) {
    const isSelected = savedIndex === saved.selected
    if (keepsRunning && !isSelected) continue
    orLeaveOut(at, savedTab, () => {
      const same = asSaved.take(
        savedTab?.route,
        savedTab?.params,
        (child) => !claimed.has(child.id) && wasSavedFrom(savedTab, child),
      )
      // A running tab is identified by the params that it was opened with, even if `setParams` has changed them since.
      const { route, params = NO_PARAMS } = (same && tabsById.get(same.id)) ?? addressIn(savedTab)
      const checked = checkParams(entryOf(draft.table, route), params)
      const running =
        same ?? asRunning.take(route, checked, (child) => !claimed.has(child.id) && sameValue(child.params, checked))
      const fits = (place: number) => !saved.customTabs || sameValue(tabs[place]!.params, params)
      let index = places.take(route, saved.customTabs && params, fits) ?? -1
      if (index < 0 && !saved.customTabs && !keepsRunning)
        reject('impossible', `it is no longer a tab of "${node.route}".`)
      const child = savedTab.idle ? undefined : restoreNode(at, savedTab, 'tab', running)
      if (index < 0) index = tabs.length
      tabs[index] = { route, params, ...(child && { id: child.id }) }
      if (isSelected) selected = index
      if (!child) return
      children.push(child)
      claimed.add(child.id)
      // An earlier step of the batch may have built this tab. Take it out of `freshTabs`, so that it is kept even if it
      // is not selected.
      if (draft.freshTabs.includes(child)) draft.freshTabs.splice(draft.freshTabs.indexOf(child), 1)
    })
  }
  if (!tabs.length) return undefined
  return withTabs(draft, { ...node, children }, tabs, selected ?? firstSelectable(draft, node, tabs))
}
