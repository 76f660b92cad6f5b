import { getAriaDisabled, isElementVisible } from 'ivya/utils'
import { now, pause } from '../../bridge/clock.ts'
import type { Secret } from '../../recording/secrets/known-secrets.ts'
import { placeholderFor } from '../../recording/secrets/placeholders.ts'
import { PAGE, type Point } from '../../recording/whole/actions.ts'
import { listenToWindow } from '../listen.ts'
import { checkedState, controlAround, elementAt, hasPicker, sourceOf, takesText, textIn } from '../targets/elements.ts'
import { squeeze } from '../targets/find.ts'
import { nameTarget } from '../targets/name.ts'
import { shownOverlays } from '../targets/overlays.ts'
import type { Capture } from './capture.ts'
import type { Entry } from './journal.ts'
import { keyOf, modifiersOf } from './keys.ts'
import type { Preparations } from './preparations.ts'
import { codeAround, learnFromPage, secretKeyOf } from './secret-fields.ts'

interface Acted {
  entry: Entry<'step'>
  element: WeakRef<Element>
  at: number
}

/** In pixels. A pointer that moves less while it is down has clicked. */
const LEAST_DRAG = 10
/** What a key or a click sets off within this many milliseconds is its doing. */
const AFTERMATH = 1_000
/** After so long a pause, what stands in a secret field is taken for the whole secret. */
const TYPING_PAUSE = 1_500

function positionIn(element: Element, { clientX, clientY }: MouseEvent): Point {
  const { left, top } = element.getBoundingClientRect()
  return { x: Math.round(clientX - left), y: Math.round(clientY - top) }
}

/** Whether a click in its middle would do the same. That of a backdrop is covered, and a slider's is another value. */
function isAllAlike(element: Element): boolean {
  const { x, y, width, height } = element.getBoundingClientRect()
  const middle = elementAt(x + width / 2, y + height / 2)
  if (element.matches('html, body, canvas, :has([role=slider], input[type=range])')) return false
  return (
    !!middle &&
    (controlAround(middle) === element ||
      element.matches('a, button, label, input, textarea, [role]:not([role=presentation])'))
  )
}

function isOnScrollbar({ offsetX, offsetY }: MouseEvent, box: Element): boolean {
  const isRight = box.scrollHeight > box.clientHeight && offsetX > box.clientWidth
  const isBelow = box.scrollWidth > box.clientWidth && offsetY > box.clientHeight
  return box.clientWidth > 0 && (isRight || isBelow)
}

