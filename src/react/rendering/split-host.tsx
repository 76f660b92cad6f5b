import { useContext, type ReactNode } from 'react'
import { frontChild, isSidebarHidden } from '../../core/tree/tree.ts'
import type { RenderChild } from './child-elements.ts'
import { CollapsedContext, LooksContext, NodeIdContext, useNodeValue, usePresenter } from '../contexts.ts'
import { edgeOf, outlineOf } from './host.tsx'
import { useCollapse } from './use-collapse.ts'

/** The default host of a split. It shows the columns side by side, or one at a time if the split is narrow. */
export function SplitHost({ renderChild }: { renderChild: RenderChild }): ReactNode {
  const presenter = usePresenter()
  const id = useContext(NodeIdContext)
  useNodeValue(id, outlineOf)
  const hidesSidebar = !!useNodeValue(id, ({ node }) => isSidebarHidden(node))
  const node = presenter.engine.coordinators.get(id)?.node
  const collapseBelow = useContext(LooksContext).views.get(node?.route ?? '')?.collapseBelow ?? 700
  const [isCollapsed, measure] = useCollapse(collapseBelow, hidesSidebar)
  return (
    <div className="navscope-host" ref={measure} data-collapsed={isCollapsed}>
      <CollapsedContext value={isCollapsed}>
        {node?.children.map((column, index) =>
          renderChild(column.id, isCollapsed ? column !== frontChild(node) : hidesSidebar && index === 0),
        )}
      </CollapsedContext>
      {isCollapsed && edgeOf(presenter, id)}
    </div>
  )
}
