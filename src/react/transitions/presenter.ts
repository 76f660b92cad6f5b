import { flushSync } from 'react-dom'
import type { Command } from '../../core/commands/command.ts'
import { hasSplits, hasSwitchers, hasTabs } from '../../core/containers/declared.ts'
import { diffTrees } from '../../core/tree/diff.ts'
import type { Unsubscribe } from '../../core/commands/events.ts'
import { engineOf, type Navigator } from '../../core/navigator.ts'
import type { Engine } from '../../core/runtime/engine.ts'
import { frontChild, layersOf, type NavigationNode } from '../../core/tree/tree.ts'
import { anchor, findAnchor } from '../modals/anchor.ts'
import { createFocus } from './focus.ts'
import { Heights } from './heights.ts'
import { Motion } from './motion.ts'
import type { MountedNode } from '../rendering/mounted.ts'
import type { Looks, NavigationViewProps } from '../navigation-view-props.ts'
import { liftShield, raiseShield } from '../modals/shield.ts'
import type { Titles } from '../controls/titles.ts'
import { createTreeStore, type TreeStore, WHOLE_TREE } from '../rendering/tree-store.ts'

/** The keys that scroll. */
const SCROLL_KEY = /^(Page|Arrow|Home|End| )/

function transitionOf(command: Command): string | undefined {
  if (command.animated === false) return 'none'
  return command.transition ?? (command as { commands?: Command[] }).commands?.map(transitionOf).findLast(Boolean)
}

function defaultTransitionOf({ kind }: NavigationNode, looks: Looks): string {
  if (hasTabs && kind === 'tabs') return 'none'
  if (hasSwitchers && kind === 'switcher') return 'fade'
  return looks.transition ?? 'slide'
}

/**
 * Does the DOM work of one `NavigationView` before and after React's commits: transitions, dialogs and focus. React
 * always renders the current tree. The presenter never delays a render, so the page cannot fall behind the tree.
 */
export class Presenter {
  declare readonly navigator: Navigator
  declare readonly engine: Engine
  declare readonly store: TreeStore
  readonly motion = new Motion()
  readonly heights = new Heights()
  readonly nodes = new Map<number, MountedNode>()
  readonly dialogs = new Map<number, HTMLDialogElement>()
  readonly #offerFocusTo = createFocus(this.nodes)
  /** The control that was last clicked. It is tracked here because Safari does not focus a clicked control. */
  #pressed: WeakRef<HTMLElement> | undefined
  declare titles: Titles | undefined
  /** The component that called `connect`. The presenter reads the latest props from that component. */
  declare owner: { readonly props: Pick<NavigationViewProps, 'documentTitle'> } | undefined
  /** The transition and the anchor that the commands since the last commit have asked for. */
  wish: { transition?: string | undefined; anchor?: string | undefined } = {}
  /** The view's element. */
  declare element: HTMLElement | undefined
  /** The tree that is on the page. */
  declare root: NavigationNode
  /** The id of the command that was waiting for an enter guard before the first render, or 0. */
  #pendingId: number

  constructor(navigator: Navigator) {
    if (!navigator?.state) throw new TypeError('NavigationView needs a navigator from createNavigator().')
    this.navigator = navigator
    this.engine = engineOf(navigator)
    this.store = createTreeStore(this.engine)
    this.root = this.engine.state.root
    this.#pendingId = this.engine.room.waiters.find(({ gate }) => gate.kind === 'enter')?.job.id ?? 0
  }

