import { pause } from '../../../bridge/clock.ts'
import { listenToWindow } from '../../page/listen.ts'
import { safely } from '../../page/safely.ts'
import { controlAround, sourceOf } from '../../targets/elements.ts'
import { nameTarget, type Naming } from '../../targets/name.ts'

/** In milliseconds. A pointer that stays on one element for this long may be about to click it. */
const REST = 40
/** Limits the naming of one element. On a page that keeps changing, each pointer move would otherwise name it again. */
const MOST_TRIES = 2

interface Hovered {
  element: WeakRef<Element>
  tries: number
  isDue?: boolean
  named?: { naming: Naming; changeCount: number } | undefined
}

/**
 * Computes the locators of the element under the pointer before it is clicked. This compares the element with all
 * others of its role, which takes half a frame on a large page. The result is used only if the page has not changed
 * since.
 */
export class NamesAhead {
  #hovered: Hovered | undefined
  readonly #countChanges: () => number
  readonly stop = listenToWindow({
    pointermove: (event) => event.isTrusted && !event.buttons && this.#onMove(sourceOf(event)),
    // Styles can show or hide an element of the same name with no change to the document.
    transitionstart: (event) => this.#onTransition(event),
    transitionend: (event) => this.#onTransition(event),
    animationend: () => this.#forget(),
    resize: () => this.#forget(),
  })

  constructor(countChanges: () => number) {
    this.#countChanges = countChanges
  }

  /**
   * Returns an element's locators, and clears the cache. Call this for each action, since an action may move the focus
   * and so change what the styles show.
   */
  readonly take = (element: Element): Naming => {
    const naming = this.#hovered?.element.deref() === element ? this.#current() : undefined
    this.#hovered = undefined
    return naming ?? nameTarget(element)
  }

  #current(): Naming | undefined {
    const named = this.#hovered?.named
    return named?.changeCount === this.#countChanges() ? named.naming : undefined
  }

  #forget(): void {
    if (this.#hovered) this.#hovered.named = undefined
  }

  #onTransition({ propertyName }: TransitionEvent): void {
    if (/visibility|display/.test(propertyName)) this.#forget()
  }

  #onMove(source: Element | undefined): void {
    if (!source) return
    const element = controlAround(source)
    if (this.#hovered?.element.deref() !== element) this.#hovered = { element: new WeakRef(element), tries: 0 }
    const hovered = this.#hovered
    if (hovered.isDue || hovered.tries >= MOST_TRIES || this.#current()) return
    hovered.isDue = true
    void pause(REST).then(() => safely(() => this.#name(hovered)))
  }

  #name(hovered: Hovered): void {
    const element = hovered.element.deref()
    if (hovered !== this.#hovered || !element?.isConnected) return
    hovered.isDue = false
    hovered.tries++
    hovered.named = { naming: nameTarget(element), changeCount: this.#countChanges() }
  }
}
