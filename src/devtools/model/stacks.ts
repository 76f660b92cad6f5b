import type { Status, WireNode } from '../../bridge/wire.ts'
import { activeChain, chainTo, childrenByParent, pathOf, type Nodes } from './tree.ts'

export interface StackPath {
  stack: WireNode
  path: string
  members: WireNode[]
  isActive: boolean
}

/** Every stack with what is in it, in the order in which they started. */
export function stacksOf(nodes: Nodes): StackPath[] {
  const children = childrenByParent(nodes.values())
  const active = activeChain(nodes)
  return [...nodes.values()]
    .filter((node) => node.kind === 'stack')
    .toSorted((a, b) => a.id - b.id)
    .map((stack) => ({
      stack,
      path: pathOf(chainTo(nodes, stack)),
      members: (children.get(stack.id) ?? []).filter((child) => child.opened !== 'modal'),
      isActive: active.includes(stack),
    }))
}

/** Says how the address bar differs from the tree, if it does and the history is not about to mend that. */
export function disagreementIn({ url, history }: Status): string | undefined {
  if (!history || history.isBusy || !url) return undefined
  if (history.url === undefined) return `The address bar is outside the app, but the screen is that of ${url}.`
  const bare = (text: string) => text.replace(/#.*/s, '').replace(/(?<=.)\/(?=\?|$)/, '')
  return bare(history.url) === bare(url)
    ? undefined
    : `The address bar says ${history.url}, but the screen is that of ${url}.`
}
