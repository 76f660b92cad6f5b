import type { ReactElement } from 'react'
import type { NavigationNode } from '../../core/tree/tree.ts'

export type RenderChild = (id: number, hidden: boolean) => ReactElement<{ id: number; hidden: boolean }>

/**
 * Returns a function that makes the React elements of a container's children, and reuses those that are unchanged.
 * React skips a reused element, which saves most of the work for a deep stack.
 */
export function createChildElements(
  render: RenderChild,
): (nodes: readonly NavigationNode[], front: NavigationNode | undefined) => ReactElement[] {
  let elements: ReturnType<RenderChild>[] = []
  return (nodes, front) => {
    elements = nodes.map((node, index) => {
      const hidden = node !== front
      const last = elements[index]
      return last?.props.id === node.id && last.props.hidden === hidden ? last : render(node.id, hidden)
    })
    return elements
  }
}
