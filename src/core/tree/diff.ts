import { nodesUnder, type NavigationNode } from './tree.ts'

/** A node with its position in the tree. The root has no parent, and a depth of 1. */
export interface Placed {
  readonly node: NavigationNode
  readonly parentId: number | undefined
  readonly depth: number
}

/** The difference between two trees. */
export interface Change {
  /** The new nodes, parents first. */
  readonly started: Placed[]
  /** The removed nodes: modals and children first, and from the top of a stack down. */
  readonly finished: NavigationNode[]
  /** Nodes whose id is in both trees but whose object is new. These are the changed nodes and their ancestors. */
  readonly updated: Placed[]
}

/** Compares nodes by identity, so subtrees that the command did not change are skipped. */
export function diffTrees(before: NavigationNode | undefined, after: NavigationNode | undefined): Change {
  const change: Change = { started: [], finished: [], updated: [] }
  compare(change, before, after, undefined, 1)
  return change
}

function compare(
  change: Change,
  before: NavigationNode | undefined,
  after: NavigationNode | undefined,
  parentId: number | undefined,
  depth: number,
): void {
  if (before === after) return
  if (after) (before ? change.updated : change.started).push({ node: after, parentId, depth })
  if (holdsNodes(before) || holdsNodes(after)) {
    compareLists(change, before ? nodesUnder(before) : [], after ? nodesUnder(after) : [], after?.id, depth + 1)
  }
  if (!after) change.finished.push(before!)
}

const holdsNodes = (node: NavigationNode | undefined) => !!node && (node.kind !== 'screen' || !!node.modal)

function compareLists(
  change: Change,
  old: readonly NavigationNode[],
  now: readonly NavigationNode[],
  parentId: number | undefined,
  depth: number,
): void {
  let same = 0
  for (const shorter = Math.min(old.length, now.length); same < shorter && old[same] === now[same];) same++

  // After a push or a pop, only one list has nodes beyond the common prefix, so no matching by id is needed.
  const kept = same < old.length && same < now.length ? new Map<number, NavigationNode | undefined>() : undefined
  if (kept) for (let i = same; i < now.length; i++) kept.set(now[i]!.id, undefined)
  for (let i = old.length - 1; i >= same; i--) {
    const node = old[i]!
    if (kept?.has(node.id)) kept.set(node.id, node)
    else compare(change, node, undefined, undefined, depth)
  }
  for (let i = same; i < now.length; i++) compare(change, kept?.get(now[i]!.id), now[i], parentId, depth)
}
