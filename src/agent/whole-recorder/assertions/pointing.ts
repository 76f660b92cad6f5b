/*
 * The **This is wrong** feature: the tester points at an element, which becomes an assertion. The app receives none of
 * these input events.
 */
import { LONGEST_ASSERTION } from '../../../recording/limits.ts'
import { listenToWindow } from '../../page/listen.ts'
import { documentAround } from '../../pictures/take-picture.ts'
import { focusedElement, isField, sourceOf, squeeze } from '../../targets/elements.ts'
import { nameWithoutText } from '../../targets/name.ts'
import { hasOwnText, textShownBy } from '../../targets/shown-text.ts'
import type { ActionLog } from '../input/action-log.ts'
import type { WholeRecorder } from '../whole-recorder.ts'
import type { Entry } from '../journal.ts'
import { PointingOverlay, type Choice } from './pointing-overlay.ts'
import { secretKeyOf } from '../../page/secret-fields.ts'

const INPUT_EVENTS = (
  'pointerdown pointerup pointermove pointerover pointerout pointerenter pointerleave mousedown mouseup mousemove ' +
  'mouseover mouseout mouseenter mouseleave click dblclick auxclick contextmenu dragstart keydown keyup keypress ' +
  'beforeinput input compositionstart compositionend cut copy paste focus blur focusin focusout'
).split(' ')

const isShortcut = ({ type, code, altKey, shiftKey, ctrlKey, metaKey }: KeyboardEvent) =>
  type === 'keydown' && code === 'KeyW' && altKey && shiftKey && !ctrlKey && !metaKey

/**
 * Adds the assertion for an element, or returns the reason why it cannot. Each window has its own function, because
 * each window has its own DOM classes.
 */
type Assert = (element: Element) => Entry<'step'> | string

/** The state of pointing, which all windows of a recording share. */
export class Pointing {
  #overlay: PointingOverlay | undefined
  /** The step for which the right text is being asked. */
  #asked: Entry<'step'> | undefined
  readonly #recorder: WholeRecorder

  constructor(recorder: WholeRecorder) {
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

/**
 * Call this before any other listener is added to the window, so that it can stop events from reaching the other
 * listeners. Returns a function that stops watching.
 */
export function watchPointing(recorder: WholeRecorder, logOf: () => ActionLog): () => void {
  function assert(element: Element): ReturnType<Assert> {
    const wrong = textShownBy(element)
    if (wrong.length > LONGEST_ASSERTION || element.matches('html, body'))
      return 'That is too much. Click a smaller part.'
    if (isField(element) && secretKeyOf(element, wrong, recorder.redactor.rules))
      return 'That field holds a secret, which is never recorded. Click something else.'
    const fields = { wrong, ...(!hasOwnText(element) && { isField: true }) }
    return logOf().add('assert', element, fields, nameWithoutText).entry
  }
  function onInput(event: Event): void {
    const { pointing } = recorder
    if (!event.isTrusted && !pointing.isOn) return
    if (isShortcut(event as KeyboardEvent)) pointing.start(documentAround(focusedElement()))
    // The app has seen the shortcut's modifier keys go down. It must see their release, or it would think that they are
    // held.
    const isRelease = event.type === 'keyup' && /^(Alt|Shift)$/.test((event as KeyboardEvent).key)
    if (!pointing.isOn || isRelease) return
    const source = sourceOf(event)
    // A person who points at an icon means the button around it, not one shape of the SVG.
    const isIcon = source instanceof SVGElement && !source.closest('text')
    pointing.handle(event, isIcon ? ((source.ownerSVGElement ?? source).parentElement ?? source) : source, assert)
  }
  return listenToWindow(Object.fromEntries(INPUT_EVENTS.map((type) => [type, onInput])))
}
