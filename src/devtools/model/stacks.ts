import { isUrlAstray, type Status, type WireNode } from '../../bridge/wire.ts'
import { activeChain, chainTo, childrenByParent, pathOf, type Nodes } from './tree.ts'

export interface StackPath {
  stack: WireNode
  path: string
  members: WireNode[]
  isActive: boolean
}

/** Returns every stack with its members, in the order in which the stacks started. */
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

/**
 * Describes how the address bar differs from the tree. Returns undefined if they agree, or if the history is about to
 * correct the URL.
 */
export function disagreementIn(status: Status): string | undefined {
  if (!isUrlAstray(status)) return undefined
  const shown = status.history?.url === undefined ? 'is outside the app' : `says ${status.history.url}`
  return `The address bar ${shown}, but the screen is that of ${status.url}.`
}
