import { decode, encode } from '../values/codec.ts'
import type { Address, CommandOf } from '../commands/command.ts'
import type { Restoring } from '../containers/container.ts'
import { hasSplits, hasTabs } from '../containers/declared.ts'
import { MAX_NESTING, MAX_NODES, rejectTooDeep, rejectTooMany } from '../limits.ts'
import { reject, Rejection } from '../commands/rejection.ts'
import { entryOf } from '../routes/route-table.ts'
import { SAVED_TREE_VERSION, type SavedNode } from '../tree/saved-tree.ts'
import { inputOf, type Chain, type NavigationNode, type Opened } from '../tree/tree.ts'
import { isPlainObject, sameValue } from '../values/values.ts'
import { buildBare, fill, withParams } from './build.ts'
import { containerOf, isAt, sameItems, withoutModal, type Draft } from './draft.ts'

/** Reads the address of a saved node. A saved tree comes from storage, so its shape must be checked. */
export function addressIn(saved: SavedNode): Address {
  if (!isPlainObject(saved) || typeof saved.route !== 'string') reject('bad-command', 'it is not a saved node.')
  const params = decode(saved.params ?? {})
  return isPlainObject(params) ? { route: saved.route, params } : reject('bad-params', 'its params must be an object.')
}

/**
 * Whether `saved` has the route and params of `node`. The encoded params are compared, so that a running node is kept
 * even if its params hold values that could not be saved.
 */
export function wasSavedFrom(saved: SavedNode, node: NavigationNode): boolean {
  return saved?.route === node.route && sameValue(saved.params ?? {}, encode(inputOf(node)))
}

/**
 * Returns the result of `work`. If this build of the app can no longer create the saved node, adds a note to the draft
 * and returns undefined.
 */
export function orLeaveOut<T>({ draft }: Restoring, saved: SavedNode, work: () => T): T | undefined {
  try {
    return work()
  } catch (thrown) {
    if (!(thrown instanceof Rejection) || thrown.code === 'limit') throw thrown
    draft.notes.push(`Left out ${typeof saved?.route === 'string' ? `"${saved.route}"` : 'a node'}: ${thrown.reason}`)
    return undefined
  }
}

export function restoreNode(
  at: Restoring,
  saved: SavedNode,
  opened: Opened,
  running?: NavigationNode,
): NavigationNode | undefined {
  if (at.depth > MAX_NESTING) rejectTooDeep()
  return orLeaveOut(at, saved, () => {
    const as = opened !== 'modal' ? undefined : typeof saved?.as === 'string' ? saved.as : 'sheet'
    const stays =
      running && running.as === as && (wasSavedFrom(saved, running) || isAt(at.draft, addressIn(saved))(running))
    const node = stays ? running : { ...buildBare(at.draft, addressIn(saved), opened), ...(as && { as }) }
    return restoreInside(at, saved, node)
  })
}

/**
 * Returns `node` with restored children, where each child was opened from the previous child. A child makes no sense
 * without the screen that opened it, so restoring stops at the first child that cannot be restored, or for which
 * `placeOf` returns undefined.
 */
export function restoreRun(
  at: Restoring,
  node: NavigationNode,
  saved: readonly SavedNode[],
  placeOf: (index: number, before?: NavigationNode) => [opened: Opened, running?: NavigationNode] | undefined,
): NavigationNode | undefined {
  const children: NavigationNode[] = []
  for (const [index, savedChild] of saved.entries()) {
    const place = placeOf(index, children.at(-1))
    const child = place && restoreNode(at, savedChild, ...place)
    if (!child) break
    children.push(child)
  }
  return children.length ? { ...node, children } : undefined
}

function restoreChildren(at: Restoring, saved: SavedNode, node: NavigationNode): NavigationNode {
  const savedChildren: readonly SavedNode[] = Array.isArray(saved.children) ? saved.children : []
  if (savedChildren.length > MAX_NODES) rejectTooMany()
  if ((saved.kind ?? 'screen') !== node.kind) {
    at.draft.notes.push(`"${node.route}" is now a ${node.kind}, so it starts afresh.`)
    return fill(at.draft, node)
  }
  if (node.kind === 'screen') return node
  return containerOf(at.draft, node).restore(at, node, saved, savedChildren) ?? fill(at.draft, node)
}

function isUnchanged(before: NavigationNode, after: NavigationNode): boolean {
  if (hasSplits && before.hidesSidebar !== after.hidesSidebar) return false
  if (hasTabs && !sameValue(before.tabs, after.tabs)) return false
  return (
    before.modal === after.modal && before.selected === after.selected && sameItems(before.children, after.children)
  )
}

function restoreInside(outer: Restoring, saved: SavedNode, node: NavigationNode): NavigationNode {
  const at = { ...outer, depth: outer.depth + 1 }
  const filled = withoutModal(restoreChildren(at, saved, node))
  const modal = saved.modal === undefined ? undefined : restoreNode(at, saved.modal, 'modal', node.modal)
  const next = modal ? { ...filled, modal } : filled
  return isUnchanged(node, next) ? node : next
}

export function restore(draft: Draft, _from: Chain, { tree, keepHiddenTabs = false }: CommandOf<'restore'>): void {
  const { version, root: saved } = tree
  if (typeof version === 'number' && version > SAVED_TREE_VERSION) {
    reject(
      'bad-command',
      `the tree has version ${version}, from a newer Navscope. This one reads version ${SAVED_TREE_VERSION}.`,
    )
  }
  if (version !== SAVED_TREE_VERSION || typeof saved?.route !== 'string')
    reject('bad-command', 'this is not a tree from save().')
  const at = { draft, keepHiddenTabs, depth: 1 }
  let { root } = draft
  if (saved.route !== root.route) draft.notes.push(`The root was "${saved.route}", and is now "${root.route}".`)
  root =
    orLeaveOut(at, saved, () => {
      if (wasSavedFrom({ ...saved, route: root.route }, root)) return root
      return withParams(entryOf(draft.table, root.route), root, addressIn(saved).params)
    }) ?? root
  draft.root = restoreInside(at, saved, root)
}
