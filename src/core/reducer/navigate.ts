import type { Address } from '../command.ts'
import { reject } from '../rejection.ts'
import { inheritParams, NO_PARAMS } from '../routes/params.ts'
import { entryOf } from '../routes/route-table.ts'
import {
  activeChain,
  childWithId,
  frontChild,
  inputOf,
  type NavigationNode,
  type Opened,
  type Params,
} from '../tree.ts'
import { sameValue } from '../values.ts'
import { build, withTabs } from './build.ts'
import { isAt, put, uncover, withChild, withoutModal, type Draft } from './draft.ts'
import { columnFor, withColumn } from './split.ts'

/** The way to a destination, through the routes that it lives in. */
interface Way {
  readonly draft: Draft
  readonly goal: Address
  /** For the goal and each route that it lives in, however far up, the next route on the way down. */
  readonly next: ReadonlyMap<string, string | undefined>
}

function findWay(draft: Draft, goal: Address): Way {
  const next = new Map<string, string | undefined>([[goal.route, undefined]])
  for (const route of next.keys()) {
    for (const home of entryOf(draft.table, route).homes) if (!next.has(home)) next.set(home, route)
  }
  return { draft, goal, next }
}

function addressOn({ draft, goal }: Way, route: string, own: Params = NO_PARAMS): Address {
  return route === goal.route ? goal : { route, params: inheritParams(entryOf(draft.table, route), own, goal.params) }
}

/** The goal must match exactly. A parent serves unless the goal names other params for it. */
function serves(way: Way, route: string): (node: NavigationNode) => boolean {
  if (route === way.goal.route) return isAt(way.draft, way.goal)
  const wanted = Object.entries(addressOn(way, route).params ?? NO_PARAMS)
  return (node) => node.route === route && wanted.every(([key, value]) => sameValue(inputOf(node)[key], value))
}

function opensAsModal({ draft }: Way, home: string, route: string): boolean {
  const isPart = entryOf(draft.table, home).parts.some((part) => part.route === route)
  return !isPart && !!entryOf(draft.table, route).options.as
}

/** What lives under a screen and is no modal is opened by that screen's container. */
function besideOf(way: Way, route: string): string | undefined {
  const next = way.next.get(route)
  const isScreen = entryOf(way.draft.table, route).kind === 'screen'
  return next && isScreen && !opensAsModal(way, route, next) ? next : undefined
}

/** `node`, changed so that the rest of the way, from `route` on, is in front. */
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

  let next = withoutModal(node)
  const { children, tabs } = node
  switch (node.kind) {
    case 'screen':
      return reject('impossible', `"${route}" lives in the modal "${node.route}", which is not a stack.`)
    case 'switcher':
      next = { ...next, children: [enter(children.find(fits) ?? make('root'))] }
      break
    case 'stack': {
      const index = children.findLastIndex(fits)
      // Popping to this screen would finish the next one on the way, which is already open.
      if (beside && index >= 0 && children.slice(index).some(serves(way, beside))) break
      const below = index >= 0 ? children.slice(0, index) : part ? [] : children.with(-1, uncover(children.at(-1)!))
      next = { ...next, children: [...below, enter(children[index] ?? make(part ? 'root' : 'push'))] }
      break
    }
    case 'tabs': {
      const tab = { route, params: address.params ?? NO_PARAMS }
      let index = tabs!.findIndex((other) => {
        const started = childWithId(node, other.id)
        return started ? fits(started) : other.route === route && sameValue(other.params, tab.params)
      })
      let wanted = tabs!
      if (index < 0) {
        // A declared tab has one place, whatever its params. Any other route gets a tab for each.
        const place = part ? wanted.findIndex((other) => other.route === route) : -1
        index = place < 0 ? wanted.length : place
        wanted = wanted.toSpliced(index, 1, tab)
      }
      // A modal would otherwise wait in the tab that is left, with whoever asked for its result.
      next = withTabs(draft, index === node.selected ? next : uncover(node), wanted, index, goal.params)
      next = withChild(next, frontChild(next)!, enter(frontChild(next)!))
      break
    }
    case 'split': {
      const column = columnFor(draft, node, route)
      const content = column === 'detail' ? parts.find((declared) => declared.column === 'content') : undefined
      const listed = content && addressOn(way, content.route, inputOf(node))
      if (listed?.params && !children.some(serves(way, listed.route))) {
        next = withColumn(draft, next, build(draft, listed, 'content', goal.params))
      }
      const kept = next.children.find((child) => child.opened === column && fits(child))
      next = withColumn(draft, uncover(next), enter(kept ? uncover(kept) : make(column)))
    }
  }
  return beside ? reach(way, next, beside) : next
}

/** Goes from the deepest node on the active path that the destination lives in, so it changes as little as it can. */
export function navigate(draft: Draft, goal: Address): void {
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
