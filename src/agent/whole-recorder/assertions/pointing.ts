/*
 * The **This is wrong** feature: the tester points at an element, which becomes an assertion. The app receives none of
 * these input events.
 */
import { documentAround } from '../../pictures/take-picture.ts'
import { squeeze } from '../../targets/elements.ts'
import type { JournalEntry } from '../journal.ts'
import type { StepRecorder } from '../step-recorder.ts'
import { PointingOverlay, type Choice } from './pointing-overlay.ts'

/**
 * Adds the assertion for an element, or returns the reason why it cannot. Each window has its own function, because
 * each window has its own DOM classes.
 */
export type Assert = (element: Element) => JournalEntry<'step'> | string

/** The state of pointing, which all windows of a recording share. */
export class Pointing {
  #overlay: PointingOverlay | undefined
  /** The step for which the right text is being asked. */
  #asked: JournalEntry<'step'> | undefined
  readonly #recorder: StepRecorder

  constructor(recorder: StepRecorder) {
    this.#recorder = recorder
  }

  get isOn(): boolean {
    return !!this.#overlay
  }

  start(page = document): void {
    if (!this.#recorder.isOn) throw new Error('Nothing is being recorded. Start a recording first.')
    this.#overlay ??= new PointingOverlay(page)
  }

  /** Ends pointing. Unless `choice` is `cancel`, an assertion that was made is kept, with the text typed for it. */
  end(choice: Choice = 'save'): void {
    const [overlay, step] = [this.#overlay, this.#asked]
    const typed = squeeze(overlay?.typed ?? '')
    const isCorrected = typed && typed !== squeeze(overlay?.asked ?? '')
    if (step && choice === 'cancel') this.#recorder.takeBack(step)
    else if (step && (choice === 'absent' || isCorrected))
      this.#recorder.journal.change(step, { right: choice === 'absent' ? '' : typed })
    if (step && choice !== 'cancel') overlay?.confirm()
    else overlay?.remove()
    this.#overlay = undefined
    this.#asked = undefined
  }

  /** `source` is the element at which the event happened. */
  handle(event: Event, source: Element | undefined, assert: Assert): void {
    const key = event.type === 'keydown' && !(event as KeyboardEvent).isComposing ? (event as KeyboardEvent).key : ''
    event.stopImmediatePropagation()
    const isOwn = !!this.#overlay?.holds(source)
    if (key === 'Escape' || (!isOwn && key !== 'Tab')) event.preventDefault()
    if (key === 'Escape') this.end('cancel')
    else if (this.#asked && isOwn) this.#answer(event, source!, key)
    else if (!this.#asked && source && (/^pointer(move|up)$|^focusin$/.test(event.type) || key === 'Enter'))
      this.#point(source, event.type === 'pointerup' || key === 'Enter' ? assert : undefined)
  }

  #answer(event: Event, source: Element, key: string): void {
    if (event.type === 'click' && source.localName === 'button') this.end((source as HTMLButtonElement).value as Choice)
    else if (key === 'Enter' && source.localName === 'textarea') {
      event.preventDefault()
      this.end()
    }
  }

  #point(element: Element, assert: Assert | undefined): void {
    const page = documentAround(element)
    if (this.#overlay?.page !== page) {
      this.end()
      this.start(page)
    }
    const overlay = this.#overlay!
    overlay.outline(element)
    const step = assert?.(element)
    if (typeof step === 'string') overlay.say(step)
    else if (step) {
      this.#asked = step
      overlay.ask(step.value!.wrong as string)
    }
  }
}
