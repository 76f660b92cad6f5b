import { isElementVisible } from 'ivya/utils'
import type { Step } from '../../../recording/format.ts'
import type { Key } from '../../../recording/whole/actions.ts'
import { listenToWindow } from '../../page/listen.ts'
import { controlAround, hasPicker, isField, sourceOf, takesText, textIn } from '../../targets/elements.ts'
import { selectionIn } from '../../targets/selection.ts'
import type { Acted, ActionLog } from './action-log.ts'
import { isIdleKey, letterOf, nameOfKey } from '../../page/keys.ts'
import { secretKeyOf } from '../../page/secret-fields.ts'
import { SecretTyping } from './secret-typing.ts'

/** In milliseconds. A shorter pause between two keys is not kept, as few debounces are shorter. */
const LEAST_PAUSE = 250
const DELETES = /(^|\+)(Backspace|Delete)$/
/** The keys that only move the caret or edit. Any other key may open or send something, so it is a separate step. */
const EDITS = /(^|\+)(ArrowLeft|ArrowRight|Home|End|Backspace|Delete)$|^ControlOrMeta\+(Shift\+)?[abciuxyz]$/i
/** The input types that other listeners record. */
const EXPLAINED_INPUT = /Composition|Paste|Cut|Drop|Drag/

/** The keys of a step that is still being typed. They are kept here because the journal's copy is redacted. */
interface Typing {
  acted: Acted
  keys: Key[]
  beganAt: number
  lastKeyAt: number
}

/**
 * Whether an untrusted event should be recorded. A test driver sets some fields with a synthetic event. A widget does
 * so too, but only for a hidden field.
 */
function isSetByScript(field: Element): boolean {
  const isReachable = isElementVisible(field) && !field.matches('[aria-hidden=true], [readonly], [tabindex="-1"]')
  return isReachable && (field instanceof HTMLSelectElement || hasPicker(field) || field.matches(':focus'))
}

/** Turns keys, pastes and the changes of fields into actions. */
export class KeyboardRecorder {
  readonly secrets: SecretTyping
  readonly #log: ActionLog
  #typing: Typing | undefined
  /** Whether a recorded key is down. Such a key accounts for the `input` event that follows it. */
  #isKeyDown = false
  /** Whether the last paste went into an empty field, so that the pasted text is the field's whole content. */
  #wasPastedWhole = false
  readonly stop = listenToWindow({
    keydown: (event) => this.#withSource(event, (source) => this.#onKeyDown(event, source)),
    keyup: (event) => this.#withSource(event, (source) => this.#onKeyUp(event, source)),
    compositionstart: (event) => this.#withSource(event, (source) => this.#addKey(source, undefined)),
    // Chrome does not mark this event as trusted.
    compositionend: (event) =>
      event.data && this.#current(sourceOf(event)) && this.#addKey(sourceOf(event)!, { compose: event.data }),
    beforeinput: (event) => this.#withSource(event, (source) => this.#onBeforeInput(event, source)),
    input: (event) => this.#onInput(event),
    cut: (event) => this.#withSource(event, (source) => this.#onCut(controlAround(source))),
    paste: (event) => this.#withSource(event, (source) => this.#onPaste(event, controlAround(source))),
    focusout: () => this.secrets.finish(),
    blur: ({ target }) => {
      if (target === window) this.#log.pressed = undefined
    },
  })

  constructor(log: ActionLog) {
    this.#log = log
    this.secrets = new SecretTyping(log)
  }

