import { encode } from '../../core/values/codec.ts'
import { hasSwitchers } from '../../core/containers/declared.ts'
import { diffTrees } from '../../core/tree/diff.ts'
import type { Host } from '../../core/runtime/host.ts'
import { inputOf, type NavigationNode } from '../../core/tree/tree.ts'
import type { Entry, Swaps } from './entry.ts'

/**
 * Returns the switchers that hold a different subtree in `after`. A root stack is also returned if its first screen has
 * a different route.
 */
export function swapsBetween(before: NavigationNode, after: NavigationNode): NavigationNode[] {
  const { started, updated } = diffTrees(before, after)
  return updated.flatMap(({ node }) => {
    const first = node.children[0]
    const isSwapped =
      hasSwitchers && node.kind === 'switcher'
        ? started.some((child) => child.node === first)
        : node === after && node.kind === 'stack' && first!.route !== before.children[0]!.route
    return isSwapped ? node : []
  })
}

/**
 * Counts how often each switcher has swapped its subtree, for example at a logout. Entries cannot be removed from the
 * browser's history, so each entry stores the counts. An entry with a lower count is retired: it shows a swapped-out
 * subtree, and is never restored.
 */
export function createSwapCount(host: Host) {
  const all: Record<string, number> = {}

  /** Counts the swaps between two trees, and returns whether there were any. `after` must be the running tree. */
  function count(before: NavigationNode, after: NavigationNode): boolean {
    const swapped = swapsBetween(before, after)
    for (const node of swapped) {
      const key = keyOf(node)
      all[key] = (all[key] ?? 0) + 1
    }
    return swapped.length > 0
  }

  /** Merges the counts from another page load. Returns whether any of them was higher than the count known here. */
  function learn(swaps: Swaps): boolean {
    const news = Object.entries(swaps).filter(([key, times]) => times > (all[key] ?? 0))
    for (const [key, times] of news) all[key] = times
    return news.length > 0
  }

  function of(nodes: readonly NavigationNode[]): Swaps {
    const keys = nodes.filter((node, level) => !level || node.kind === 'switcher').map((node) => keyOf(node))
    return Object.fromEntries(keys.map((key) => [key, all[key] ?? 0]))
  }

  function isRetired(entry: Entry): boolean {
    return Object.entries(entry.swaps).some(([key, times]) => times < all[key]!)
  }

  /**
   * The key includes the params, to distinguish two switchers of one route. The root's key has no params, because there
   * is only one root.
   */
  function keyOf(node: NavigationNode): string {
    const { path, parent } = host.coordinators.get(node.id)!
    return `/${path}${parent ? JSON.stringify(encode(inputOf(node))) : ''}`
  }

  return { all, count, learn, of, isRetired }
}
