import { reject } from '../rejection.ts'
import { NO_PARAMS } from '../routes/params.ts'
import type { SavedNode } from '../saved-tree.ts'
import type { NavigationNode, Tab } from '../tree.ts'
import { sameValue } from '../values.ts'
import { isAt } from './draft.ts'
import { addressIn, orLeaveOut, restoreNode, wasSavedFrom, type Restoring } from './restore.ts'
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
  const placed = new Set<number>()
  const claimed = new Set<number>()
  let selected = keepsRunning ? node.selected! : undefined
  for (const [savedIndex, savedTab] of savedTabs.entries()) {
    const isSelected = savedIndex === saved.selected
    if (keepsRunning && !isSelected) continue
    orLeaveOut(at, savedTab, () => {
      const same = node.children.find((child) => !claimed.has(child.id) && wasSavedFrom(savedTab, child))
      // A running tab goes by the params that it was opened with, whatever `setParams` did since.
      const { route, params = NO_PARAMS } = node.tabs?.find((tab) => same && tab.id === same.id) ?? addressIn(savedTab)
      const matches = isAt(draft, { route, params })
      const running = same ?? node.children.find((child) => !claimed.has(child.id) && matches(child))
      let index = tabs.findIndex(
        (tab, place) =>
          !placed.has(place) && tab.route === route && (!saved.customTabs || sameValue(tab.params, params)),
      )
      if (index < 0 && !saved.customTabs && !keepsRunning)
        reject('impossible', `it is no longer a tab of "${node.route}".`)
      const child = savedTab.idle ? undefined : restoreNode(at, savedTab, 'tab', running)
      if (index < 0) index = tabs.length
      placed.add(index)
      tabs[index] = { route, params, ...(child && { id: child.id }) }
      if (isSelected) selected = index
      if (!child) return
      children.push(child)
      claimed.add(child.id)
      // An earlier step of a batch may have built it only in passing. Now it is wanted, selected or not.
      if (draft.freshTabs.includes(child)) draft.freshTabs.splice(draft.freshTabs.indexOf(child), 1)
    })
  }
  if (!tabs.length) return undefined
  return withTabs(draft, { ...node, children }, tabs, selected ?? firstSelectable(draft, node, tabs))
}
