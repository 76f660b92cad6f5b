import type { CommandOf } from '../commands/command.ts'
import { reject } from '../commands/rejection.ts'
import { checkParams } from '../routes/params.ts'
import { entryOf } from '../routes/route-table.ts'
import { pathOf, type Chain, type NavigationNode } from '../tree/tree.ts'
import { sameValue } from '../values/values.ts'
import { build } from './build.ts'
import {
  handBack,
  isAt,
  isRepeatOf,
  nearest,
  put,
  rejectRepeat,
  sameItems,
  uncover,
  withoutModal,
  type Draft,
} from './draft.ts'
import { Pool } from './pool.ts'

const isStack = (node: NavigationNode) => node.kind === 'stack'

function nearestStack(chain: Chain, advice?: string): [level: number, children: readonly NavigationNode[]] {
  const level = nearest(chain, 'stack', isStack, advice)
  return [level, chain[level]!.children]
}

function setChildren(draft: Draft, chain: Chain, level: number, children: readonly NavigationNode[]): void {
  const stack = chain[level]!
  // If the command comes from inside the stack's own modal, dismiss that modal. Otherwise it would hide the change.
  const base = stack.modal && stack.modal === chain[level + 1] ? withoutModal(stack) : stack
  put(draft, chain, level, { ...base, children })
}

/** Pops the screens above the child at `index`, and dismisses the modals that cover that child. */
function reveal(draft: Draft, chain: Chain, level: number, index: number): void {
  const stack = chain[level]!
  const node = stack.children[index]!
  const bare = uncover(node)
  if (bare === stack.children.at(-1) && !stack.modal) draft.notes.push(`"${node.route}" was already on top.`)
  else put(draft, chain, level, { ...withoutModal(stack), children: [...stack.children.slice(0, index), bare] })
}

/**
 * Whether `pushed` repeats the top of the stack at `level`. While the stack is at its root, `pushed` is also compared
 * with the containers around that root, up to the nearest that was pushed or presented.
 */
function repeats(chain: Chain, level: number, pushed: NavigationNode): boolean {
  let node = chain[level]!.children.at(-1)!
  for (;;) {
    if (isRepeatOf(pushed, node)) return true
    if (node.opened === 'push' || node.opened === 'modal' || level < 0) return false
    node = chain[level--]!
  }
}

export function push(draft: Draft, chain: Chain, command: CommandOf<'push'>): void {
  const node = build(draft, command, 'push')
  const [level, children] = nearestStack(chain, ' Use navigate, or in a split showDetail.')
  if (!command.repeat && repeats(chain, level, node)) rejectRepeat()
  draft.openedId = node.id
  if (children !== draft.grown) draft.grown = children.toSpliced(children.length, 0, node)
  else draft.grown.push(node)
  setChildren(draft, chain, level, draft.grown)
}

export function pop(draft: Draft, chain: Chain, { count = 1 }: { readonly count?: number }): void {
  for (let level = chain.length - 1; level >= 0; level--) {
    const node = chain[level]!
    const pushed = node.children.length - 1
    if (isStack(node) && pushed > 0) {
      if (count > pushed) reject('impossible', `"${node.route}" has only ${pushed} above its root. Use popToRoot.`)
      return setChildren(draft, chain, level, node.children.slice(0, -count))
    }
    if (node.opened === 'modal')
      reject('impossible', `nothing is pushed in the modal "${node.route}". Use dismiss or back.`)
  }
  reject('impossible', `nothing is pushed at ${pathOf(chain)}.`)
}

export function popTo(draft: Draft, chain: Chain, command: CommandOf<'popTo'>): void {
  const { name } = entryOf(draft.table, command.route)
  const matches = command.params ? isAt(draft, command) : (node: NavigationNode) => node.route === name
  const level = nearest(chain, 'stack that holds it', (node) => isStack(node) && node.children.some(matches))
  const { children } = chain[level]!
  const index = command.which === 'first' ? children.findIndex(matches) : children.findLastIndex(matches)
  handBack(draft, children[index]!, command.value)
  reveal(draft, chain, level, index)
}

export function popToRoot(draft: Draft, chain: Chain): void {
  reveal(draft, chain, nearestStack(chain)[0], 0)
}

export function replace(draft: Draft, chain: Chain, command: CommandOf<'replace'>): void {
  const [level, children] = nearestStack(chain)
  setChildren(draft, chain, level, children.with(-1, build(draft, command, children.at(-1)!.opened)))
}

export function setRoot(draft: Draft, chain: Chain, command: CommandOf<'setRoot'>): void {
  const [level, children] = nearestStack(chain)
  if (isAt(draft, command)(children[0]!)) draft.notes.push(`"${command.route}" was already the root.`)
  else setChildren(draft, chain, level, children.with(0, build(draft, command, 'root')))
}

export function setStack(draft: Draft, chain: Chain, { stack }: CommandOf<'setStack'>): void {
  const [level, children] = nearestStack(chain)
  if (!stack.length) reject('impossible', 'a stack needs at least its root.')
  const unclaimed = new Pool<NavigationNode>()
  for (const child of children) unclaimed.add(child.route, child.params, child)
  const next = stack.map((address, index) => {
    const opened = index ? 'push' : 'root'
    const params = checkParams(entryOf(draft.table, address.route), address.params)
    const kept = unclaimed.take(address.route, params, (node) => sameValue(node.params, params))
    if (!kept) return build(draft, address, opened)
    return kept.opened === opened ? kept : { ...kept, opened }
  }) as NavigationNode[]
  if (sameItems(next, children)) draft.notes.push('The stack was already that.')
  else setChildren(draft, chain, level, next)
}
