import type { Address } from '../commands/command.ts'
import { reject } from '../commands/rejection.ts'
import type { Way } from '../containers/container.ts'
import { inheritParams, NO_PARAMS } from '../routes/params.ts'
import { entryOf } from '../routes/route-table.ts'
import { activeChain, inputOf, type Chain, type NavigationNode, type Opened, type Params } from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'
import { build } from './build.ts'
import { containerOf, isAt, put, uncover, type Draft } from './draft.ts'

function findWay(draft: Draft, goal: Address): Way {
  const next = new Map<string, string | undefined>([[goal.route, undefined]])
  for (const route of next.keys()) {
    for (const home of entryOf(draft.table, route).homes) if (!next.has(home)) next.set(home, route)
  }
  return { draft, goal, next }
}

export function addressOn({ draft, goal }: Way, route: string, own: Params = NO_PARAMS): Address {
  return route === goal.route ? goal : { route, params: inheritParams(entryOf(draft.table, route), own, goal.params) }
}

/**
 * Returns a test for running nodes that can be reused for `route`. The goal's node must match exactly. An ancestor's
 * node can be reused unless the goal gives different params for it.
 */
export function serves(way: Way, route: string): (node: NavigationNode) => boolean {
  if (route === way.goal.route) return isAt(way.draft, way.goal)
  const wanted = Object.entries(addressOn(way, route).params ?? NO_PARAMS)
  return (node) => node.route === route && wanted.every(([key, value]) => sameValue(inputOf(node)[key], value))
}

function opensAsModal({ draft }: Way, home: string, route: string): boolean {
  const isPart = entryOf(draft.table, home).parts.some((part) => part.route === route)
  return !isPart && !!entryOf(draft.table, route).options.as
}

/**
 * If `route` is a screen, returns the next route towards the goal, which the screen's container must open. Returns
 * undefined if that next route opens as a modal.
 */
function besideOf(way: Way, route: string): string | undefined {
  const next = way.next.get(route)
  const isScreen = entryOf(way.draft.table, route).kind === 'screen'
  return next && isScreen && !opensAsModal(way, route, next) ? next : undefined
}

/** Returns `node` with `route`, and each later route towards the goal, opened in front. */
function reach(way: Way, node: NavigationNode, route: string | undefined): NavigationNode {
  if (!route) return uncover(node)
  const { draft, goal } = way
  const { parts } = entryOf(draft.table, node.route)
  const part = parts.find((declared) => declared.route === route)
  const fits = serves(way, route)
  const address = part?.params && route !== goal.route ? part : addressOn(way, route, inputOf(node))
  const make = (opened: Opened) => build(draft, address, opened, goal.params)
  const beside = besideOf(way, route)
  const enter = (child: NavigationNode) => reach(way, child, beside ? undefined : way.next.get(route))

  if (opensAsModal(way, node.route, route)) {
    const modal =
      node.modal && fits(node.modal) ? node.modal : { ...make('modal'), as: entryOf(draft.table, route).options.as }
    return { ...uncover(node), modal: reach(way, modal, way.next.get(route)) }
  }

  if (node.kind === 'screen')
    reject('impossible', `"${route}" lives in the modal "${node.route}", which is not a stack.`)
  const next = containerOf(draft, node).reach({ way, route, address, isPart: !!part, beside, fits, make, enter }, node)
  return beside ? reach(way, next, beside) : next
}

/**
 * Starts from the deepest node on the active path that can contain the destination, to change as little as possible.
 */
export function navigate(draft: Draft, _from: Chain, goal: Address): void {
  const way = findWay(draft, goal)
  const chain = activeChain(draft.root)
  let start = 0
  for (const [level, node] of chain.entries()) {
    if (!way.next.has(node.route)) continue
    if (!serves(way, node.route)(node)) break
    if (!besideOf(way, node.route)) start = level
  }
  const from = chain[start]!
  if (from.route === goal.route && !isAt(draft, goal)(from))
    reject('impossible', 'the root cannot be replaced. Use setParams.')
  const next = reach(way, from, way.next.get(from.route))
  if (next === from) draft.notes.push(`"${goal.route}" was already showing.`)
  else put(draft, chain, start, next)
}
