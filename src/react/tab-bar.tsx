import { use, type ReactNode } from 'react'
import type { Coordinator } from '../core/coordinator.ts'
import { frontChild, type NavigationNode, type Params } from '../core/tree.ts'
import { NodeIdContext, useNodeValue, useStage } from './contexts.ts'

/** A place in the tab bar, started or not. */
export interface TabState {
  readonly route: string
  readonly params: Params
  readonly isSelected: boolean
  /** Selects it, selects it again, or runs its action. */
  readonly select: () => void
}

/** How a tab is drawn. */
export interface TabItem {
  readonly label: string
  readonly icon?: ReactNode
  /** Left out when it is 0 or empty. */
  readonly badge?: string | number
}

/** The props of `TabBar`. */
export interface TabBarProps {
  /** By route name, or a function for tabs that differ in their params. A tab with no item shows its route's name. */
  readonly items?: Readonly<Record<string, TabItem>> | ((tab: TabState) => TabItem)
  /** Hides the bar while the selected tab's stack is not at its root. */
  readonly hideWhenPushed?: boolean
  /** The accessible name of the bar. The default is "Tabs". */
  readonly label?: string
}

function nearestTabs(self: Coordinator | undefined): Coordinator | undefined {
  return !self || self.node.tabs ? self : nearestTabs(self.parent)
}

function useTabsId(): number {
  const self = useStage().engine.coordinators.get(use(NodeIdContext))
  const tabs = nearestTabs(self)
  if (self && !tabs)
    throw new Error(`There are no tabs at or above ${self.path}. Put the tab bar in the view of a tabs route.`)
  return tabs?.id ?? 0
}

function isPushed(node: NavigationNode | undefined): boolean {
  return !!node && (node.opened === 'push' || isPushed(frontChild(node)))
}

/** The tabs of the nearest `tabs` container, for a tab bar of the app's own. */
export function useTabs(): readonly TabState[] {
  const { coordinators } = useStage().engine
  const id = useTabsId()
  const tabs = useNodeValue(id, (self) => self.node.tabs)
  const selected = useNodeValue(id, (self) => self.node.selected)
  return (tabs ?? []).map(({ route, params }, index, all) => {
    // A recording that names the tab still replays after tabs are reordered.
    const hasTwin = all.some((other, at) => at !== index && other.route === route)
    const select = () => void coordinators.get(id)?.selectTab(hasTwin ? { route, params } : { route })
    return { route, params, isSelected: index === selected, select }
  })
}

/** A button for each tab. Render it beside `children` in the view of a `tabs` route. */
export function TabBar({ items, hideWhenPushed, label = 'Tabs' }: TabBarProps): ReactNode {
  const tabs = useTabs()
  const hidden = useNodeValue(useTabsId(), (self) => hideWhenPushed && isPushed(frontChild(self.node)))
  return (
    <nav className="navscope-tab-bar" aria-label={label} hidden={hidden}>
      {tabs.map((tab, index) => {
        const item = typeof items === 'function' ? items(tab) : items?.[tab.route]
        return (
          <button key={index} type="button" aria-current={tab.isSelected ? 'page' : undefined} onClick={tab.select}>
            {item?.icon}
            <span>{item?.label ?? tab.route}</span>
            {!!item?.badge && <span className="navscope-badge">{item.badge}</span>}
          </button>
        )
      })}
    </nav>
  )
}
