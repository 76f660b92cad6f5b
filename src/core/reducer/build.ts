import type { Address } from '../commands/command.ts'
import { checkParams, inheritParams, NO_PARAMS } from '../routes/params.ts'
import { entryOf, type RouteEntry } from '../routes/route-table.ts'
import { inputOf, type NavigationNode, type Opened, type Params } from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'
import { containerOf, type Draft } from './draft.ts'

const NO_CHILDREN: readonly NavigationNode[] = Object.freeze([])

/** Checks `given`, and returns `node` with those params. */
export function withParams(entry: RouteEntry, node: NavigationNode, given: Params = NO_PARAMS): NavigationNode {
  const params = checkParams(entry, given)
  const { input: _old, ...rest } = node
  return sameValue(params, given) ? { ...rest, params } : { ...rest, params, input: { ...given } }
}

/** Returns a new node with no children. A screen is then complete, but a container still needs its children. */
export function buildBare(draft: Draft, address: Address, opened: Opened): NavigationNode {
  const entry = entryOf(draft.table, address.route)
  const params = checkParams(entry, address.params)
  const node = { id: draft.nextId++, route: entry.name, kind: entry.kind, params, opened, children: NO_CHILDREN }
  const given = address.params ?? NO_PARAMS
  return !entry.options.params || sameValue(params, given) ? node : { ...node, input: { ...given } }
}

/**
 * Returns a new node with its initial children. If the node is built as an ancestor of a destination, `goal` holds that
 * destination's params.
 */
export function build(draft: Draft, address: Address, opened: Opened, goal?: Params): NavigationNode {
  return fill(draft, buildBare(draft, address, opened), goal)
}

/**
 * Returns the initial address of a declared part of `container`. Its `params` is undefined if the part requires params
 * that are not available.
 */
export function addressOfPart(draft: Draft, container: NavigationNode, part: Address, goal?: Params): Address {
  return {
    route: part.route,
    params: part.params ?? inheritParams(entryOf(draft.table, part.route), inputOf(container), goal),
  }
}

/** Returns `node` with its route's initial children in place of its current children. */
export function fill(draft: Draft, node: NavigationNode, goal?: Params): NavigationNode {
  return node.kind === 'screen' ? node : containerOf(draft, node).fill(draft, node, goal)
}

/** The `fill` method of a container that starts with one child. */
export function withFirstPart(draft: Draft, node: NavigationNode, goal?: Params): NavigationNode {
  const [part] = entryOf(draft.table, node.route).parts
  return { ...node, children: [build(draft, addressOfPart(draft, node, part!, goal), 'root', goal)] }
}
