import type { WireNode } from '../../bridge/wire.ts'
import type { EncodedCommand } from '../../recording/format.ts'
import { chainTo, type Nodes } from './tree.ts'

export interface NodeAction {
  label: string
  command: EncodedCommand
  fromId: number
}

/** What the panel can do to a running node, given the command types that the app runs. */
export function actionsFor(nodes: Nodes, node: WireNode, types: readonly string[]): NodeAction[] {
  const chain = chainTo(nodes, node)
  const parent = chain.at(-2)
  const actions: NodeAction[] = []
  if (parent?.kind === 'stack' && node.opened !== 'modal') {
    const isAbove = (other: WireNode) =>
      other.parentId === parent.id && other.opened !== 'modal' && other.index > node.index
    const count = [...nodes.values()].filter(isAbove).length
    if (count) actions.push({ label: 'Pop to it', command: { type: 'pop', count }, fromId: parent.id })
  }
  const modal = chain.findLast(({ opened }) => opened === 'modal')
  if (modal) actions.push({ label: 'Dismiss', command: { type: 'dismiss' }, fromId: modal.id })
  const level = chain.findLastIndex((one, at) => one.opened === 'tab' && chain[at - 1]?.frontId !== one.id)
  const tabs = chain[level - 1]
  const index = tabs?.tabs?.indexOf(chain[level]!.id) ?? -1
  if (tabs && index >= 0) {
    actions.push({ label: 'Select', command: { type: 'selectTab', index, reselect: 'none' }, fromId: tabs.id })
  }
  return actions.filter(({ command }) => types.includes(command.type))
}
