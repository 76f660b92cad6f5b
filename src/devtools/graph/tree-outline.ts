import type { WireNode } from '../../bridge/wire.ts'
import { activeChain, childrenByParent, labelOf, MAX_DEPTH, paramsInBrief, rootOf, type Nodes } from '../model/tree.ts'
import { collapsible, type Box, type Row } from './box.ts'

/** What to show in addition to the tree, and which parts of the tree to hide. */
export interface OutlineOptions {
  /**
   * Nodes that have left the tree, to be shown where they were. `count` is the number of nodes that an entry
   * represents.
   */
  departed?: readonly { node: WireNode; state: 'leaked' | 'finished'; count?: number }[]
  marks?: ReadonlyMap<number, 'started' | 'changed'>
  /** The keys of collapsed boxes, and of folds that were opened. */
  toggled?: ReadonlySet<string>
  /** Nodes that must not be hidden, such as those that a search found. */
  isPinned?: (node: WireNode) => boolean
}

/** A stack's screens are folded in groups of this size, so that most pushes move no box. */
const FOLD_STEP = 4

const EDGES = {
  root: 'root',
  push: 'push',
  tab: 'tab',
  modal: 'modal',
  sidebar: 'column',
  content: 'column',
  detail: 'column',
} as const

export const keyOfNode = (id: number) => `node ${id}`

/** Converts a tree to rows of boxes. A stack's screens run to the right, and other children go below. */
export function outlineTree(nodes: Nodes, options: OutlineOptions = {}): Row {
  const { departed = [], marks, toggled, isPinned } = options
  const root = rootOf(nodes)
  if (!root) return []
  const gone = new Map(departed.filter(({ node }) => !nodes.has(node.id)).map((one) => [one.node.id, one]))
  const nodeWith = (id: number | undefined) => nodes.get(id!) ?? gone.get(id!)?.node
  const adopted = [...gone.values()].map(({ node }) =>
    nodeWith(node.parentId) ? node : { ...node, parentId: root.id },
  )
  const children = childrenByParent([...nodes.values(), ...adopted])
  const active = activeChain(nodes).map((node) => node.id)

  const pinned = new Set<number>()
  /** The ancestors of pinned nodes. */
  const heldOpen = new Set<number | undefined>()
  for (const node of isPinned ? [...nodes.values(), ...adopted].filter(isPinned) : []) {
    pinned.add(node.id)
    for (let id = node.parentId; !heldOpen.has(id); id = nodeWith(id)?.parentId) heldOpen.add(id)
  }

  function boxOf(node: WireNode, isUnderActive = false): Box {
    const { id, opened } = node
    const { state, count = 1 } = gone.get(id) ?? {}
    return {
      key: keyOfNode(id),
      nodeId: id,
      name: node.route,
      label: labelOf(node.route, nodeWith(node.parentId)?.route),
      detail: count > 1 ? `×${count}` : paramsInBrief(node),
      kind: node.kind,
      edge: EDGES[opened],
      edgeLabel: EDGES[opened] === 'column' ? opened : node.as,
      state: state ?? marks?.get(id) ?? 'running',
      active: id === active.at(-1) ? 'front' : active.includes(id) ? 'path' : isUnderActive ? 'passed' : undefined,
      below: [],
    }
  }

  /** Returns the members of a stack, with `undefined` in place of each member that a fold hides. */
  function folded(stack: WireNode, members: WireNode[]): (WireNode | undefined)[] {
    const hidden = toggled?.has(`fold ${stack.id}`) ? 0 : Math.floor(members.length / FOLD_STEP - 1) * FOLD_STEP
    const isKept = ({ id }: WireNode) => pinned.has(id) || heldOpen.has(id) || marks?.has(id)
    return members.map((member, index) => (index === 0 || index > hidden || isKept(member) ? member : undefined))
  }

  /** Puts a stack's members in a row. Returns the row, and for each member the box that shows it. */
  function pathOf(stack: WireNode, members: WireNode[], depth: number): { row: Row; shownBy: Box[] } {
    const row: Row = []
    const shownBy: Box[] = []
    const isActive = active.includes(members.at(-1)?.id ?? -1)
    const shown = folded(stack, members)
    for (let index = 0; index < shown.length; index++) {
      const member = shown[index]
      if (member) {
        const [head, ...rest] = rowOf(member, depth + 1, isActive) as [Box, ...Row]
        shownBy.push(head)
        row.push(head)
        if (index === shown.length - 1) row.push(...rest)
        else if (rest.length) head.below.unshift(rest)
        continue
      }
      const count = shown.findIndex((next, at) => at > index && next) - index
      const fold: Box = {
        key: `fold ${stack.id} ${index}`,
        toggles: `fold ${stack.id}`,
        name: `${count} more`,
        label: `${count} more`,
        kind: 'fold',
        edge: 'push',
        state: 'running',
        active: isActive ? 'passed' : undefined,
        below: [],
      }
      row.push(fold)
      for (let left = count; left > 0; left--) shownBy.push(fold)
      index += count - 1
    }
    return { row, shownBy }
  }

  function stackOf(stack: WireNode, box: Box, all: WireNode[], depth: number): Row {
    const isMember = (node: WireNode) => gone.has(stack.id) || !gone.has(node.id)
    const { row, shownBy } = pathOf(stack, all.filter(isMember), depth)
    // Show a departed node where it was: at the end of the row if that place is free, and otherwise below the row.
    let isEndFree = row.at(-1) === shownBy.at(-1)
    let run: { row: Row; end: number } | undefined
    for (const node of all.filter((one) => !isMember(one))) {
      if (run?.end !== node.index - 1) {
        const isAtEnd = isEndFree && node.index >= shownBy.length
        run = { row: isAtEnd ? row : [], end: 0 }
        if (isAtEnd) isEndFree = false
        else (shownBy[Math.min(node.index, shownBy.length) - 1] ?? box).below.push(run.row)
      }
      run.row.push(...rowOf(node, depth + 1))
      run.end = node.index
    }
    return row
  }

  function tabsOf(node: WireNode, all: WireNode[], depth: number): Row[] {
    const waiting = new Map(all.map((child) => [child.id, child]))
    const rows = (node.tabs ?? []).flatMap((tab, index): Row[] => {
      if (typeof tab === 'string') {
        const key = `tab ${node.id} ${index}`
        const label = labelOf(tab, node.route)
        return gone.has(node.id)
          ? []
          : [[{ key, name: tab, label, kind: undefined, edge: 'tab', state: 'idle', below: [] }]]
      }
      const child = waiting.get(tab)
      waiting.delete(tab)
      return child ? [rowOf(child, depth + 1)] : []
    })
    return [...rows, ...[...waiting.values()].map((child) => rowOf(child, depth + 1))]
  }

  function rowOf(node: WireNode, depth: number, isUnderActive = false): Row {
    const box = boxOf(node, isUnderActive)
    const all = (depth < MAX_DEPTH && children.get(node.id)) || []
    const inside = all.filter((child) => child.opened !== 'modal')
    let right = node.kind === 'stack' ? stackOf(node, box, inside, depth) : []
    if (node.kind !== 'stack') box.below.push(...tabsOf(node, inside, depth))
    for (const modal of all.slice(inside.length)) {
      if (right.length || box.below.length) box.below.push(rowOf(modal, depth + 1))
      else right = rowOf(modal, depth + 1)
    }
    return collapsible(box, right, !!toggled?.has(box.key) && !heldOpen.has(node.id))
  }

  return rowOf(root, 0)
}
