import { encodeWithin } from '../../core/values/encode-within.ts'
import { diffTrees } from '../../core/tree/diff.ts'
import { urlOfAddress } from '../../core/routes/links.ts'
import { declaredKeys, typeParams } from '../../core/routes/params.ts'
import type { RouteTable } from '../../core/routes/route-table.ts'
import { frontChild, inputOf, nodesUnder, type NavigationNode, type Params } from '../../core/tree/tree.ts'
import type { SourceChange, SourceNode } from '../../agent/source.ts'
import type { WireRoute } from '../../bridge/wire.ts'

/**
 * Whether params are small enough to put in a URL. The URL is only a label here, and building it from a huge string
 * would stall the app.
 */
export function isSmall(params: Params): boolean {
  return !JSON.stringify(encodeWithin(params, 10_000)).includes('"$opaque"')
}

function describeNode(
  table: RouteTable,
  node: NavigationNode,
  parent: NavigationNode | undefined,
  index: number,
): SourceNode {
  const { id, route, kind, opened, as, params } = node
  const hasUrl = table.entries.get(route)!.pattern && isSmall(inputOf(node))
  return {
    id,
    parentId: parent?.id,
    index,
    route,
    kind,
    opened,
    as,
    params,
    url: hasUrl ? urlOfAddress(table, { route, params: inputOf(node) }) : undefined,
    frontId: (node.modal ?? frontChild(node))?.id,
    tabs: node.tabs?.map((tab) => tab.id ?? tab.route),
  }
}

/** The nodes that differ between two trees, by identity or by their place among their siblings. */
export function describeChange(
  table: RouteTable,
  before: NavigationNode | undefined,
  after: NavigationNode,
): SourceChange {
  const { started, finished } = diffTrees(before, after)
  const startedIds = new Set(started.map(({ node }) => node.id))
  const put: SourceNode[] = []
  const visit = (old: NavigationNode | undefined, node: NavigationNode, parent?: NavigationNode, index = 0): void => {
    put.push(describeNode(table, node, parent, index))
    if (old === node) return
    for (const [place, child] of node.children.entries()) {
      if (old?.children[place] === child) continue
      visit(
        startedIds.has(child.id) ? undefined : old?.children.findLast(({ id }) => id === child.id),
        child,
        node,
        place,
      )
    }
    if (node.modal && node.modal !== old?.modal)
      visit(old?.modal?.id === node.modal.id ? old.modal : undefined, node.modal, node, 0)
  }
  if (before !== after) visit(before, after)
  return { put, drop: finished.map((node) => node.id) }
}

/** Returns the nodes at `path`, starting with the node nearest the front. */
export function nodesAt(root: NavigationNode, path: string): NavigationNode[] {
  const [first, ...rest] = path.split('/')
  let found = root.route === first ? [root] : []
  for (const route of rest) {
    found = found.flatMap((node) => {
      const front = node.modal ?? frontChild(node)
      const matches = nodesUnder(node).filter((child) => child.route === route && child !== front)
      return front?.route === route ? [front, ...matches.reverse()] : matches.reverse()
    })
  }
  return found
}

export function describeRoutes(table: RouteTable): WireRoute[] {
  return [...table.entries.values()].map((entry) => {
    const { name, kind, options, parts, routes } = entry
    const guess = entry.pattern?.isFallback ? { url: '/no/such/page' } : {}
    const samples = (options.samples ?? (typeParams(entry, guess) ? [guess] : [])) as readonly Params[]
    return {
      name,
      kind,
      path: options.path,
      as: options.as,
      parts: parts.map((part) => part.route),
      routes,
      keys: [...new Set([...declaredKeys(entry), ...samples.flatMap((sample) => Object.keys(sample))])],
      samples: samples.map((sample) => encodeWithin(sample, 10_000)),
    }
  })
}
