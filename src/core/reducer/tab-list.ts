import { NO_PARAMS } from '../routes/params.ts'
import { entryOf } from '../routes/route-table.ts'
import type { NavigationNode, Params, Tab } from '../tree/tree.ts'
import { addressOfPart, build } from './build.ts'
import type { Draft } from './draft.ts'

export function declaredTabs(draft: Draft, node: NavigationNode, goal?: Params): Tab[] {
  return entryOf(draft.table, node.route).parts.map((part) => ({
    route: part.route,
    params: addressOfPart(draft, node, part, goal).params ?? NO_PARAMS,
  }))
}

/** Whether the tab has an action. Such a tab runs its action instead of being selected. */
export function hasAction(draft: Draft, node: NavigationNode, tab: Tab): boolean {
  return Object.hasOwn(entryOf(draft.table, node.route).options.actions ?? {}, tab.route)
}

export function firstSelectable(draft: Draft, node: NavigationNode, tabs: readonly Tab[]): number {
  const first = tabs.findIndex((tab) => !hasAction(draft, node, tab))
  return Math.max(first, 0)
}

/**
 * Returns `node` with the `wanted` tabs. Builds the selected tab's node if needed, and keeps the nodes of the other
 * tabs that have already started.
 */
export function withTabs(
  draft: Draft,
  node: NavigationNode,
  wanted: readonly Tab[],
  selected: number,
  goal?: Params,
): NavigationNode {
  const running = new Map(node.children.map((child) => [child.id, child]))
  const children: NavigationNode[] = []
  const tabs = wanted.map((tab, index): Tab => {
    let child = running.get(tab.id!)
    if (index === selected && !child) {
      child = build(draft, tab, 'tab', goal)
      draft.freshTabs.push(child)
    }
    if (!child || (index !== selected && draft.freshTabs.includes(child)))
      return { route: tab.route, params: tab.params }
    children.push(child)
    return tab.id === child.id ? tab : { ...tab, id: child.id }
  })
  return { ...node, children, tabs, selected }
}
