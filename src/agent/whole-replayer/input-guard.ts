import { undoAll } from '../../core/patch.ts'
import { watchBrowser } from '../page/browser-steps.ts'
import { listenToWindow } from '../page/listen.ts'
import { sourceOf } from '../targets/elements.ts'
import { standsFor } from './reach.ts'

const REST_OF_A_CLICK = ['mousedown', 'pointerup', 'mouseup', 'click', 'auxclick', 'dblclick', 'contextmenu']

/**
 * Lets the app's `beforeunload` listeners run, since they may save something. Suppresses their prompt, since nobody is
 * there to confirm it.
 */
function withoutPrompt(event: BeforeUnloadEvent): void {
  event.preventDefault = () => {}
  addEventListener('beforeunload', () => Reflect.set(event, 'returnValue', ''), { once: true })
}

/** Keeps a click from landing on something else, if its target has moved since it was found. */
export class InputGuard {
  hasMissed = false
  #aim: WeakRef<Element> | undefined
  #submitted: WeakRef<Element> | undefined
  #dragStart: Event | undefined
  #hoveredFor: number | undefined
  readonly stop: () => void

  /** `onLeaving` is called when the app begins to load another of its pages. */
  constructor(onLeaving: () => void) {
    const swallow = (event: Event) => {
      if (!this.hasMissed || !event.isTrusted) return
      event.preventDefault()
      event.stopImmediatePropagation()
    }
    this.stop = undoAll(
      listenToWindow({
        pointerdown: (event) => {
          this.#check(event)
          swallow(event)
        },
        ...Object.fromEntries(REST_OF_A_CLICK.map((type) => [type, swallow])),
        dragstart: (event) => {
          swallow(event)
          this.#dragStart = event
        },
        dragend: () => {
          this.#dragStart = undefined
        },
        submit: (event) => {
          this.#submitted = new WeakRef(sourceOf(event)!)
        },
        beforeunload: withoutPrompt,
      }),
      watchBrowser({ onMove() {}, onLoad: ({ origin }) => origin === location.origin && onLeaving() }),
    )
  }

  /** Sets the element that the next click is meant for. Pass undefined if no click is coming. */
  expect(element: Element | undefined): void {
    this.#aim = element && new WeakRef(element)
    this.#submitted = undefined
    this.#dragStart = undefined
    this.hasMissed = false
  }

  /** Whether the browser's own drag and drop is under way. */
  get isDragging(): boolean {
    return !!this.#dragStart && !this.#dragStart.defaultPrevented
  }

  /** Whether the app has submitted this form by itself since the last step. */
  wasSubmitted(form: Element): boolean {
    return this.#submitted?.deref() === form
  }

  /** Returns true only on the first call for each step. */
  mayHover(serial: number): boolean {
    const isNew = this.#hoveredFor !== serial
    this.#hoveredFor = serial
    return isNew
  }

  #check(event: Event): void {
    if (!event.isTrusted || !this.#aim) return
    const aim = this.#aim.deref()
    this.#aim = undefined
    this.hasMissed = !aim || !standsFor(sourceOf(event), aim)
  }
}
