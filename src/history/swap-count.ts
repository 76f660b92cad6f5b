import { encode } from '../core/codec.ts'
import { diffTrees } from '../core/diff.ts'
import type { Host } from '../core/runtime/host.ts'
import { inputOf, type NavigationNode } from '../core/tree.ts'
import type { Entry, Swaps } from './entry.ts'

/** The switchers that hold another subtree in `after`. A root stack that begins with another route counts as one. */
export function swapsBetween(before: NavigationNode, after: NavigationNode): NavigationNode[] {
  const { started, updated } = diffTrees(before, after)
  return updated.flatMap(({ node }) => {
    const first = node.children[0]
    const isSwapped =
      node.kind === 'switcher'
        ? started.some((child) => child.node === first)
        : node === after && node.kind === 'stack' && first!.route !== before.children[0]!.route
    return isSwapped ? node : []
  })
}

/**
 * Counts the swaps of each switcher. Entries cannot be taken out of the browser's history, so one that shows a subtree
 * since swapped out, as by a logout, is known by its lower count and never restored.
 */
export class SwapCount {
  readonly all: Record<string, number> = {}
  readonly #host: Host

  constructor(host: Host) {
    this.#host = host
  }

  /** Counts the swaps between two trees, of which `after` is running, and tells whether there were any. */
  count(before: NavigationNode, after: NavigationNode): boolean {
    const swapped = swapsBetween(before, after)
    for (const node of swapped) {
      const key = this.#keyOf(node)
      this.all[key] = (this.all[key] ?? 0) + 1
    }
    return swapped.length > 0
  }

  /** Takes in what another page load has counted, and tells whether any of it was news. */
  learn(swaps: Swaps): boolean {
    const news = Object.entries(swaps).filter(([key, count]) => count > (this.all[key] ?? 0))
    for (const [key, count] of news) this.all[key] = count
    return news.length > 0
  }

  of(nodes: readonly NavigationNode[]): Swaps {
    const keys = nodes.filter((node, level) => !level || node.kind === 'switcher').map((node) => this.#keyOf(node))
    return Object.fromEntries(keys.map((key) => [key, this.all[key] ?? 0]))
  }

  isRetired(entry: Entry | undefined): boolean {
    return !!entry && Object.entries(entry.swaps).some(([key, count]) => count < this.all[key]!)
  }

  /** Params tell apart two switchers of one route. There is only one root, whatever its params become. */
  #keyOf(node: NavigationNode): string {
    const { path, parent } = this.#host.coordinators.get(node.id)!
    return `/${path}${parent ? JSON.stringify(encode(inputOf(node))) : ''}`
  }
}
