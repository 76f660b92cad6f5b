import { useContext, useState, type ReactNode } from 'react'
import type { LiveCoordinator } from '../core/runtime/live-coordinator.ts'
import { frontChild, isSidebarHidden, type NavigationNode } from '../core/tree.ts'
import { ChildElements, type RenderChild } from './child-elements.ts'
import { CollapsedContext, LooksContext, NodeIdContext, useNodeValue, useStage } from './contexts.ts'
import { swipeBack } from './swipe-back.ts'
import { useCollapse } from './use-collapse.ts'

/** React reads a store several times for each render. */
const outlines = /* @__PURE__ */ new WeakMap<NavigationNode, string>()

/** Differs when a container's children, or the one in front, are others. What is inside them does not count. */
export function outlineOf({ node }: LiveCoordinator): string {
  if (!outlines.has(node))
    outlines.set(node, `${frontChild(node)?.id}${node.hidesSidebar}:${node.children.map(({ id }) => id).join()}`)
  return outlines.get(node)!
}

/** The default host of every container: its children in one place, with all but the front one hidden. */
export function Host({ renderChild }: { renderChild: RenderChild }): ReactNode {
  const stage = useStage()
  const id = useContext(NodeIdContext)
  useNodeValue(id, outlineOf)
  const node = stage.engine.coordinators.get(id)?.node
  const { kind, route = '', children: nodes = [] } = node ?? {}
  const front = node && frontChild(node)
  const [elements] = useState(() => new ChildElements())
  const hidesSidebar = !!node && isSidebarHidden(node)
  const [isCollapsed, measure] = useCollapse(
    useContext(LooksContext).views.get(route)?.collapseBelow ?? 700,
    hidesSidebar,
  )
  const isSplit = kind === 'split'
  const isLayered = !isSplit || isCollapsed
  const children = elements.of(
    nodes,
    (child) => (isLayered ? child !== front : hidesSidebar && child === nodes[0]),
    renderChild,
  )
  return (
    <div
      className="navscope-host"
      ref={isSplit ? measure : undefined}
      data-collapsed={isSplit ? isCollapsed : undefined}
    >
      {isSplit ? <CollapsedContext value={isCollapsed}>{children}</CollapsedContext> : children}
      {isLayered && kind !== 'tabs' && front !== nodes[0] && (
        <div
          className="navscope-edge"
          onPointerDown={(event) => swipeBack(stage, id, event.currentTarget, event.nativeEvent)}
        />
      )}
    </div>
  )
}
