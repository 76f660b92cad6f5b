import type { ReactElement } from 'react'
import type { NavigationNode } from '../../core/tree/tree.ts'

export type RenderChild = (id: number, hidden: boolean) => ReactElement<{ id: number; hidden: boolean }>

/** The elements of a container's children. React passes over one that it has seen, which spares a deep stack most work. */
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
