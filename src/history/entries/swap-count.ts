import { encode } from '../../core/values/codec.ts'
import { hasSwitchers } from '../../core/containers/declared.ts'
import { diffTrees } from '../../core/tree/diff.ts'
import type { Host } from '../../core/runtime/host.ts'
import { inputOf, type NavigationNode } from '../../core/tree/tree.ts'
import type { Entry, Swaps } from './entry.ts'

/** The switchers that hold another subtree in `after`. A root stack that begins with another route counts as one. */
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
 * Counts the swaps of each switcher. Entries cannot be taken out of the browser's history, so one that shows a subtree
 * since swapped out, as by a logout, is known by its lower count and never restored.
 */
export function createSwapCount(host: Host) {
  const all: Record<string, number> = {}

  /** Counts the swaps between two trees, of which `after` is running, and tells whether there were any. */
  function count(before: NavigationNode, after: NavigationNode): boolean {
    const swapped = swapsBetween(before, after)
    for (const node of swapped) {
      const key = keyOf(node)
      all[key] = (all[key] ?? 0) + 1
    }
    return swapped.length > 0
  }

  /** Takes in what another page load has counted, and tells whether any of it was news. */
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

  /** Params tell apart two switchers of one route. There is only one root, whatever its params become. */
  function keyOf(node: NavigationNode): string {
    const { path, parent } = host.coordinators.get(node.id)!
    return `/${path}${parent ? JSON.stringify(encode(inputOf(node))) : ''}`
  }

  return { all, count, learn, of, isRetired }
}
