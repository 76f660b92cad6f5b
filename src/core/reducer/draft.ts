import type { Address, CommandOf, CommandType } from '../commands/command.ts'
import type { Container } from '../containers/container.ts'
import { hasSplits } from '../containers/declared.ts'
import { reject } from '../commands/rejection.ts'
import { checkParams } from '../routes/params.ts'
import { entryOf, type RouteTable } from '../routes/route-table.ts'
import { validate } from '../declarations/schema.ts'
import { frontChild, holdsModal, pathOf, type Chain, type NavigationNode } from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'

/** What a command asks for besides a new tree. The reducer calls no app code, so it only lists these. */
export type Delivery =
  | { readonly type: 'result' | 'value'; readonly id: number; readonly value: unknown }
  | { readonly type: 'tabAction'; readonly id: number; readonly route: string }
  | { readonly type: 'send' | 'effect'; readonly from: Chain; readonly name: string; readonly payload: unknown }

/** The work in progress of one command. It is thrown away whole unless the command is applied. */
export interface Draft {
  readonly table: RouteTable
  root: NavigationNode
  nextId: number
  /** The node that was pushed or presented, for `ask`. */
  openedId?: number
  /** The tabs whose selected tab was selected again. */
  reselected?: NavigationNode
  /** The list that this command's last push made. Nothing else has it yet, so a batch of pushes need not copy it. */
  grown?: NavigationNode[]
  readonly deliveries: Delivery[]
  /** Why there was nothing to do, or what was left out. */
  readonly notes: string[]
  /** Tabs that this command built and has not changed. If it also leaves them, they are never started. */
  readonly freshTabs: NavigationNode[]
}

/** Links, batches and the app's own commands are expanded into these first, as that takes the app's code. */
type StepType = Exclude<CommandType, 'openLink' | 'batch'>

export type Step = { [Type in StepType]: CommandOf<Type> }[StepType]

/** Each changes the draft. `chain` leads to the node that the command acts from. */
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
    // The active path follows the column in which the user navigates, except out from under a modal.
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

/** `node` with no modal over it or over what it has in front. */
export function uncover(node: NavigationNode): NavigationNode {
  const front = frontChild(node)
  return withoutModal(front ? withChild(node, front, uncover(front)) : node)
}

/** The level of the nearest node in `chain` that passes `test`. `what` and `advice` are for when there is none. */
export function nearest(chain: Chain, what: string, test: (node: NavigationNode) => boolean, advice = ''): number {
  const level = chain.findLastIndex(test)
  return level < 0 ? reject('impossible', `there is no ${what} at or above ${pathOf(chain)}.${advice}`) : level
}

/** The level of the ancestor that a command names in `route`, or else of the node that issued it. */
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

/** Hands the value of a `popTo` or `dismiss` to the node that it goes back to. */
export function handBack(draft: Draft, node: NavigationNode, value: unknown): void {
  if (value === undefined) return
  const schema = entryOf(draft.table, node.route).options.receives
  if (!schema) reject('bad-params', `"${node.route}" takes no value. Declare \`receives\` on it.`)
  draft.deliveries.push({ type: 'value', id: node.id, value: validate(schema, value, `value for "${node.route}"`) })
}

/** Whether `second` is what another tap would open after `first`. Each tap makes new callbacks, so those are not compared. */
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
