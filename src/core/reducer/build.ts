import type { Address } from '../command.ts'
import { checkParams, inheritParams, NO_PARAMS } from '../routes/params.ts'
import { entryOf, type RouteEntry } from '../routes/route-table.ts'
import { inputOf, type Column, type NavigationNode, type Opened, type Params, type Tab } from '../tree.ts'
import { sameValue } from '../values.ts'
import type { Draft } from './draft.ts'

const NO_CHILDREN: readonly NavigationNode[] = Object.freeze([])

/** `node` with `given` as its params, once they are checked. */
export function withParams(entry: RouteEntry, node: NavigationNode, given: Params = NO_PARAMS): NavigationNode {
  const params = checkParams(entry, given)
  const { input: _old, ...rest } = node
  return sameValue(params, given) ? { ...rest, params } : { ...rest, params, input: { ...given } }
}

/** A new node with no children yet, which is whole only if it is a screen. */
export function buildBare(draft: Draft, address: Address, opened: Opened): NavigationNode {
  const entry = entryOf(draft.table, address.route)
  const params = checkParams(entry, address.params)
  const node = { id: draft.nextId++, route: entry.name, kind: entry.kind, params, opened, children: NO_CHILDREN }
  const given = address.params ?? NO_PARAMS
  return !entry.options.params || sameValue(params, given) ? node : { ...node, input: { ...given } }
}

/** A new node with what it starts with. `goal` holds the params of the destination that it is built on the way to. */
export function build(draft: Draft, address: Address, opened: Opened, goal?: Params): NavigationNode {
  return fill(draft, buildBare(draft, address, opened), goal)
}

/** Where a declared part of `container` starts. `params` is undefined if it needs some that are not to be had. */
function addressOfPart(draft: Draft, container: NavigationNode, part: Address, goal?: Params): Address {
  return {
    route: part.route,
    params: part.params ?? inheritParams(entryOf(draft.table, part.route), inputOf(container), goal),
  }
}

export function declaredTabs(draft: Draft, node: NavigationNode, goal?: Params): Tab[] {
  return entryOf(draft.table, node.route).parts.map((part) => ({
    route: part.route,
    params: addressOfPart(draft, node, part, goal).params ?? NO_PARAMS,
  }))
}

/** The first node of each of `columns` that has one and can start. */
export function buildColumns(
  draft: Draft,
  split: NavigationNode,
  columns: readonly Column[],
  goal?: Params,
): NavigationNode[] {
  return entryOf(draft.table, split.route).parts.flatMap((part) => {
    if (!columns.includes(part.column!)) return []
    const address = addressOfPart(draft, split, part, goal)
    return address.params || part.column === 'sidebar' ? build(draft, address, part.column!, goal) : []
  })
}

/** `node` with the children that its route starts with, in place of any that it has. */
export function fill(draft: Draft, node: NavigationNode, goal?: Params): NavigationNode {
  if (node.kind === 'screen') return node
  const { parts, options } = entryOf(draft.table, node.route)
  if (node.kind === 'split') {
    return { ...node, children: buildColumns(draft, node, ['sidebar', 'content', 'detail'], goal), selected: 0 }
  }
  if (node.kind === 'tabs') {
    const tabs = declaredTabs(draft, node, goal)
    const first = tabs.findIndex((tab) => !Object.hasOwn(options.actions ?? {}, tab.route))
    return withTabs(draft, { ...node, children: NO_CHILDREN }, tabs, Math.max(first, 0), goal)
  }
  return { ...node, children: [build(draft, addressOfPart(draft, node, parts[0]!, goal), 'root', goal)] }
}

/** `node` with these tabs. It starts the selected one, and keeps the nodes of the others that have started. */
export function withTabs(
  draft: Draft,
  node: NavigationNode,
  wanted: readonly Tab[],
  selected: number,
  goal?: Params,
): NavigationNode {
  const running = new Map(node.children.map((child) => [child.id, child]))
  const children: NavigationNode[] = []
  const tabs = wanted.map((tab, index): Tab => {
    let child = running.get(tab.id!)
    if (index === selected && !child) draft.freshTabs.push((child = build(draft, tab, 'tab', goal)))
    if (!child || (index !== selected && draft.freshTabs.includes(child)))
      return { route: tab.route, params: tab.params }
    children.push(child)
    return tab.id === child.id ? tab : { ...tab, id: child.id }
  })
  return { ...node, children, tabs, selected }
}
