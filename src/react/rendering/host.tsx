import { useContext, useState, type ReactNode } from 'react'
import type { LiveCoordinator } from '../../core/runtime/live-coordinator.ts'
import { frontChild, type NavigationNode } from '../../core/tree/tree.ts'
import { createChildElements, type RenderChild } from './child-elements.ts'
import { NodeIdContext, useNodeValue, usePresenter } from '../contexts.ts'
import type { Presenter } from '../transitions/presenter.ts'
import { swipeBack } from '../transitions/swipe-back.ts'

/** A cache for `outlineOf`, because React reads a store several times for each render. */
const outlines = /* @__PURE__ */ new WeakMap<NavigationNode, string>()

/**
 * Returns a string that changes when a container's list of children, or its front child, changes. Changes inside the
 * children do not affect the string.
 */
export function outlineOf({ node }: LiveCoordinator): string {
  if (!outlines.has(node)) outlines.set(node, `${frontChild(node)?.id}:${node.children.map(({ id }) => id).join()}`)
  return outlines.get(node)!
}

/** Renders the strip from which a swipe back starts, if container `id` has a child to go back to. */
export function edgeOf(presenter: Presenter, id: number): ReactNode {
  const node = presenter.engine.coordinators.get(id)?.node
  if (!node || node.tabs || frontChild(node) === node.children[0]) return null
  return (
    <div
      className="navscope-edge"
      onPointerDown={(event) => swipeBack(presenter, id, event.currentTarget, event.nativeEvent)}
    />
  )
}

/**
 * The default host of every container except a split. It renders all children in one place, and hides all except the
 * front child.
 */
export function Host({ renderChild }: { renderChild: RenderChild }): ReactNode {
  const presenter = usePresenter()
  const id = useContext(NodeIdContext)
  useNodeValue(id, outlineOf)
  const node = presenter.engine.coordinators.get(id)?.node
  const [elementsOf] = useState(() => createChildElements(renderChild))
  return (
    <div className="navscope-host">
      {node && elementsOf(node.children, frontChild(node))}
      {edgeOf(presenter, id)}
    </div>
  )
}
