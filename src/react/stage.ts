import { flushSync } from 'react-dom'
import { diffTrees } from '../core/diff.ts'
import type { Unsubscribe } from '../core/events.ts'
import { engineOf, type Navigator } from '../core/navigator.ts'
import type { Engine } from '../core/runtime/engine.ts'
import { activeChain, frontChild, layersOf, type NavigationNode } from '../core/tree.ts'
import type { Looks } from './contexts.ts'
import { anchor, Focus } from './focus.ts'
import { Heights } from './heights.ts'
import { Motion } from './motion.ts'
import { TreeStore } from './tree-store.ts'

/** What the stage keeps for a node while it is mounted. */
export interface Mounted {
  readonly element: HTMLElement
  /** What the user pressed to open it. */
  source?: WeakRef<HTMLElement>
  /** What had the focus in it when it was covered. */
  trigger?: WeakRef<HTMLElement>
}

const modalsOf = (layers: NavigationNode[]) => layers.filter((node) => node.opened === 'modal').map(({ id }) => id)

/**
 * All that one `NavigationView` does to the page around React's commits: transitions, the order of dialogs, and focus.
 * React always renders the tree as it is now. Nothing here delays that, so the two cannot drift apart.
 */
export class Stage {
  readonly navigator: Navigator
  readonly engine: Engine
  readonly store: TreeStore
  readonly motion = new Motion()
  readonly heights = new Heights()
  readonly nodes = new Map<number, Mounted>()
  readonly dialogs = new Map<number, HTMLDialogElement>()
  readonly titles = new Map<number, string>()
  readonly #focus = new Focus(this.nodes)
  /** The control that was last clicked. Safari does not focus it. */
  #pressed: WeakRef<HTMLElement> | undefined
  /** Is given the title of the screen on top. */
  onTitle: ((title: string | undefined) => void) | undefined
  /** The tree that is on the page. */
  #root: NavigationNode

  constructor(navigator: Navigator) {
    if (!navigator?.state) throw new TypeError('NavigationView takes the navigator that createNavigator() returned.')
    this.navigator = navigator
    this.engine = engineOf(navigator)
    this.store = new TreeStore(this.engine)
    this.#root = this.engine.state.root
  }

  connect(): Unsubscribe {
    const { views, coordinators } = this.engine
    const disconnect = this.store.connect((id) => {
      const element = this.nodes.get(id)?.element
      // react-dom keeps a focused input until it sees it blur, and it sees no events while it commits.
      if (element?.contains(document.activeElement)) (document.activeElement as HTMLElement).blur()
      // Disposal leaves the tree as it was, so `prepare` will not see it.
      if (element && !coordinators.size) this.engine.tooling?.unmounting?.(id, element)
    })
    views.add(this)
    this.label()
    return () => {
      disconnect()
      views.delete(this)
      this.motion.end()
      this.onTitle?.(undefined)
    }
  }

