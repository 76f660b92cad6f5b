import { use, useCallback, useRef, useState, type ReactElement, type ReactNode } from 'react'
import type { LiveCoordinator } from '../core/runtime/live-coordinator.ts'
import { frontChild, type NavigationNode } from '../core/tree.ts'
import { CollapsedContext, LooksContext, NodeIdContext, useNodeValue, useStage } from './contexts.ts'
import { swipeBack } from './swipe-back.ts'

type ChildElement = ReactElement<{ id: number; hidden: boolean }>

/** React reads a store several times for each render. */
const outlines = /* @__PURE__ */ new WeakMap<NavigationNode, string>()

/** Differs when a container's children, or the one in front, are others. What is inside them does not count. */
export function outlineOf({ node }: LiveCoordinator): string {
  if (!outlines.has(node)) outlines.set(node, `${frontChild(node)?.id}:${node.children.map(({ id }) => id).join()}`)
  return outlines.get(node)!
}

/** The default host of every container: its children in one place, with all but the front one hidden. */
export function Host({ renderChild }: { renderChild: (id: number, hidden: boolean) => ChildElement }): ReactNode {
  const stage = useStage()
  const id = use(NodeIdContext)
  useNodeValue(id, outlineOf)
  const node = stage.engine.coordinators.get(id)?.node
  const { kind, route = '', children: nodes = [] } = node ?? {}
  const front = node && frontChild(node)
  const drawn = useRef<ChildElement[]>([])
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
  // React passes over an element that it has seen, which spares a deep stack most of its work.
  const children = (drawn.current = nodes.map((child, index) => {
    const hidden = isLayered && child !== front
    const last = drawn.current[index]
    return last?.props.id === child.id && last.props.hidden === hidden ? last : renderChild(child.id, hidden)
  }))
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
