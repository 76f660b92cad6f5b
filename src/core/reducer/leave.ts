import type { CommandOf } from '../commands/command.ts'
import { reject } from '../commands/rejection.ts'
import { entryOf } from '../routes/route-table.ts'
import { validate } from '../declarations/schema.ts'
import { pathOf, toFront, type Chain, type NavigationNode } from '../tree/tree.ts'
import { containerOf, levelOf, put, withoutModal, type Draft } from './draft.ts'

const canLeave = ({ opened }: NavigationNode) =>
  opened === 'push' || opened === 'modal' || opened === 'content' || opened === 'detail'

/** Removes `chain[level]` from its parent, together with the nodes that were opened on top of it. */
function remove(draft: Draft, chain: Chain, level: number): void {
  const node = chain[level]!
  const parent = chain[level - 1]!
  const next = node.opened === 'modal' ? withoutModal(parent) : containerOf(draft, parent).without!(draft, parent, node)
  put(draft, chain, level - 1, next)
}

/** The chain to the node that `back` would remove, if there is one. */
export function backChain(origin: Chain): Chain | undefined {
  const chain = toFront(origin)
  for (let level = chain.length - 1; level > 0; level--) {
    const node = chain[level]!
    const parent = chain[level - 1]!
    // Like `pop`, `back` removes the top of the stack even when a covered screen issues the command.
    const leaving = parent.kind === 'stack' && node.opened !== 'modal' ? parent.children.at(-1)! : node
    if (canLeave(leaving)) return [...chain.slice(0, level), leaving]
  }
  return undefined
}

export function back(draft: Draft, origin: Chain): void {
  const chain = backChain(origin) ?? reject('impossible', `there is nothing to pop or dismiss at ${pathOf(origin)}.`)
  remove(draft, chain, chain.length - 1)
}

export function finish(draft: Draft, chain: Chain, { route, result }: CommandOf<'finish'>): void {
  const named = levelOf(draft, chain, route)
  // A flow cannot lose its first screen, so finishing that screen finishes the flow.
  const level = chain.findLastIndex((node, at) => at <= named && canLeave(node))
  if (level < 0) reject('impossible', `"${chain[named]!.route}" was not pushed or presented.`)
  const node = chain[level]!
  if (result !== undefined) {
    const schemaAt = (at: number) => entryOf(draft.table, chain[at]!.route).options.result
    const value = validate(schemaAt(level) ?? schemaAt(named), result, `result for "${node.route}"`)
    draft.deliveries.push({ type: 'result', id: node.id, value })
  }
  remove(draft, chain, level)
}
