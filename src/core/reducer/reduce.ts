import type { CommandOf } from '../commands/command.ts'
import { MAX_NESTING, rejectTooDeep } from '../limits.ts'
import { Rejection } from '../commands/rejection.ts'
import { entryOf, type RouteTable } from '../routes/route-table.ts'
import {
  activeChain,
  childWithId,
  inputOf,
  type Chain,
  type Kind,
  type NavigationNode,
  type NavigationState,
} from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'
import { build, fill, withParams } from './build.ts'
import {
  containerOf,
  levelOf,
  nearest,
  put,
  withoutModal,
  type Draft,
  type Reducers,
  type PrimitiveCommand,
} from './draft.ts'
import { back, finish } from './leave.ts'
import { dismiss, dismissAll, present } from './modal.ts'
import { navigate } from './navigate.ts'
import { restore } from './restore.ts'
import { pop, popTo, popToRoot, push, replace, setRoot, setStack } from './stack.ts'

type Reducer = (draft: Draft, chain: Chain, command: PrimitiveCommand) => void

function setParams(draft: Draft, chain: Chain, { route, params }: CommandOf<'setParams'>): void {
  const level = levelOf(draft, chain, route)
  const node = chain[level]!
  const merged = Object.entries({ ...inputOf(node), ...params }).filter(([, value]) => value !== undefined)
  const next = withParams(entryOf(draft.table, node.route), node, Object.fromEntries(merged))
  if (sameValue(inputOf(next), inputOf(node))) draft.notes.push(`"${node.route}" already had those params.`)
  else put(draft, chain, level, next, false)
}

function restart(draft: Draft, chain: Chain, { route }: CommandOf<'restart'>): void {
  const switcher = chain.findLastIndex((node) => node.kind === 'switcher')
  const level = route === undefined ? Math.max(switcher, 0) : levelOf(draft, chain, route)
  put(draft, chain, level, fill(draft, withoutModal(chain[level]!)))
}

/**
 * Returns a reducer that passes the command to the nearest container of `kind`. `what` names that kind in the rejection
 * if there is no such container.
 */
function takenBy(kind: Kind, what: string = kind): Reducer {
  return (draft, chain, command) => {
    const container = containerOf(draft, chain[nearest(chain, what, (node) => node.kind === kind)]!)
    ;(container.reducers![command.type] as Reducer)(draft, chain, command)
  }
}

const takenByTabs = takenBy('tabs', 'tab bar')

function deliver(draft: Draft, chain: Chain, { type, name, payload }: CommandOf<'send'> | CommandOf<'effect'>): void {
  draft.deliveries.push({ type, from: chain, name, payload })
}

const REDUCERS: Reducers = {
  push,
  pop,
  popTo,
  popToRoot,
  replace,
  setRoot,
  setStack,
  present,
  dismiss,
  dismissAll,
  back,
  selectTab: takenByTabs,
  insertTab: takenByTabs,
  removeTab: takenByTabs,
  setTabs: takenByTabs,
  switchTo: takenBy('switcher'),
  showDetail: takenBy('split'),
  setSidebarShown: takenBy('split'),
  restart,
  setParams,
  finish,
  navigate,
  restore,
  send: deliver,
  effect: deliver,
}

/** Returns the nodes with these ids, from the root down. Stops at the first id that is no longer in the tree. */
function chainTo(root: NavigationNode, ids: readonly number[]): Chain {
  const chain = [root]
  for (let level = 1; level < ids.length; level++) {
    const child = childWithId(chain[level - 1]!, ids[level])
    if (!child) break
    chain.push(child)
  }
  return chain
}

function newDraft(table: RouteTable, { root, nextId }: NavigationState): Draft {
  return { table, root, nextId, deliveries: [], notes: [], freshTabs: [] }
}

export function initialState(table: RouteTable): NavigationState {
  // There is no root yet. That is safe, because `build` does not read the draft's root.
  const draft = newDraft(table, { root: undefined as never, nextId: 1 })
  return { root: build(draft, table.root, 'root'), nextId: draft.nextId }
}

/**
 * Applies `steps` in order: either all of them, or none. The steps act from the node that `fromIds` leads to, or by
 * default from the active node. If the `fromIds` node is on the active path, each step after the first acts from the
 * current active node, so that a batch can select a tab and then push in that tab. The function is pure: the same
 * arguments give the same tree and ids.
 */
export function reduce(
  table: RouteTable,
  state: NavigationState,
  steps: readonly PrimitiveCommand[],
  fromIds?: readonly number[],
): Draft {
  const draft = newDraft(table, state)
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index]!
    if (index === 1 && fromIds && activeChain(state.root)[fromIds.length - 1]?.id === fromIds.at(-1))
      fromIds = undefined
    const chain = fromIds ? chainTo(draft.root, fromIds) : activeChain(draft.root)
    // The limits are checked on the final tree, but a long batch could overflow the call stack before that check.
    if (chain.length > MAX_NESTING) rejectTooDeep()
    try {
      ;(REDUCERS[step.type] as Reducer)(draft, chain, step)
    } catch (thrown) {
      if (steps.length === 1 || !(thrown instanceof Rejection)) throw thrown
      const subject = 'route' in step ? `${step.type} "${step.route}"` : step.type
      throw new Rejection(thrown.code, `in step ${index + 1} (${subject}), ${thrown.reason}`)
    }
  }
  return draft
}
