import { decode, encode } from '../codec.ts'
import type { Address, CommandOf } from '../command.ts'
import { LIMITS } from '../limits.ts'
import { reject, Rejection } from '../rejection.ts'
import { NO_PARAMS } from '../routes/params.ts'
import { COLUMNS, entryOf } from '../routes/route-table.ts'
import { SAVED_TREE_VERSION, type SavedNode } from '../saved-tree.ts'
import { inputOf, type Column, type NavigationNode, type Opened, type Tab } from '../tree.ts'
import { isPlainObject, sameValue } from '../values.ts'
import { buildBare, buildColumns, declaredTabs, fill, withParams, withTabs } from './build.ts'
import { isAt, sameItems, withoutModal, type Draft } from './draft.ts'

interface Restoring {
  readonly draft: Draft
  readonly keepHiddenTabs: boolean
  readonly depth: number
}

/** A saved tree comes from storage, so nothing about its shape is taken on trust. */
function addressIn(saved: SavedNode): Address {
  if (!isPlainObject(saved) || typeof saved.route !== 'string') reject('bad-command', 'it is not a saved node.')
  const params = decode(saved.params ?? {})
  return isPlainObject(params) ? { route: saved.route, params } : reject('bad-params', 'its params are not an object.')
}

/** Compares the encoded forms, so that a running node stays even if its params hold what could not be saved. */
function wasSavedFrom(saved: SavedNode, node: NavigationNode): boolean {
  return saved?.route === node.route && sameValue(saved.params ?? {}, encode(inputOf(node)))
}

/** The result of `work`, or undefined, with a note, if this build of the app can no longer make that node. */
function orLeaveOut<T>({ draft }: Restoring, saved: SavedNode, work: () => T): T | undefined {
  try {
    return work()
  } catch (thrown) {
    if (!(thrown instanceof Rejection) || thrown.code === 'limit') throw thrown
    draft.notes.push(`Left out ${typeof saved?.route === 'string' ? `"${saved.route}"` : 'a node'}: ${thrown.reason}`)
    return undefined
  }
}

function restoreNode(
  at: Restoring,
  saved: SavedNode,
  opened: Opened,
  running?: NavigationNode,
): NavigationNode | undefined {
  if (at.depth > LIMITS.nesting) reject('limit', `it is nested deeper than the limit of ${LIMITS.nesting}.`)
  return orLeaveOut(at, saved, () => {
    const as = opened !== 'modal' ? undefined : typeof saved?.as === 'string' ? saved.as : 'sheet'
    const stays =
      running && running.as === as && (wasSavedFrom(saved, running) || isAt(at.draft, addressIn(saved))(running))
    const node = stays ? running : { ...buildBare(at.draft, addressIn(saved), opened), ...(as && { as }) }
    return restoreInside(at, saved, node)
  })
}