  /**
   * Whether a guard is still deciding on the first screen. Becomes false if the guard opens a prompt, so that the
   * prompt is rendered.
   */
  isPending(): boolean {
    const { room, state } = this.engine
    if (state.root !== this.root || !room.waiters.some(({ job }) => job.id === this.#pendingId)) this.#pendingId = 0
    return !!this.#pendingId
  }

  connect(owner: Presenter['owner']): Unsubscribe {
    this.owner = owner
    const { views, coordinators } = this.engine
    const disconnect = this.store.connect((event, hasChanged) => {
      if (event.type === 'command') {
        const { command } = event
        if (hasChanged)
          this.wish = {
            transition: transitionOf(command) ?? this.wish.transition,
            anchor: (command as { anchor?: string }).anchor ?? this.wish.anchor,
          }
        else if (this.#pendingId) this.store.notify(WHOLE_TREE)
      }
      if (event.type !== 'finished') return
      const { id } = event
      const element = this.nodes.get(id)?.element
      // react-dom keeps a reference to a focused input until its blur event, and sees no events during a commit. So
      // blur the input now.
      if (element?.contains(document.activeElement)) (document.activeElement as HTMLElement).blur()
      // Disposing the navigator does not change the tree, so `prepare` will not report these nodes.
      if (element && !coordinators.size) this.engine.tooling?.unmounting?.(id, element)
    })
    views.add(this)
    this.label()
    return () => {
      disconnect()
      views.delete(this)
      this.motion.end()
      this.titles?.show([])
    }
  }

  /** Notes what the user presses and scrolls inside the view's element. */
  readonly watchInput = (element: HTMLDivElement): Unsubscribe => {
    const watching = new AbortController()
    const on = (type: string, listener: (target: Element, event: UIEvent) => unknown) =>
      element.addEventListener(type, (event) => listener(event.target as Element, event as UIEvent), {
        capture: true,
        signal: watching.signal,
      })
    let firstClicked: WeakRef<Element> | undefined
    on('click', (target, event) => {
      const screen = target.closest('.navscope-node,.navscope-backdrop') ?? element
      if (event.detail < 2 || event.detail > 3) firstClicked = new WeakRef(screen)
      // Ignore the later clicks of a double or triple click if they land on a screen or modal that the first click
      // opened.
      if (firstClicked?.deref() !== screen) {
        event.preventDefault()
        return event.stopPropagation()
      }
      const control = target.closest<HTMLElement>('a,button,[role=button],[data-navscope-source]')
      this.#pressed = control ? new WeakRef(control) : undefined
    })
    on('keydown', () => {
      this.#pressed = undefined
    })
    on('scroll', (target) => this.motion.scrolled.set(target, [target.scrollLeft, target.scrollTop]))
    // While the body has the focus, the keys scroll only the document. So move the focus to the top screen.
    const offerScreen = ({ key, target }: KeyboardEvent) => {
      const { scrollHeight, clientHeight } = document.documentElement
      if (target === document.body && SCROLL_KEY.test(key) && scrollHeight <= clientHeight) this.rescueFocus()
    }
    addEventListener('keydown', offerScreen, watching)
    this.element = element
    return () => watching.abort()
  }

  async flush(): Promise<void> {
    // The caller may be inside a render or an effect, where React cannot flush.
    await Promise.resolve()
    for (let renders = 0; renders < 2; renders++) flushSync(this.store.touch)
    this.motion.end()
  }

  /** Runs while the page still shows the old tree. Returns a callback to run once the page shows the new tree. */
  prepare(looks: Looks): (() => void) | null {
    const { nodes, dialogs, motion, engine, wish } = this
    const oldRoot = this.root
    const { root } = engine.state
    this.root = root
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
      return () => {
        this.wish = {}
      }

    const focused = document.activeElement as HTMLElement | null
    const source = this.#pressed?.deref() ?? (focused === document.body ? null : focused)
    const covered = nodes.get(oldTop)
    this.#pressed = undefined
    // A modal takes the focus even from a control outside the screen, so the focus must later return to that control.
    const isTrigger = source && (covered?.element.contains(source) || started.some(({ node }) => node.as))
    if (covered) covered.trigger = isTrigger ? new WeakRef(source) : undefined

    liftShield()
    motion.end()
    const moves: (() => void)[] = []
    const transitionFor = ({ id, route }: NavigationNode) =>
      wish.transition ?? nodes.get(id)?.transition ?? looks.views.get(route)?.transition
    const isModalMissingFrom = (layers: NavigationNode[]) => (node: NavigationNode) =>
      node.as && !layers.some(({ id }) => id === node.id)
    for (const node of before.filter(isModalMissingFrom(after)).reverse()) {
      const dialog = dialogs.get(node.id)
      if (!dialog) continue
      dialog.close?.()
      const [parent, content, transition] = [
        dialog.parentElement!.parentElement!,
        nodes.get(node.id),
        transitionFor(node),
      ]
      if (!engine.coordinators.has(node.id))
        moves.push(() => motion.modal(dialog, content, transition, parent.isConnected ? parent : this.element))
    }
    for (const old of before) {
      const node = updated.find((change) => change.node.id === old.id)?.node
      const from = frontChild(old)
      const to = node && frontChild(node)
      if (!from || !to || from.id === to.id) continue
      const isBack = (node.selected ?? node.children.length) < (old.selected ?? old.children.length) && !node.tabs
      const transition =
        transitionFor(isBack ? from : to) ?? looks.views.get(node.route)?.transition ?? defaultTransitionOf(node, looks)
      const leaving = nodes.get(from.id)
      const parent = leaving?.element.parentElement
      if (leaving) this.heights.hold(leaving.element)
      // Columns that are shown side by side have no transition.
      if (hasSplits && node.kind === 'split' && parent?.dataset.collapsed !== 'true') continue
      if (parent) moves.push(() => motion.swap(leaving, nodes.get(to.id), parent, isBack, transition))
    }

    return () => {
      for (const { node } of started) {
        const mounted = nodes.get(node.id)
        if (mounted && source) mounted.source = new WeakRef(source)
        if (mounted && wish.transition !== 'none') mounted.transition = wish.transition
        const named = node.as && wish.anchor && findAnchor(wish.anchor)
        const tie = named || (node.as === 'popover' && source)
        if (tie && tie.isConnected) anchor(dialogs.get(node.id), tie, node.id)
      }
      for (const node of after.filter(isModalMissingFrom(before))) {
        const dialog = dialogs.get(node.id)
        if (dialog) motion.modal(dialog, nodes.get(node.id), transitionFor(node))
      }
      for (const move of moves) move()
      motion.swiped = undefined
      this.wish = {}
      raiseShield()
      this.label()
      if (top !== oldTop) this.#offerFocusTo(top)
    }
  }

  /**
   * If the focus is lost, moves it to the top screen. This happens, for example, when a split hides the focused column.
   */
  rescueFocus(): void {
    this.#offerFocusTo(layersOf(this.root).at(-1)!.id)
  }

  /** Sets the document's title and each open dialog's `aria-label` from the frontmost screen in each. */
  label(): void {
    const layers = layersOf(this.root)
    for (const node of layers) {
      const dialog = this.dialogs.get(node.id)
      dialog?.setAttribute(
        'aria-label',
        this.titles?.ofModal(node) ?? dialog.querySelector('h1,h2,h3')?.textContent ?? node.route,
      )
    }
    this.titles?.show(layers)
  }
}
