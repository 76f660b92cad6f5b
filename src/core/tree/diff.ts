import { nodesUnder, type NavigationNode } from './tree.ts'

/** A node with its place. The root has no parent, and a depth of 1. */
export interface Placed {
  readonly node: NavigationNode
  readonly parentId: number | undefined
  readonly depth: number
}

/** What tells one tree from the next. */
export interface Change {
  /** Parents first. */
  readonly started: Placed[]
  /** Modals and children first, from the top of a stack down. */
  readonly finished: NavigationNode[]
  /** Nodes in both trees that are new objects: those that changed, and their ancestors. */
  readonly updated: Placed[]
}

/** Compares by identity, so it never enters a subtree that the command left alone. */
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

  // A push or a pop leaves one side empty, and needs no matching.
  const kept = same < old.length && same < now.length ? new Map<number, NavigationNode | undefined>() : undefined
  if (kept) for (let i = same; i < now.length; i++) kept.set(now[i]!.id, undefined)
  for (let i = old.length - 1; i >= same; i--) {
    const node = old[i]!
    if (kept?.has(node.id)) kept.set(node.id, node)
    else compare(change, node, undefined, undefined, depth)
  }
  for (let i = same; i < now.length; i++) compare(change, kept?.get(now[i]!.id), now[i], parentId, depth)
}