function restoreTabs(
  at: Restoring,
  saved: SavedNode,
  savedTabs: readonly SavedNode[],
  node: NavigationNode,
): NavigationNode {
  const { draft } = at
  const keepsRunning = at.keepHiddenTabs && node.tabs
  const tabs: Tab[] = keepsRunning ? [...node.tabs] : saved.customTabs ? [] : declaredTabs(draft, node)
  const children = keepsRunning ? [...node.children] : []
  const placed = new Set<number>()
  const claimed = new Set<number>()
  let selected = keepsRunning ? node.selected! : undefined
  for (const [savedIndex, savedTab] of savedTabs.entries()) {
    const isSelected = savedIndex === saved.selected
    if (keepsRunning && !isSelected) continue
    orLeaveOut(at, savedTab, () => {
      const same = node.children.find((child) => !claimed.has(child.id) && wasSavedFrom(savedTab, child))
      // A running tab goes by the params that it was opened with, whatever `setParams` did since.
      const { route, params = NO_PARAMS } = node.tabs?.find((tab) => same && tab.id === same.id) ?? addressIn(savedTab)
      const matches = isAt(draft, { route, params })
      const running = same ?? node.children.find((child) => !claimed.has(child.id) && matches(child))
      let index = tabs.findIndex(
        (tab, place) =>
          !placed.has(place) && tab.route === route && (!saved.customTabs || sameValue(tab.params, params)),
      )
      if (index < 0 && !saved.customTabs && !keepsRunning)
        reject('impossible', `it is no longer a tab of "${node.route}".`)
      const child = savedTab.idle ? undefined : restoreNode(at, savedTab, 'tab', running)
      if (index < 0) index = tabs.length
      placed.add(index)
      tabs[index] = { route, params, ...(child && { id: child.id }) }
      if (isSelected) selected = index
      if (!child) return
      children.push(child)
      claimed.add(child.id)
      // An earlier step of a batch may have built it only in passing. Now it is wanted, selected or not.
      if (draft.freshTabs.includes(child)) draft.freshTabs.splice(draft.freshTabs.indexOf(child), 1)
    })
  }
  if (!tabs.length) return fill(draft, node)
  const { actions = {} } = entryOf(draft.table, node.route).options
  selected ??= Math.max(
    tabs.findIndex((tab) => !Object.hasOwn(actions, tab.route)),
    0,
  )
  return withTabs(draft, { ...node, children }, tabs, selected)
}

function restoreChildren(at: Restoring, saved: SavedNode, node: NavigationNode): NavigationNode {
  const savedChildren: readonly SavedNode[] = Array.isArray(saved.children) ? saved.children : []
  if (savedChildren.length > LIMITS.nodes) reject('limit', `it has more nodes than the limit of ${LIMITS.nodes}.`)
  if ((saved.kind ?? 'screen') !== node.kind) {
    at.draft.notes.push(`"${node.route}" is now a ${node.kind}, so it starts afresh.`)
    return fill(at.draft, node)
  }
  if (node.kind === 'screen') return node
  if (node.kind === 'tabs') return restoreTabs(at, saved, savedChildren, node)

  // What was opened from a screen that is gone makes no sense without it, so the first loss ends the list.
  const children: NavigationNode[] = []
  for (const [index, savedChild] of savedChildren.entries()) {
    const column = index ? COLUMNS.slice(index).find((name) => name === savedChild?.column) : 'sidebar'
    const opened = node.kind === 'split' ? column : !index ? 'root' : node.kind === 'stack' ? 'push' : undefined
    if (!opened || children.at(-1)?.opened === 'detail') break
    const running =
      node.kind === 'split' ? node.children.find((child) => child.opened === opened) : node.children[index]
    const child = restoreNode(at, savedChild, opened, running)
    if (!child) break
    children.push(child)
  }
  if (!children.length) return fill(at.draft, node)
  if (node.kind !== 'split') return { ...node, children }
  const selected = Number.isInteger(saved.selected) && children[saved.selected!] ? saved.selected : children.length - 1
  const lost = COLUMNS.slice(COLUMNS.indexOf(children.at(-1)!.opened as Column) + 1)
  return { ...node, children: [...children, ...buildColumns(at.draft, node, lost)], selected }
}

function isUnchanged(before: NavigationNode, after: NavigationNode): boolean {
  return (
    before.modal === after.modal &&
    before.selected === after.selected &&
    sameItems(before.children, after.children) &&
    sameValue(before.tabs, after.tabs)
  )
}

function restoreInside(outer: Restoring, saved: SavedNode, node: NavigationNode): NavigationNode {
  const at = { ...outer, depth: outer.depth + 1 }
  const filled = withoutModal(restoreChildren(at, saved, node))
  const modal = saved.modal === undefined ? undefined : restoreNode(at, saved.modal, 'modal', node.modal)
  const next = modal ? { ...filled, modal } : filled
  return isUnchanged(node, next) ? node : next
}

export function restore(draft: Draft, { tree, keepHiddenTabs = false }: CommandOf<'restore'>): void {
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
