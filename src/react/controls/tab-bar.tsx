import { useContext, useLayoutEffect, useRef, type ReactNode } from 'react'
import type { Coordinator } from '../../core/coordinator.ts'
import { frontChild, type NavigationNode, type Params } from '../../core/tree/tree.ts'
import { NodeIdContext, useNodeValue, usePresenter } from '../contexts.ts'

/** A tab in the tab bar, whether it has started or not. */
export interface TabState {
  readonly route: string
  readonly params: Params
  readonly isSelected: boolean
  /** Acts as a tap on the tab: selects the tab (again, if it is already selected), or runs its action. */
  readonly select: () => void
}

/** How a tab is drawn. */
export interface TabItem {
  readonly label: string
  readonly icon?: ReactNode
  /** Left out when it is 0 or empty. */
  readonly badge?: string | number
  /** Sets a search tab apart from the others, at the end of the bar. */
  readonly role?: 'search'
}

/** The props of `TabBar`. */
export interface TabBarProps {
  /**
   * The items by route name, or a function for tabs that differ only in their params. A tab with no item shows its
   * route's name.
   */
  readonly items?: Readonly<Record<string, TabItem>> | ((tab: TabState) => TabItem)
  /** Hides the bar while the selected tab's stack is not at its root. */
  readonly hideWhenPushed?: boolean
  /** Hides the bar, whatever is pushed. */
  readonly hidden?: boolean
  /** The accessible name of the bar. The default is "Tabs". */
  readonly label?: string
}

function nearestTabs(self: Coordinator | undefined): Coordinator | undefined {
  return !self || self.node.tabs ? self : nearestTabs(self.parent)
}

function useTabsId(): number {
  const self = usePresenter().engine.coordinators.get(useContext(NodeIdContext))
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
  const { coordinators } = usePresenter().engine
  const id = useTabsId()
  const tabs = useNodeValue(id, (self) => self.node.tabs)
  const selected = useNodeValue(id, (self) => self.node.selected)
  const counts = new Map<string, number>()
  for (const { route } of tabs ?? []) counts.set(route, (counts.get(route) ?? 0) + 1)
  return (tabs ?? []).map(({ route, params }, index) => {
    // Select the tab by route and not by index, so that a recording still replays after the tabs are reordered.
    const hasTwin = counts.get(route)! > 1
    const select = () => void coordinators.get(id)?.selectTab(hasTwin ? { route, params } : { route })
    return { route, params, isSelected: index === selected, select }
  })
}

/** A button for each tab. Render it beside `children` in the view of a `tabs` route. */
export function TabBar({ items, hideWhenPushed, hidden, label = 'Tabs' }: TabBarProps): ReactNode {
  const presenter = usePresenter()
  const isCovered = useNodeValue(useTabsId(), (self) => hideWhenPushed && isPushed(frontChild(self.node)))
  const isHidden = !!(hidden || isCovered)
  const bar = useRef<HTMLElement>(null)
  const wasHidden = useRef(isHidden)
  useLayoutEffect(() => {
    if (wasHidden.current === isHidden) return
    wasHidden.current = isHidden
    if (presenter.wish.transition !== 'none')
      presenter.motion.play('bar', [[bar.current!, isHidden ? 'exit' : 'enter']])
  }, [presenter, isHidden])
  const buttons = useTabs()
    .map((tab, index) => ({ tab, index, item: typeof items === 'function' ? items(tab) : items?.[tab.route] }))
    .sort((a, b) => Number(!!a.item?.role) - Number(!!b.item?.role))
  return (
    <nav className="navscope-tab-bar" aria-label={label} hidden={isHidden} inert={isHidden} ref={bar}>
      {buttons.map(({ tab, index, item }) => (
        <button
          key={index}
          type="button"
          aria-current={tab.isSelected ? 'page' : undefined}
          data-role={item?.role}
          onClick={tab.select}
        >
          {item?.icon}
          <span>{item?.label ?? tab.route}</span>
          {!!item?.badge && <span className="navscope-badge">{item.badge}</span>}
        </button>
      ))}
    </nav>
  )
}
