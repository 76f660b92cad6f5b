import { markHolders } from '../rendering/holders.ts'
import type { MountedNode } from '../rendering/mounted.ts'

/** An element's role in a transition. `drag` and `under` are the upper and lower screens during a swipe. */
type Role = 'enter' | 'cover' | 'exit' | 'reveal' | 'drag' | 'under'

/**
 * Sets the start of a zoom on `element`: the position and size, relative to `box`, of the control that opened the node.
 */
function aimZoom(element: HTMLElement, opened: MountedNode | undefined, box: HTMLElement): void {
  const source = opened?.source?.deref()?.getBoundingClientRect()
  if (!source?.width) return
  const { x, y, width, height } = box.getBoundingClientRect()
  const origin = `translate(${source.x - x}px,${source.y - y}px) scale(${source.width / width},${source.height / height})`
  element.style.setProperty('--navscope-source', origin)
}

/**
 * Runs transitions by marking elements with data attributes. The stylesheet animates the marked elements, and if it has
 * no animation the transition ends at once. React unmounts a finished screen immediately, so the screen that animates
 * out is a "ghost": its old DOM, put back in the page without React.
 */
export class Motion {
  /** The last scroll position of each element, saved because an element loses its position when it leaves the page. */
  readonly scrolled = new WeakMap<EventTarget, [left: number, top: number]>()
  /** How far a swipe has come, from 0 to 1. The next transition starts from there. */
  swiped: number | undefined
  #undo: (() => void)[] = []

  /** Ends every running transition at once. */
  end(): void {
    for (const undo of this.#undo.splice(0)) undo()
  }

  /** Marks the elements with their roles until `end`, or the returned function, is called. */
  mark(transition: string, parts: [HTMLElement, Role][]): () => void {
    const unhidden: HTMLElement[] = []
    for (const [element, role] of parts) {
      Object.assign(element.dataset, { motion: role, transition })
      element.style.setProperty('--navscope-swiped', String(this.swiped ?? ''))
      // CSS resets such as Tailwind's give `[hidden]` `display: none !important`, which would blank the lower screen.
      if (element.hidden && getComputedStyle(element).display === 'none') {
        element.hidden = false
        unhidden.push(element)
      }
    }
    const undo = () => {
      for (const [element] of parts.splice(0)) {
        delete element.dataset.motion
        delete element.dataset.transition
        element.closest('[data-ghost]')?.remove()
        if (!element.isConnected) markHolders()
        if (element.inert && unhidden.includes(element)) element.hidden = true
      }
    }
    this.#undo.push(undo)
    return undo
  }

  /** Marks elements until their animations are over. */
  play(transition: string, parts: [HTMLElement, Role][]): void {
    const undo = this.mark(transition, parts)
    const animations = parts.flatMap(([element]) => element.getAnimations?.() ?? [])
    if (animations.length) void Promise.allSettled(animations.map(({ finished }) => finished)).then(undo)
    else undo()
  }

  swap(from: MountedNode, to: MountedNode | undefined, parent: HTMLElement, isBack: boolean, transition: string): void {
    if (this.swiped !== undefined) transition = 'slide'
    // An app's own container may show both nodes side by side, and then there is no transition.
    if (!to || transition === 'none' || (from.element.isConnected && !from.element.hidden)) return
    if (!from.element.isConnected) this.#haunt(from.element, parent)
    const upper = isBack ? from : to
    if (transition === 'zoom') aimZoom(upper.element, upper, parent)
    this.play(transition, [
      [from.element, isBack ? 'exit' : 'cover'],
      [to.element, isBack ? 'reveal' : 'enter'],
    ])
  }

  /**
   * Animates a dialog in. With `parent`, animates out a dialog that has already left the page, by putting it back in
   * `parent`. `content` is the node in the dialog.
   */
  modal(dialog: HTMLDialogElement, content: MountedNode | undefined, transition = 'modal', parent?: HTMLElement): void {
    if (transition === 'none') return
    if (parent) {
      dialog.open = true
      this.#haunt(dialog.parentElement!, parent)
      markHolders(dialog)
    }
    if (transition === 'zoom') aimZoom(dialog, content, dialog)
    this.play(transition, [[dialog, parent ? 'exit' : 'enter']])
  }

  #haunt(ghost: HTMLElement, parent: HTMLElement): void {
    const all = [ghost, ...ghost.querySelectorAll('*')]
    for (const element of all) {
      // Adding a checked radio button to the page would uncheck a live radio button of the same name.
      for (const name of ['data-navscope-id', 'name']) element.removeAttribute(name)
      // An iframe would load again when it is added to the page.
      if (element instanceof HTMLIFrameElement) element.srcdoc = ''
    }
    ghost.inert = true
    ghost.dataset.ghost = ''
    parent.append(ghost)
    for (const element of all) {
      const [left, top] = this.scrolled.get(element) ?? []
      if (left || top) element.scrollTo({ left, top, behavior: 'instant' })
    }
  }
}
