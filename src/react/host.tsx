import { use, useCallback, useState, type ReactNode } from 'react'
import type { LiveCoordinator } from '../core/runtime/live-coordinator.ts'
import { frontChild } from '../core/tree.ts'
import { CollapsedContext, LooksContext, NodeIdContext, useNodeValue, useStage } from './contexts.ts'
import { swipeBack } from './swipe-back.ts'

/** The id of the child in front, then those of all the children. */
export function outlineOf({ node }: LiveCoordinator): string {
  return [frontChild(node)!, ...node.children].map(({ id }) => id).join()
}

/** The default host of every container: its children in one place, with all but the front one hidden. */
export function Host({ renderChild }: { renderChild: (id: number, hidden: boolean) => ReactNode }): ReactNode {
  const stage = useStage()
  const id = use(NodeIdContext)
  const [front, ...ids] = useNodeValue(id, outlineOf)?.split(',').map(Number) ?? []
  const { kind, route = '' } = stage.engine.coordinators.get(id)?.node ?? {}
  const collapseBelow = use(LooksContext).views.get(route)?.collapseBelow ?? 700
  const [isCollapsed, setCollapsed] = useState(false)
  const measure = useCallback(
    (element: HTMLDivElement) => {
      // A split that is not laid out has no width, and stays as it was.
      const update = () => element.offsetWidth && setCollapsed(element.offsetWidth < collapseBelow)
      const observer = globalThis.ResizeObserver && new ResizeObserver(update)
      update()
      observer?.observe(element)
      return () => observer?.disconnect()
    },
    [collapseBelow],
  )
  const isSplit = kind === 'split'
  const isLayered = !isSplit || isCollapsed
  const children = ids.map((child) => renderChild(child, isLayered && child !== front))
  return (
    <div
      className="navscope-host"
      ref={isSplit ? measure : undefined}
      data-collapsed={isSplit ? isCollapsed : undefined}
    >
      {isSplit ? <CollapsedContext value={isCollapsed}>{children}</CollapsedContext> : children}
      {isLayered && kind !== 'tabs' && front !== ids[0] && (
        <div
          className="navscope-edge"
          onPointerDown={(event) => swipeBack(stage, id, event.currentTarget, event.nativeEvent)}
        />
      )}
    </div>
  )
}
