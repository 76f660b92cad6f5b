import type { RouteTable } from '../routes/route-table.ts'
import { saveAddress, saveNode } from '../tree/save.ts'
import type { SavedNode } from '../tree/saved-tree.ts'
import type { NavigationNode } from '../tree/tree.ts'

export function saveTabs(table: RouteTable, node: NavigationNode): Partial<SavedNode> {
  const tabs = node.tabs!
  const declared = table.entries.get(node.route)!.parts
  const byId = new Map(node.children.map((child) => [child.id, child]))
  const children = tabs.map((tab) => {
    const started = byId.get(tab.id!)
    return started ? saveNode(table, started) : { ...saveAddress(tab.route, tab.params), idle: true }
  })
  const customTabs = tabs.length !== declared.length || tabs.some((tab, index) => tab.route !== declared[index]!.route)
  return { children, selected: node.selected, ...(customTabs && { customTabs }) }
}
