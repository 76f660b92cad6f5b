import { hasTabs } from '../../core/containers/declared.ts'
import { frontChild, type NavigationNode } from '../../core/tree/tree.ts'

/** The nodes that the user came through to reach the top, the top last. Going back takes nodes off its end. */
export function trailNodes(node: NavigationNode, trail: NavigationNode[] = []): NavigationNode[] {
  trail.push(node)
  const passed = hasTabs && node.tabs ? [frontChild(node)!] : node.children.slice(0, (node.selected ?? Infinity) + 1)
  for (const child of passed) trailNodes(child, trail)
  return node.modal ? trailNodes(node.modal, trail) : trail
}

/** A trail as text. It has no ids, which a reload changes, and no params, which change within one entry. */
export function spellTrail(nodes: readonly NavigationNode[]): string {
  return nodes.map(({ route, tabs, selected }) => `${route}${hasTabs && tabs ? `:${selected}` : ''}/`).join('')
}
