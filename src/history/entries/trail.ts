import { hasTabs } from '../../core/containers/declared.ts'
import { frontChild, type NavigationNode } from '../../core/tree/tree.ts'

/**
 * Returns the trail: the nodes that the user came through, ending with the top node. Going back removes nodes from the
 * end of the trail.
 */
export function trailNodes(node: NavigationNode, trail: NavigationNode[] = []): NavigationNode[] {
  trail.push(node)
  const passed = hasTabs && node.tabs ? [frontChild(node)!] : node.children.slice(0, (node.selected ?? Infinity) + 1)
  for (const child of passed) trailNodes(child, trail)
  return node.modal ? trailNodes(node.modal, trail) : trail
}

/**
 * Returns a trail as text. Ids are left out because a reload changes them, and params because they change within one
 * entry.
 */
export function spellTrail(nodes: readonly NavigationNode[]): string {
  return nodes.map(({ route, tabs, selected }) => `${route}${hasTabs && tabs ? `:${selected}` : ''}/`).join('')
}
