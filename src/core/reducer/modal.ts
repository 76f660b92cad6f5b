import type { CommandOf } from '../commands/command.ts'
import { hasSplits } from '../containers/declared.ts'
import { reject } from '../commands/rejection.ts'
import { entryOf } from '../routes/route-table.ts'
import {
  activeChain,
  frontChild,
  holdsModal,
  layersOf,
  toFront,
  type Chain,
  type NavigationNode,
} from '../tree/tree.ts'
import { build } from './build.ts'
import {
  handBack,
  isRepeatOf,
  nearest,
  put,
  rejectRepeat,
  uncover,
  withChild,
  withoutModal,
  type Draft,
} from './draft.ts'

const isModal = (node: NavigationNode) => node.opened === 'modal'

/** Whether `next`, a child of `node`, is under the modal of `node` or of another column. */
function covers(node: NavigationNode, next: NavigationNode | undefined): boolean {
  if (hasSplits && node.kind === 'split' && !node.modal) return frontChild(node) !== next && holdsModal(node)
  return !!node.modal && node.modal !== next
}

/**
 * Returns the chain to the node that will present a new modal. If the issuer is already under a modal, that node is the
 * frontmost node, so that the new modal opens on top.
 */
function toPresenter(chain: Chain): Chain {
  const covered = chain.findIndex((node, level) => covers(node, chain[level + 1]))
  return covered < 0 ? chain : toFront(chain.slice(0, covered + 1))
}

export function present(draft: Draft, origin: Chain, command: CommandOf<'present'>): void {
  const as = command.as ?? entryOf(draft.table, command.route).options.as ?? 'sheet'
  let modal: NavigationNode = { ...build(draft, command, 'modal'), as }
  const chain = toPresenter(origin)
  const top = chain.findLast(isModal)
  if (!command.repeat && top && isRepeatOf(modal, top)) rejectRepeat()
  if (command.pushed?.length) {
    if (modal.kind !== 'stack') reject('impossible', 'it is not a stack, so nothing can be pushed in it.')
    modal = { ...modal, children: [...modal.children, ...command.pushed.map((next) => build(draft, next, 'push'))] }
  }
  draft.openedId = modal.id
  put(draft, chain, chain.length - 1, { ...chain.at(-1)!, modal })
}

/** Returns `node` without the modals that are in front of `target`. `target` must be in `layersOf(node)`. */
function uncoverLayer(node: NavigationNode, target: NavigationNode): NavigationNode {
  if (node === target) return uncover(node)
  if (layersOf(node.modal).includes(target)) return { ...node, modal: uncoverLayer(node.modal!, target) }
  const front = frontChild(node)!
  return withoutModal(withChild(node, front, uncoverLayer(front, target)))
}

function dismissTo(draft: Draft, route: string, value: unknown): void {
  entryOf(draft.table, route)
  const layers = layersOf(draft.root)
  const target =
    layers.findLast((node) => node.route === route) ??
    reject('impossible', 'it is not on screen. Use popTo or navigate.')
  handBack(draft, target, value)
  if (layers.slice(layers.indexOf(target) + 1).some(isModal)) draft.root = uncoverLayer(draft.root, target)
  else draft.notes.push(`No modal was over "${route}".`)
}

/**
 * Returns a chain whose last modal is the modal to dismiss. A node that is not inside a modal dismisses the modal that
 * it presents, and with it every modal stacked above.
 */
function toOwnModal(origin: Chain): Chain {
  if (origin.some(isModal)) return origin
  const chain = toFront(origin)
  return chain.slice(0, chain.findIndex(isModal) + 1 || origin.length)
}

export function dismiss(draft: Draft, origin: Chain, { route, top, value }: CommandOf<'dismiss'>): void {
  if (route !== undefined) return dismissTo(draft, route, value)
  const chain = top ? activeChain(draft.root) : toOwnModal(origin)
  const level = nearest(chain, 'modal', isModal) - 1
  const presenter = withoutModal(chain[level]!)
  handBack(draft, toFront([presenter]).at(-1)!, value)
  put(draft, chain, level, presenter)
}

export function dismissAll(draft: Draft): void {
  const root = uncover(draft.root)
  if (root === draft.root) draft.notes.push('No modal was open.')
  draft.root = root
}
