import type { ReactElement } from 'react'
import type { NavigationNode } from '../core/tree.ts'

export type RenderChild = (id: number, hidden: boolean) => ReactElement<{ id: number; hidden: boolean }>

/** The elements of a container's children. React passes over one that it has seen, which spares a deep stack most work. */
export class ChildElements {
  #last: ReturnType<RenderChild>[] = []

  /** All but `front` are hidden, if there is one. */
  of(nodes: readonly NavigationNode[], front: NavigationNode | undefined, render: RenderChild): ReactElement[] {
    return (this.#last = nodes.map((node, index) => {
      const hidden = !!front && node !== front
      const last = this.#last[index]
      return last?.props.id === node.id && last.props.hidden === hidden ? last : render(node.id, hidden)
    }))
  }
}
