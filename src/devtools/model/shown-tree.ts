import type { WireNode } from '../../bridge/wire.ts'
import type { OutlineOptions } from '../graph/tree-outline.ts'
import { groupBy } from './group-by.ts'
import { stateOf, type LoggedChange, type PageLog } from './page-log.ts'
import type { Panel } from './panel.ts'
import { chainTo, pathOf, type Nodes } from './tree.ts'

/** The tree that the graph and the stacks draw: the live tree, an earlier tree, or the preview of a command. */
export interface ShownTree extends Pick<OutlineOptions, 'departed' | 'marks'> {
  readonly page: PageLog
  readonly when: 'now' | 'then' | 'preview'
  readonly nodes: Nodes
}

/** Returns the nodes whose params `change` changed, apart from the nodes that it started or finished. */
export function changedBy({ before, patch }: LoggedChange): { before: WireNode; after: WireNode }[] {
  const old = new Map(before.map((node) => [node.id, node]))
  return patch.put.flatMap((after) => {
    const was = old.get(after.id)
    return was && JSON.stringify(was.params) !== JSON.stringify(after.params) ? { before: was, after } : []
  })
}

function treeThen(change: LoggedChange): ShownTree {
  const dropped = new Set(change.patch.drop)
  return {
    page: change.page,
    when: 'then',
    nodes: change.page.treeAfter(change),
    departed: change.before.filter(({ id }) => dropped.has(id)).map((node) => ({ node, state: 'finished' })),
    marks: new Map([
      ...change.started.map(({ node }) => [node.id, 'started'] as const),
      ...changedBy(change).map(({ after }) => [after.id, 'changed'] as const),
    ]),
  }
}

function treePreviewed(page: PageLog, preview: readonly WireNode[]): ShownTree {
  const nodes = new Map(preview.map((node) => [node.id, node]))
  return {
    page,
    when: 'preview',
    nodes,
    departed: [...page.nodes.values()].filter(({ id }) => !nodes.has(id)).map((node) => ({ node, state: 'finished' })),
    marks: new Map(preview.filter(({ id }) => !page.nodes.has(id)).map(({ id }) => [id, 'started'])),
  }
}

/**
 * Returns one placeholder node for each path at which nodes have leaked. It is attached to the nearest node on that
 * path that is still shown.
 */
function ghostsOf(page: PageLog, leakedIds: readonly number[]): ShownTree['departed'] {
  const leaked = [...new Set(leakedIds)]
    .flatMap((id) => page.lives.get(id) ?? [])
    .filter((life) => stateOf(life) === 'leaked')
  const groups = groupBy(leaked, (life) => life.path)
  const idAt = new Map([...groups].map(([path, lives]) => [path, lives.at(-1)!.node.id]))
  const parents = groups.size ? [...page.nodes.values()].filter((node) => node.kind !== 'screen') : []
  for (const node of parents) idAt.set(pathOf(chainTo(page.nodes, node)), node.id)
  return [...groups].map(([path, lives]) => {
    const { node } = lives.at(-1)!
    const names = path.split('/')
    const above = names.map((_, depth) => idAt.get(names.slice(0, depth).join('/'))).findLast((id) => id !== undefined)
    const parentId = page.nodes.has(node.parentId!) ? node.parentId : above
    return { node: { ...node, parentId }, state: 'leaked', count: lives.length }
  })
}

function treeNow(page: PageLog, { verdict }: Panel['leaks']): ShownTree {
  const leaked = verdict?.page === page ? verdict.leaks.flatMap(({ nodes }) => nodes.map((node) => node.nodeId!)) : []
  return { page, when: 'now', nodes: page.nodes, departed: ghostsOf(page, leaked) }
}

const remembered = new WeakMap<Panel, { inputs: unknown[]; tree: ShownTree }>()

/** Returns the tree to show. The result is the same object until something in the tree changes. */
export function shownTree(panel: Panel): ShownTree | undefined {
  const { page } = panel.follower
  const { change, preview } = panel.choices
  if (!page) return undefined
  const inputs = preview ? [preview] : change ? [change] : [page, page.revision, panel.leaks.verdict]
  const last = remembered.get(panel)
  if (last && inputs.every((input, index) => input === last.inputs[index])) return last.tree
  const tree = preview ? treePreviewed(page, preview) : change ? treeThen(change) : treeNow(page, panel.leaks)
  remembered.set(panel, { inputs, tree })
  return tree
}