/** Turns a person's events into actions. */
export class ActionRecorder {
  #acted: Acted[] = []
  /** As of the last action. */
  #overlays = shownOverlays()
  #pasted: string | undefined
  #down: (Acted & { from: Point; position: Point }) | undefined
  /** A secret that is still being typed. */
  #typing: { entry: Entry<'step'>; secret: Secret } | undefined
  /** What a row of boxes holds of a one-time code. */
  #code: Secret | undefined
  readonly #capture: Capture
  readonly #preparations: Preparations
  readonly #unlisten = listenToWindow({
    pointerdown: (event) => this.#onPointerDown(event),
    pointerup: (event) => this.#onPointerUp(event),
    pointercancel: (event) => this.#onPointerCancel(event),
    dragend: (event) => this.#onPointerUp(event),
    click: (event) => this.#onClick(event),
    dblclick: (event) => this.#onDoubleClick(event),
    keydown: (event) => this.#onKey(event),
    input: (event) => this.#onInput(event),
    paste: (event) => this.#onPaste(event),
    submit: (event) => this.#onSubmit(event),
    focusout: () => this.finishSecret(),
    resize: () => this.#onResize(),
  })
  #size = `${innerWidth} ${innerHeight}`

  constructor(capture: Capture, preparations: Preparations) {
    this.#capture = capture
    this.#preparations = preparations
  }

  /** A secret that was typed before, as a password that is confirmed, gets the same placeholder. */
  finishSecret(): void {
    const { redactor, journal } = this.#capture
    const { entry, secret } = this.#typing ?? {}
    if (!entry || !secret || !journal.isHeld) return
    journal.isHeld = false
    const { key } = (secret.value.length > 1 && redactor.known.find(secret.value)) || secret
    this.#capture.change(entry, { text: placeholderFor(key) })
  }

  stop(): void {
    this.finishSecret()
    this.#unlisten()
  }

  /** The latest action, if no other step has come since, and it is of this element and one of these types. */
  #latest(element: Element | undefined, ...types: string[]): Acted | undefined {
    const acted = this.#acted.at(-1)
    const isOfIt = acted?.entry === this.#capture.last && (!element || acted.element.deref() === element)
    return isOfIt && types.includes(acted.entry.value?.type ?? '') ? acted : undefined
  }

  #add(type: string, element: Element, fields?: object): Acted {
    this.finishSecret()
    this.#noteClosed()
    learnFromPage(this.#capture.redactor, element)
    for (const { element: its, to, at } of this.#preparations.takeFor(element))
      this.#capture.add({ type: to ? 'scroll' : 'hover', ...nameTarget(its), ...(to && { to }) }, now() - at)
    const acted = {
      entry: this.#capture.add({ type, ...nameTarget(element), ...fields }),
      element: new WeakRef(element),
      at: now(),
    }
    this.#acted = [...this.#acted.slice(-1), acted]
    return acted
  }

  #noteClosed(): void {
    const [before, last] = [this.#overlays, this.#acted.at(-1)?.entry]
    this.#overlays = shownOverlays()
    const closes = before.filter((role) => !this.#overlays.includes(role))
    if (closes.length > 0 && last && last === this.#capture.last) this.#capture.change(last, { closes })
  }

  #addClick(element: Element, event: MouseEvent, isPointed: boolean): Acted {
    const isChecked = checkedState(element)
    const modifiers = modifiersOf(event)
    const isRadio = (element instanceof HTMLLabelElement ? element.control! : element)?.matches(
      '[type=radio], [role=radio]',
    )
    const toggle = isChecked === undefined || (isChecked && isRadio) ? undefined : isChecked ? 'uncheck' : 'check'
    return this.#add(event.button === 2 ? 'rightClick' : (isPointed && toggle) || 'click', element, {
      ...(isPointed &&
        !isAllAlike(element) && {
          position: positionIn(element === document.body ? document.documentElement : element, event),
        }),
      ...(modifiers.length > 0 && { modifiers }),
    })
  }

  /** A click is taken as the pointer goes down, since a menu may open then and leave the page with no click to see. */
  #onPointerDown(event: PointerEvent): void {
    const source = sourceOf(event)
    this.#down = undefined
    if (!event.isTrusted || !source || (event.button !== 0 && event.button !== 2)) return
    if (isOnScrollbar(event, source)) return this.#preparations.sawScrollbar()
    const element = controlAround(source)
    if (hasPicker(element) || element.closest('select') || getAriaDisabled(element)) return
    const position = positionIn(element, event)
    this.#down = { ...this.#addClick(element, event, true), from: { x: event.clientX, y: event.clientY }, position }
  }

  #onPointerUp({ clientX, clientY }: MouseEvent): void {
    const down = this.#down
    const element = down?.element.deref()
    if (!down || down.entry.value?.type === 'rightClick' || (element && takesText(element))) return
    const by = { x: Math.round(clientX - down.from.x), y: Math.round(clientY - down.from.y) }
    if (Math.hypot(by.x, by.y) >= LEAST_DRAG)
      this.#capture.change(down.entry, { type: 'drag', position: down.position, by })
  }

  /** A finger has begun to scroll. A mouse is cancelled by the browser's own dragging, which ends with `dragend`. */
  #onPointerCancel({ pointerType }: PointerEvent): void {
    if (this.#down && pointerType === 'touch') this.#capture.takeBack(this.#down.entry)
  }

  /** A click with no pointer and no key, as a screen reader makes. */
  #onClick(event: MouseEvent): void {
    const source = sourceOf(event)
    if (event.isTrusted && event.detail === 0 && source && !this.#isAftermath())
      this.#addClick(controlAround(source), event, false)
  }

  #isAftermath(): boolean {
    const acted = this.#acted.at(-1)
    return !!acted && !/^(type|paste|choose)$/.test(acted.entry.value?.type ?? '') && now() - acted.at < AFTERMATH
  }

  #onDoubleClick(event: MouseEvent): void {
    const [first, second] = this.#acted
    const element = second?.element.deref()
    const isSameTwice = first?.entry.value?.type === 'click' && first.element.deref() === element
    if (!event.isTrusted || !isSameTwice || !this.#latest(element, 'click')) return
    this.#capture.change(first.entry, { type: 'doubleClick' })
    this.#capture.takeBack(second!.entry)
  }

  #onKey(event: KeyboardEvent): void {
    const source = sourceOf(event)
    const key = event.isTrusted && source && keyOf(event, source)
    if (key) this.#add('press', source, { key })
  }

  #onInput(event: Event): void {
    const source = sourceOf(event)
    if (!source || (!event.isTrusted && !isSetByScript(source))) return
    if (source instanceof HTMLSelectElement)
      return void this.#add('choose', source, {
        options: Array.from(source.selectedOptions, ({ label, value }) => label || value),
      })
    const { inputType = '' } = event as Partial<InputEvent>
    if (!takesText(source)) return inputType ? this.#onHiddenTyping(source) : undefined
    const text = textIn(source)
    // A paste into an empty field says all. Any other is followed by what the field then holds.
    if (inputType === 'insertFromPaste' && this.#latest(source, 'paste') && squeeze(text) === this.#pasted) return
    // The key that made a new line is part of the text.
    const key = /^insert(LineBreak|Paragraph)$/.test(inputType) ? this.#latest(source, 'press') : undefined
    if (key) this.#capture.takeBack(this.#acted.pop()!.entry)
    this.#write(this.#latest(source, 'type') ?? this.#add('type', source, { text: '' }), source, text)
  }

  /** A field in a closed shadow root cannot be told from its host, and may be a password's. */
  #onHiddenTyping(host: Element): void {
    if (this.#latest(host, 'press')) this.#capture.takeBack(this.#acted.pop()!.entry)
    this.#capture.note('gaps', 'What was typed into a field in a closed shadow root.')
  }

  #onPaste(event: ClipboardEvent): void {
    const source = sourceOf(event)
    const text = event.clipboardData?.getData('text/plain')
    if (!event.isTrusted || !source || !text) return
    const element = controlAround(source)
    this.#pasted = squeeze(text)
    // Only what the app takes in is recorded: a paste onto the bare page may be meant for another window.
    if (takesText(element)) this.#write(this.#add('paste', element, { text: '' }), element, text)
  }

  #write({ entry }: Acted, field: Element, value: string): void {
    const { redactor, journal } = this.#capture
    const name = value && secretKeyOf(field, value, redactor.rules)
    const before = this.#typing?.entry === entry ? this.#typing.secret : undefined
    const typing = name ? { entry, secret: this.#retype(before, name, value) } : undefined
    const code = name === 'otp' && codeAround(field)
    if (code) this.#code = this.#retype(this.#code, 'oneTimeCode', code)
    ;[this.#typing, journal.isHeld] = [typing, !!typing]
    this.#capture.change(entry, { text: typing ? placeholderFor(typing.secret.key) : value })
    if (typing) void pause(TYPING_PAUSE).then(() => typing === this.#typing && this.finishSecret())
  }

  /** The longer text takes the place of its beginning, or each key would make a secret of its own. */
  #retype(before: Secret | undefined, name: string, value: string): Secret {
    const { known } = this.#capture.redactor
    if (before && value.startsWith(before.value)) known.forget(before)
    return known.learn({ key: before?.key ?? known.newKey(name), value, origin: 'typed' })
  }

  /** One that no click or key explains, as from a phone's keyboard. */
  #onSubmit(event: SubmitEvent): void {
    const source = sourceOf(event)
    if (source && !this.#isAftermath()) this.#add('submit', source)
  }

  #onResize(): void {
    const size = { width: innerWidth, height: innerHeight }
    if (this.#size === (this.#size = `${innerWidth} ${innerHeight}`) || !innerWidth || !innerHeight) return
    const { last } = this.#capture
    if (last.kind === 'step' && last.value?.type === 'resize') this.#capture.change(last, { size })
    else this.#capture.add({ type: 'resize', target: PAGE, size })
  }
}

/** A test driver sets some fields with an event of its own making. A widget does so too, but to a field that is hidden. */
function isSetByScript(field: Element): boolean {
  const isReachable = isElementVisible(field) && !field.matches('[aria-hidden=true], [readonly], [tabindex="-1"]')
  return isReachable && (field instanceof HTMLSelectElement || hasPicker(field) || field.matches(':focus'))
}
