import type { Address, CommandOf, CommandType } from '../commands/command.ts'
import type { Container } from '../containers/container.ts'
import { hasSplits } from '../containers/declared.ts'
import { reject } from '../commands/rejection.ts'
import { checkParams } from '../routes/params.ts'
import { entryOf, type RouteTable } from '../routes/route-table.ts'
import { validate } from '../declarations/schema.ts'
import { frontChild, holdsModal, pathOf, type Chain, type NavigationNode } from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'

/** A side effect of a command. The reducer calls no app code, so it only lists deliveries, and the engine runs them. */
export type Delivery =
  | { readonly type: 'result' | 'value'; readonly id: number; readonly value: unknown }
  | { readonly type: 'tabAction'; readonly id: number; readonly route: string }
  | { readonly type: 'send' | 'effect'; readonly from: Chain; readonly name: string; readonly payload: unknown }

/** The work in progress of one command. The whole draft is discarded unless the command is applied. */
export interface Draft {
  readonly table: RouteTable
  root: NavigationNode
  nextId: number
  /** The node that was pushed or presented, for `ask`. */
  openedId?: number
  /** The `tabs` node whose current tab was selected again. */
  reselected?: NavigationNode
  /**
   * The array of children that this command's last push created. Only this draft uses the array, so later pushes in the
   * same batch can append to it without a copy.
   */
  grown?: NavigationNode[]
  readonly deliveries: Delivery[]
  /** Messages that say why there was nothing to do, or what was left out. */
  readonly notes: string[]
  /**
   * Tab nodes that this command built and has not changed. If the command then selects another tab, these nodes are
   * never started.
   */
  readonly freshTabs: NavigationNode[]
}

/**
 * The commands that the reducer handles. Links, batches and the app's own commands are first expanded into these steps,
 * outside the reducer, because expanding can call the app's code.
 */
type StepType = Exclude<CommandType, 'openLink' | 'batch'>

export type PrimitiveCommand = { [Type in StepType]: CommandOf<Type> }[StepType]

/** Each reducer changes the draft. `chain` leads from the root to the node that the command acts from. */
export type Reducers = { [Type in StepType]: (draft: Draft, chain: Chain, command: CommandOf<Type>) => void }

/** `node` must not be a screen. */
export function containerOf(draft: Draft, node: NavigationNode): Container {
  return entryOf(draft.table, node.route).container!
}

export function withChild(parent: NavigationNode, old: NavigationNode, node: NavigationNode): NavigationNode {
  if (old === node) return parent
  if (parent.modal === old) return { ...parent, modal: node }
  return { ...parent, children: parent.children.map((child) => (child === old ? node : child)) }
}

/** Puts `node` in the place of `chain[level]`, copying only its ancestors. */
export function put(draft: Draft, chain: Chain, level: number, node: NavigationNode, takesFocus = true): void {
  for (; level > 0; level--) {
    const parent = chain[level - 1]!
    const old = chain[level]!
    node = withChild(parent, old, node)
    // A split selects the column in which the user navigates, unless the currently selected column has a modal open.
    if (hasSplits && parent.kind === 'split' && takesFocus && parent.modal !== old && !holdsModal(frontChild(parent))) {
      const selected = parent.children.indexOf(old)
      if (selected !== parent.selected) node = { ...node, selected }
    }
  }
  draft.root = node
}

export function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index])
}

export function withoutModal(node: NavigationNode): NavigationNode {
  if (!node.modal) return node
  const { modal: _dismissed, ...rest } = node
  return rest
}

/** Returns `node` without its own modal, and without the modals of its descendants that are in front. */
export function uncover(node: NavigationNode): NavigationNode {
  const front = frontChild(node)
  return withoutModal(front ? withChild(node, front, uncover(front)) : node)
}

/**
 * Returns the index of the last node in `chain` that passes `test`. If no node passes, rejects with a message made from
 * `what` and `advice`.
 */
export function nearest(chain: Chain, what: string, test: (node: NavigationNode) => boolean, advice = ''): number {
  const level = chain.findLastIndex(test)
  return level < 0 ? reject('impossible', `there is no ${what} at or above ${pathOf(chain)}.${advice}`) : level
}

/**
 * Returns the index in `chain` of the nearest node of `route`. With no `route`, returns the index of the node that
 * issued the command.
 */
export function levelOf(draft: Draft, chain: Chain, route: string | undefined): number {
  if (route === undefined) return chain.length - 1
  entryOf(draft.table, route)
  return nearest(chain, `"${route}"`, (node) => node.route === route)
}

/** A test for nodes that have the route and the params of `address`. Rejects an unknown route and wrong params. */
export function isAt(draft: Draft, address: Address): (node: NavigationNode) => boolean {
  const params = checkParams(entryOf(draft.table, address.route), address.params)
  return (node) => node.route === address.route && sameValue(node.params, params)
}

/** Passes the value of a `popTo` or `dismiss` to the node that the command returns to. */
export function handBack(draft: Draft, node: NavigationNode, value: unknown): void {
  if (value === undefined) return
  const schema = entryOf(draft.table, node.route).options.receives
  if (!schema) reject('bad-params', `"${node.route}" takes no value. Declare \`receives\` on it.`)
  draft.deliveries.push({ type: 'value', id: node.id, value: validate(schema, value, `value for "${node.route}"`) })
}

/**
 * Whether `second` has the same route and params as `first`, as after a double tap. Each tap creates new callbacks, so
 * params that are functions are not compared.
 */
export function isRepeatOf(second: NavigationNode, first: NavigationNode): boolean {
  if (first.route !== second.route) return false
  for (const { params } of [first, second]) {
    for (const key in params) if (!sameValue(dataOf(first.params[key]), dataOf(second.params[key]), 1)) return false
  }
  return true
}

const dataOf = (value: unknown) => (typeof value === 'function' ? undefined : value)

export function rejectRepeat(): never {
  return reject('repeat', 'it is already on top. To open it again, use { repeat: true }.')
}
