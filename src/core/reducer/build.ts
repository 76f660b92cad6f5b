import type { Address } from '../commands/command.ts'
import { checkParams, inheritParams, NO_PARAMS } from '../routes/params.ts'
import { entryOf, type RouteEntry } from '../routes/route-table.ts'
import { inputOf, type NavigationNode, type Opened, type Params } from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'
import { containerOf, type Draft } from './draft.ts'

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
export function addressOfPart(draft: Draft, container: NavigationNode, part: Address, goal?: Params): Address {
  return {
    route: part.route,
    params: part.params ?? inheritParams(entryOf(draft.table, part.route), inputOf(container), goal),
  }
}

/** `node` with the children that its route starts with, in place of any that it has. */
export function fill(draft: Draft, node: NavigationNode, goal?: Params): NavigationNode {
  return node.kind === 'screen' ? node : containerOf(draft, node).fill(draft, node, goal)
}

/** How a container fills that starts with one child. */
export function withFirstPart(draft: Draft, node: NavigationNode, goal?: Params): NavigationNode {
  const [part] = entryOf(draft.table, node.route).parts
  return { ...node, children: [build(draft, addressOfPart(draft, node, part!, goal), 'root', goal)] }
}
