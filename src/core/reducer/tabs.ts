import type { Address, CommandOf, TabChoice } from '../commands/command.ts'
import { reject } from '../commands/rejection.ts'
import { checkParams, NO_PARAMS } from '../routes/params.ts'
import { entryOf } from '../routes/route-table.ts'
import { didYouMean } from '../values/suggest.ts'
import { frontChild, type Chain, type NavigationNode, type Tab } from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'
import { nearest, put, sameItems, uncover, withChild, type Draft } from './draft.ts'
import { Pool } from './pool.ts'
import { hasAction, withTabs } from './tab-list.ts'

const isTabs = (node: NavigationNode) => node.kind === 'tabs'

const sameTab = (a: Tab, b: Tab) => a.route === b.route && sameValue(a.params, b.params)

function newTab(draft: Draft, { route, params = NO_PARAMS }: Address): Tab {
  checkParams(entryOf(draft.table, route), params)
  return { route, params: { ...params } }
}

/** Finds the nearest `tabs` node that has the chosen tab. Returns the node's level in `chain`, and the tab's index. */
function findTab(chain: Chain, { route, params, index }: TabChoice): [level: number, index: number] {
  const closest = nearest(chain, 'tab bar', isTabs)
  const { tabs, route: name } = chain[closest]!
  if (route === undefined) {
    if (index === undefined) reject('bad-command', 'give a "route" or an "index".')
    if (index >= tabs!.length) reject('impossible', `"${name}" has tabs 0 to ${tabs!.length - 1}, not ${index}.`)
    return [closest, index]
  }
  for (let level = closest; level >= 0; level--) {
    const found = chain[level]!.tabs?.findIndex(
      (tab) => tab.route === route && (!params || sameValue(tab.params, params)),
    )
    if (found !== undefined && found >= 0) return [level, found]
  }
  const others = tabs!.map((tab) => tab.route).filter((other) => other !== route)
  return reject('unknown-route', `"${name}" has no such tab.${didYouMean(route, others)}`)
}

/**
 * Returns `node` with the stacks in front popped. `pop` removes one screen from the innermost stack that has a pushed
 * screen, and `root` pops every stack in front to its root.
 */
function popFront(node: NavigationNode, how: 'root' | 'pop'): NavigationNode {
  if (node.kind === 'stack' && how === 'root' && node.children.length > 1) {
    return popFront({ ...node, children: node.children.slice(0, 1) }, how)
  }
  const front = frontChild(node)
  const inner = front ? withChild(node, front, popFront(front, how)) : node
  return inner === node && node.kind === 'stack' && node.children.length > 1
    ? { ...node, children: node.children.slice(0, -1) }
    : inner
}

export function selectTab(draft: Draft, chain: Chain, command: CommandOf<'selectTab'>): void {
  const [level, index] = findTab(chain, command)
  const node = chain[level]!
  const tab = node.tabs![index]!
  if (hasAction(draft, node, tab))
    return void draft.deliveries.push({ type: 'tabAction', id: node.id, route: tab.route })
  if (index !== node.selected) return put(draft, chain, level, withTabs(draft, node, node.tabs!, index))
  draft.reselected = node
  const how = command.reselect ?? entryOf(draft.table, node.route).options.reselect ?? 'root'
  const front = frontChild(node)!
  const popped = how === 'none' ? front : popFront(front, how)
  if (popped === front) draft.notes.push(`"${tab.route}" was already selected.`)
  else put(draft, chain, level, withChild(node, front, uncover(popped)))
}

/**
 * Sets the list of tabs, and selects `select` if given. Otherwise the selected tab stays selected. If that tab was
 * removed, the tab in its position is selected, or else the nearest selectable tab.
 */
function changeTabs(draft: Draft, chain: Chain, level: number, tabs: readonly Tab[], select?: Tab): void {
  const node = chain[level]!
  const selectable = tabs.filter((tab) => !hasAction(draft, node, tab))
  const isSelectable = new Set<Tab | undefined>(selectable)
  const wanted = [select, node.tabs![node.selected!], ...tabs.slice(node.selected)]
  const chosen =
    wanted.find((tab) => isSelectable.has(tab)) ??
    selectable.at(-1) ??
    reject('impossible', `"${node.route}" needs at least one tab to show.`)
  put(draft, chain, level, withTabs(draft, node, tabs, tabs.indexOf(chosen)))
}

export function insertTab(draft: Draft, chain: Chain, command: CommandOf<'insertTab'>): void {
  const tab = newTab(draft, command)
  const level = nearest(chain, 'tab bar', isTabs)
  const tabs = chain[level]!.tabs!
  const { index = tabs.length } = command
  if (tabs.some((other) => sameTab(other, tab))) reject('repeat', 'that tab is already there. Use selectTab.')
  if (index > tabs.length) reject('impossible', `the index can be 0 to ${tabs.length}, not ${index}.`)
  changeTabs(draft, chain, level, tabs.toSpliced(index, 0, tab), command.select ? tab : undefined)
}

export function removeTab(draft: Draft, chain: Chain, command: CommandOf<'removeTab'>): void {
  const [level, index] = findTab(chain, command)
  changeTabs(draft, chain, level, chain[level]!.tabs!.toSpliced(index, 1))
}

export function setTabs(draft: Draft, chain: Chain, command: CommandOf<'setTabs'>): void {
  const level = nearest(chain, 'tab bar', isTabs)
  const [old, listed] = [new Pool<Tab>(), new Pool<Tab>()]
  for (const tab of chain[level]!.tabs!) old.add(tab.route, tab.params, tab)
  const tabs = command.tabs.map((address) => {
    const tab = newTab(draft, address)
    const { route, params } = tab
    const isSame = (other: Tab) => sameTab(other, tab)
    if (listed.take(route, params, isSame)) reject('bad-command', `"${route}" is in the list twice.`)
    listed.add(route, params, tab)
    return old.take(route, params, isSame) ?? tab
  })
  if (sameItems(tabs, chain[level]!.tabs!)) draft.notes.push('The tabs were already those.')
  else changeTabs(draft, chain, level, tabs)
}