  /** Notes what the user presses and scrolls inside the view's element. */
  readonly watchInput = (element: HTMLDivElement): Unsubscribe => {
    const watching = new AbortController()
    const on = (type: string, listener: (target: Element) => unknown) =>
      element.addEventListener(type, ({ target }) => listener(target as Element), {
        capture: true,
        signal: watching.signal,
      })
    on('click', (target) => {
      const control = target.closest<HTMLElement>('a,button,[role=button],[data-navscope-source]')
      this.#pressed = control ? new WeakRef(control) : undefined
    })
    on('keydown', () => (this.#pressed = undefined))
    on('scroll', (target) => this.motion.scrolled.set(target, [target.scrollLeft, target.scrollTop]))
    return () => watching.abort()
  }

  async flush(): Promise<void> {
    // The caller may be inside a render or an effect, where React cannot flush.
    await Promise.resolve()
    for (let renders = 0; renders < 2; renders++) flushSync(() => this.store.touch())
    this.motion.end()
  }

  /** Runs while the page still shows the old tree. Gives what to run once it shows the new one. */
  prepare(looks: Looks): (() => void) | null {
    const { nodes, dialogs, motion, engine } = this
    const oldRoot = this.#root
    const root = (this.#root = engine.state.root)
    if (root === oldRoot) return null
    const { finished, started, updated } = diffTrees(oldRoot, root)
    for (const { id } of finished) {
      const mounted = nodes.get(id)
      if (mounted) engine.tooling?.unmounting?.(id, mounted.element)
    }

    const before = layersOf(oldRoot)
    const after = layersOf(root)
    const oldTop = before.at(-1)!.id
    const top = after.at(-1)!.id
    if (!started.length && !finished.length && oldTop === top && before.every(({ id }, at) => id === after[at]?.id))
      return null

    const focused = document.activeElement as HTMLElement | null
    const source = this.#pressed?.deref() ?? (focused === document.body ? null : focused)
    const covered = nodes.get(oldTop)
    this.#pressed = undefined
    if (covered) covered.trigger = source && covered.element.contains(source) ? new WeakRef(source) : undefined

    motion.end()
    const moves: (() => void)[] = []
    const oldModals = modalsOf(before)
    const modals = modalsOf(after)
    for (const id of oldModals.toReversed()) {
      const dialog = dialogs.get(id)
      // One that stays, over one that comes or goes, is opened again below, to keep the top layer in the tree's order.
      if (!dialog || modals.indexOf(id) === oldModals.indexOf(id)) continue
      dialog.close?.()
      const parent = dialog.parentElement!
      if (!engine.coordinators.has(id))
        moves.push(() => motion.dismiss(dialog, parent.isConnected ? parent : nodes.get(root.id)?.element))
    }
    for (const old of before) {
      const node = updated.find((change) => change.node.id === old.id)?.node
      const from = frontChild(old)
      const to = node && frontChild(node)
      if (!from || !to || from.id === to.id) continue
      const isBack =
        (node.selected ?? node.children.length) < (old.selected ?? old.children.length) && node.kind !== 'tabs'
      const transition =
        looks.views.get((isBack ? from : to).route)?.transition ??
        looks.views.get(node.route)?.transition ??
        (node.kind === 'tabs' ? 'none' : node.kind === 'switcher' ? 'fade' : (looks.transition ?? 'slide'))
      const leaving = nodes.get(from.id)
      const parent = leaving?.element.parentElement
      if (leaving) this.heights.hold(leaving.element)
      // Columns that stand side by side do not move.
      if (parent && (node.kind !== 'split' || parent.dataset.collapsed === 'true'))
        moves.push(() => motion.swap(leaving, nodes.get(to.id), parent, isBack, transition))
    }

    return () => {
      for (const { node } of started) {
        const mounted = nodes.get(node.id)
        if (mounted && source) mounted.source = new WeakRef(source)
        if (node.as === 'popover' && source?.isConnected) anchor(dialogs.get(node.id), source, node.id)
      }
      for (const id of modals) if (dialogs.get(id)?.open === false) dialogs.get(id)!.showModal?.()
      for (const move of moves) move()
      this.label()
      if (top !== oldTop) this.#focus.offerTo(top)
    }
  }

  /** A split has collapsed, and may have hidden the column that has the focus. */
  rescueFocus(): void {
    this.#focus.offerTo(layersOf(this.#root).at(-1)!.id)
  }

  /** Names the document and each open dialog after the screen in front of it. */
  label(): void {
    const titleOf = (layers: NavigationNode[]) => layers.map(({ id }) => this.titles.get(id)).findLast(Boolean)
    const layers = layersOf(this.#root)
    for (const node of layers) {
      const dialog = this.dialogs.get(node.id)
      const inner = dialog && activeChain(node)
      const end = inner?.findIndex((below) => below !== node && below.opened === 'modal')
      dialog?.setAttribute(
        'aria-label',
        titleOf(end! < 0 ? inner! : inner!.slice(0, end)) ??
          dialog.querySelector('h1,h2,h3')?.textContent ??
          node.route,
      )
    }
    this.onTitle?.(titleOf(layers))
  }
}
