import { markHolders } from '../rendering/holders.ts'
import type { Mounted } from '../rendering/mounted.ts'

/** The part that an element plays in a transition. `drag` and `under` follow a swipe. */
type Role = 'enter' | 'cover' | 'exit' | 'reveal' | 'drag' | 'under'

/** Tells `element`, which fills `box`, where the control is that opened a node. */
function aimZoom(element: HTMLElement, opened: Mounted | undefined, box: HTMLElement): void {
  const source = opened?.source?.deref()?.getBoundingClientRect()
  if (!source?.width) return
  const { x, y, width, height } = box.getBoundingClientRect()
  const origin = `translate(${source.x - x}px,${source.y - y}px) scale(${source.width / width},${source.height / height})`
  element.style.setProperty('--navscope-source', origin)
}

/**
 * Runs transitions. It only marks elements; the stylesheet animates them, and with no animation there is no wait.
 * A finished screen is unmounted at once. What is seen leaving is its lifeless DOM, put back for the occasion.
 */
export class Motion {
  /** An element loses its scroll position when it leaves the page. */
  readonly scrolled = new WeakMap<EventTarget, [left: number, top: number]>()
  /** How far a swipe has come, from 0 to 1. The next transition starts from there. */
  swiped: number | undefined
  #undo: (() => void)[] = []

  /** Takes every transition to its end. */
  end(): void {
    for (const undo of this.#undo.splice(0)) undo()
  }

  /** Marks elements until `end`. */
  mark(transition: string, parts: [HTMLElement, Role][]): () => void {
    const unhidden: HTMLElement[] = []
    for (const [element, role] of parts) {
      Object.assign(element.dataset, { motion: role, transition })
      element.style.setProperty('--navscope-swiped', String(this.swiped ?? ''))
      // Resets such as Tailwind's give `[hidden]` an important `display: none`, which would blank the screen below.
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

  swap(from: Mounted, to: Mounted | undefined, parent: HTMLElement, isBack: boolean, transition: string): void {
    if (this.swiped !== undefined) transition = 'slide'
    // An app's own container may show both side by side.
    if (!to || transition === 'none' || (from.element.isConnected && !from.element.hidden)) return
    if (!from.element.isConnected) this.#haunt(from.element, parent)
    const upper = isBack ? from : to
    if (transition === 'zoom') aimZoom(upper.element, upper, parent)
    this.play(transition, [
      [from.element, isBack ? 'exit' : 'cover'],
      [to.element, isBack ? 'reveal' : 'enter'],
    ])
  }

  /** Brings a dialog in, or with `parent` sees one out that has left the page. `content` is the node in it. */
  modal(dialog: HTMLDialogElement, content: Mounted | undefined, transition = 'modal', parent?: HTMLElement): void {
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
      // A checked radio button that joins the page would uncheck a live one of the same name.
      for (const name of ['data-navscope-id', 'name']) element.removeAttribute(name)
      // A frame that joins the page would load again.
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
