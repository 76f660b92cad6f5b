import { useContext, type ReactNode } from 'react'
import { isSidebarHidden } from '../../core/tree/tree.ts'
import { CollapsedContext, useNodeValue } from '../contexts.ts'
import { useCoordinator } from '../hooks.ts'

/** The sidebar of a split. */
export interface SidebarState {
  readonly isShown: boolean
  /** False while the split shows one column at a time, or has no column but the sidebar. */
  readonly canHide: boolean
  readonly toggle: () => void
}

/** Returns the state of the nearest split's sidebar, for the app's own button or host. */
export function useSidebar(): SidebarState {
  const self = useCoordinator()
  let split: typeof self | undefined = self
  while (split && split.node.kind !== 'split') split = split.parent
  if (!split) throw new Error(`There is no split at or above ${self.path}, and so no sidebar.`)
  const isShown = !useNodeValue(split.id, ({ node }) => isSidebarHidden(node))
  const hasOthers = !!useNodeValue(split.id, ({ node }) => node.children.length > 1)
  const isCollapsed = useContext(CollapsedContext)
  return { isShown, canHide: hasOthers && !isCollapsed, toggle: () => void self.setSidebarShown(!isShown) }
}

/** A button that shows and hides the sidebar of the nearest split. Renders nothing if the sidebar cannot be hidden. */
export function SidebarButton({ label = 'Sidebar' }: { readonly label?: string }): ReactNode {
  const { isShown, canHide, toggle } = useSidebar()
  return (
    canHide && (
      <button type="button" className="navscope-bar-button" aria-label={label} aria-expanded={isShown} onClick={toggle}>
        <svg viewBox="0 0 24 24" width="24" height="24" fill="none" stroke="currentColor" aria-hidden>
          <rect x="3" y="5" width="18" height="14" rx="3" />
          <path d="M10 5v14" />
        </svg>
      </button>
    )
  )
}
