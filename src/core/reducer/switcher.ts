import type { CommandOf } from '../commands/command.ts'
import { entryOf } from '../routes/route-table.ts'
import type { Chain, NavigationNode } from '../tree/tree.ts'
import { build } from './build.ts'
import { isAt, nearest, put, withoutModal, type Draft } from './draft.ts'

const isSwitcher = (node: NavigationNode) => node.kind === 'switcher'

export function switchTo(draft: Draft, chain: Chain, command: CommandOf<'switchTo'>): void {
  const { homes } = entryOf(draft.table, command.route)
  const home = chain.findLastIndex((node) => isSwitcher(node) && homes.includes(node.route))
  const level = home < 0 ? nearest(chain, 'switcher', isSwitcher) : home
  const node = chain[level]!
  if (isAt(draft, command)(node.children[0]!)) draft.notes.push(`"${command.route}" was already showing.`)
  else put(draft, chain, level, { ...withoutModal(node), children: [build(draft, command, 'root')] })
}
