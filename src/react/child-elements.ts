import type { ReactElement } from 'react'
import type { NavigationNode } from '../core/tree.ts'

export type RenderChild = (id: number, hidden: boolean) => ReactElement<{ id: number; hidden: boolean }>

/** The elements of a container's children. React passes over one that it has seen, which spares a deep stack most work. */
export class ChildElements {
  #last: ReturnType<RenderChild>[] = []

  of(
    nodes: readonly NavigationNode[],
    isHidden: (node: NavigationNode) => boolean,
    render: RenderChild,
  ): ReactElement[] {
    return (this.#last = nodes.map((node, index) => {
      const hidden = isHidden(node)
      const last = this.#last[index]
      return last?.props.id === node.id && last.props.hidden === hidden ? last : render(node.id, hidden)
    }))
  }
}
