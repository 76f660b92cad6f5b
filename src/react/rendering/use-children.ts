import { useContext } from 'react'
import { frontChild, type Opened } from '../../core/tree/tree.ts'
import { NodeIdContext, useNodeValue, usePresenter } from '../contexts.ts'
import { outlineOf } from './host.tsx'

/** A running child of a container. */
export interface Child {
  readonly id: number
  readonly route: string
  /** How the child was opened. In a split, this is the child's column. */
  readonly opened: Opened
  /** Whether it is the top of the stack, the selected tab or the focused column. */
  readonly isFront: boolean
}

/**
 * Returns the children of the container that this view renders, for the app's own host. Render each child with
 * `NodeView`.
 */
export function useChildren(): readonly Child[] {
  const id = useContext(NodeIdContext)
  useNodeValue(id, outlineOf)
  const node = usePresenter().engine.coordinators.get(id)?.node
  const front = node && frontChild(node)
  return (node?.children ?? []).map((child) => ({
    id: child.id,
    route: child.route,
    opened: child.opened,
    isFront: child === front,
  }))
}