  #withSource(event: Event, handle: (source: Element) => void): void {
    const source = sourceOf(event)
    if (event.isTrusted && source) handle(source)
  }

  /**
   * Whether a field's keys are recorded. The keys of a secret are not, and the keys in a picker never reach the page.
   */
  #keepsKeys(field: Element): field is HTMLElement {
    if (!takesText(field) || hasPicker(field)) return false
    return !secretKeyOf(field, isField(field) ? field.value : '', this.#log.recorder.redactor.rules)
  }

  #current(field: Element | undefined): Typing | undefined {
    const typing = this.#typing
    return typing && this.#log.latest(field, 'type', 'edit') === typing.acted ? typing : undefined
  }

  #onKeyDown(event: KeyboardEvent, source: Element): void {
    this.#isKeyDown = false
    if (isIdleKey(event)) return
    const [letter, key] = [letterOf(event), nameOfKey(event)]
    const isEditable = takesText(source) && !source.matches('[readonly]')
    // In an empty field, Backspace may remove the tag before the field, so it does not count as an edit.
    const isEdit = isEditable && EDITS.test(key) && (textIn(source) !== '' || !isField(source))
    if (hasPicker(source) || source instanceof HTMLSelectElement) {
      if (event.key !== 'Tab') return this.#log.explain()
    } else if (isEditable && (letter || isEdit) && !this.#keepsKeys(source)) return this.#log.explain()
    const joinsKeys = isEdit && (DELETES.test(key) || !!this.#current(source))
    this.#isKeyDown = isEditable && (!!letter || joinsKeys || !isField(source))
    if (isEditable && letter) this.#addKey(source, letter)
    else if (joinsKeys) this.#addKey(source, { press: key })
    else if (!event.repeat || !this.#countRepeat(event))
      this.#log.pressed = { ...this.#log.add('press', source, { key }), code: event.code }
  }

  /** Counts an automatic repeat of the pressed key. Returns false if another step has come since the key went down. */
  #countRepeat({ code }: KeyboardEvent): boolean {
    const { pressed, recorder } = this.#log
    const { staysDown, repeats = 0 } = pressed?.entry.value ?? ({} as Partial<Step>)
    if (pressed?.code !== code || (!staysDown && pressed.entry !== recorder.last)) return false
    this.#log.change(pressed, staysDown ? {} : { repeats: Number(repeats) + 1 })
    return true
  }

  /**
   * Reads the field's text again. The app may have reformatted the field, or an editor may have cancelled the input.
   */
  #onKeyUp({ code }: KeyboardEvent, source: Element): void {
    const { staysDown, key } =
      (this.#log.pressed?.code === code && this.#log.pressed.entry.value) || ({} as Partial<Step>)
    // The key's own `keyup` may go to another window, or never come while Command is held.
    if (staysDown || !this.#log.pressed?.entry.value?.staysDown) this.#log.pressed = undefined
    if (staysDown) this.#log.add('release', document.documentElement, { key, selection: undefined })
    const acted = this.#log.latest(source, 'type')
    if (takesText(source) && !isField(source) && !this.#keepsKeys(source)) this.#fill(source)
    else if (acted && this.#current(source)) this.secrets.write(acted, source, textIn(source as HTMLElement))
    this.#isKeyDown = false
  }

  /** Adds a key to the typing step. Without a key, this only begins the step, before the selection changes. */
  #addKey(field: Element, key: Key | undefined): void {
    if (!this.#keepsKeys(field)) return
    const time = this.#log.recorder.now()
    const typing = this.#current(field) ?? this.#begin(field, time)
    const { keys, lastKeyAt } = typing
    const last = keys.at(-1)
    if (time - lastKeyAt >= LEAST_PAUSE) keys.push({ time: lastKeyAt, pause: time - lastKeyAt })
    // A key moves the caret differently on different systems, so the resulting selection is recorded.
    const hasMovedCaret = typeof last === 'object' && 'press' in last && !DELETES.test(last.press)
    const selection = hasMovedCaret && selectionIn(field)
    if (selection) keys.push({ select: selection })
    const previous = keys.at(-1)
    if (typeof key === 'string' && typeof previous === 'string') keys[keys.length - 1] = previous + key
    else if (key !== undefined) keys.push(key)
    typing.lastKeyAt = time
    this.#log.change(typing.acted, { keys: [...keys], duration: time - typing.beganAt || undefined })
  }

  #begin(field: HTMLElement, time: number): Typing {
    const acted = isField(field)
      ? this.#log.add('type', field, { text: field.value })
      : this.#log.add('edit', field, { keys: [] })
    this.#typing = { acted, keys: [], beganAt: time, lastKeyAt: time }
    return this.#typing
  }

  /** An editor may cancel `beforeinput` and change its content itself, so that no `input` event follows. */
  #onBeforeInput({ inputType, data }: InputEvent, source: Element): void {
    if (isField(source) || !this.#keepsKeys(source) || this.#isKeyDown || EXPLAINED_INPUT.test(inputType)) return
    if (inputType === 'insertText' && data) this.#addKey(source, data)
    else this.#log.recorder.note('gaps', `A change to an editor that no key made, of the kind ${inputType}.`)
  }

  #onInput(event: Event): void {
    const source = sourceOf(event)
    if (!source || (!event.isTrusted && !isSetByScript(source))) return
    if (source instanceof HTMLSelectElement)
      return void this.#log.add('choose', source, {
        options: Array.from(source.selectedOptions, ({ label, value }) => label || value),
      })
    const { inputType = '' } = event as Partial<InputEvent>
    if (!takesText(source)) return inputType ? this.#onHiddenTyping(source) : undefined
    const keepsKeys = this.#keepsKeys(source)
    if (!isField(source) && keepsKeys) return
    const isPasted = inputType === 'insertFromPaste' && this.#log.latest(source, 'paste')
    if (isPasted && (keepsKeys || this.#wasPastedWhole)) return
    if (inputType === 'insertLineBreak') this.#joinLineBreak(source)
    const typing = this.#current(source)
    const isByKey = this.#isKeyDown || inputType === 'insertLineBreak' || inputType.includes('Composition')
    if (typing && isByKey) this.secrets.write(typing.acted, source, textIn(source))
    else this.#fill(source)
    if (!keepsKeys) this.#typing = undefined
  }

  /**
   * Merges the key that made a line break into the previous typing step. If there is no such step, the key stays a
   * separate step.
   */
  #joinLineBreak(field: Element): void {
    const key = this.#log.latest(field, 'press')?.entry.value?.key
    if (typeof key !== 'string' || this.#log.recent[0] !== this.#typing?.acted) return
    this.#log.takeBack()
    this.#addKey(field, key === 'Enter' ? '\n' : { press: key })
  }

  /** Records a field's text when no recorded keys explain it, for example after the browser's autofill. */
  #fill(field: HTMLElement): void {
    const filling = this.#current(field) ? undefined : this.#log.latest(field, 'type')
    const acted = filling ?? this.#log.add('type', field, { text: '', selection: undefined })
    const keys = (acted.entry.value?.keys ?? []) as Key[]
    if (hasPicker(field)) this.#log.change(acted, { keys: [...keys, { set: field.value }] })
    this.secrets.write(acted, field, textIn(field))
  }

  /**
   * Records a gap instead of the keys. A field in a closed shadow root cannot be told from its host, and may be a
   * password field.
   */
  #onHiddenTyping(host: Element): void {
    if (this.#log.latest(host, 'press')) this.#log.takeBack()
    this.#log.recorder.note('gaps', 'What was typed into a field in a closed shadow root.')
  }

  /** Records a cut from the browser's menu. */
  #onCut(element: Element): void {
    if (!this.#isKeyDown && !isField(element)) this.#addKey(element, { press: 'ControlOrMeta+x' })
  }

  #onPaste({ clipboardData }: ClipboardEvent, element: Element): void {
    const text = clipboardData?.getData('text/plain')
    // Only a paste into a field or an editor is recorded here. Any other paste may be meant for another window.
    if (!text || clipboardData?.files.length || !takesText(element)) return
    const html = (!isField(element) && clipboardData!.getData('text/html')) || undefined
    this.#wasPastedWhole = textIn(element) === ''
    this.secrets.write(this.#log.add('paste', element, { text: '', html }), element, text)
  }
}
