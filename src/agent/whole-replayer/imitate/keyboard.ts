import { nextTask } from '../../../bridge/clock.ts'
import type { InputOf } from '../../../bridge/wire.ts'
import { focusedElement, isField, takesText } from '../../targets/elements.ts'
import { selectAll, setValue } from '../fields.ts'
import { FOCUSABLE, initFor } from './events.ts'

const CLICKED_BY: Record<string, string> = {
  Enter: 'a[href], button, summary, [type=submit]',
  ' ': 'button, summary, input',
}
const KEY_CODES: Record<string, number | undefined> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Escape: 27,
  ' ': 32,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Delete: 46,
}
/** For each editing key, the `inputType` of its event and the `execCommand` command that has the same effect. */
const EDITS: Record<string, [inputType: string, command: string] | undefined> = {
  Backspace: ['deleteContentBackward', 'delete'],
  Delete: ['deleteContentForward', 'forwardDelete'],
  Enter: ['insertParagraph', 'insertParagraph'],
  'Shift+Enter': ['insertLineBreak', 'insertLineBreak'],
  'ControlOrMeta+b': ['formatBold', 'bold'],
  'ControlOrMeta+i': ['formatItalic', 'italic'],
  'ControlOrMeta+u': ['formatUnderline', 'underline'],
  'ControlOrMeta+x': ['deleteByCut', 'delete'],
  'ControlOrMeta+z': ['historyUndo', 'undo'],
  'ControlOrMeta+y': ['historyRedo', 'redo'],
  'ControlOrMeta+Shift+Z': ['historyRedo', 'redo'],
}

/**
 * Edits a field. `execCommand` fires `input` as real typing does, but not `beforeinput`, so that event is dispatched
 * here. Returns false if the text could not be changed.
 */
function edit(field: HTMLElement, inputType: string, command: string, data?: string): boolean {
  const init = { ...initFor(), inputType, data: data ?? null }
  if (!field.dispatchEvent(new InputEvent('beforeinput', init)) || document.execCommand(command, false, data))
    return true
  if (!isField(field) || !/^(insertText|delete)$/.test(command)) return false
  const { value } = field
  const [from, to] = [field.selectionStart ?? value.length, field.selectionEnd ?? value.length]
  setValue(
    field,
    value.slice(0, data === undefined && from === to ? Math.max(from - 1, 0) : from) + (data ?? '') + value.slice(to),
  )
  return true
}

function doDefault(element: HTMLElement, key: string, isBackwards: boolean): void {
  if (key === 'Tab') {
    const stops = [...document.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
      (one) => one.tabIndex >= 0 && one.checkVisibility() && !one.matches(':disabled'),
    )
    stops.at((stops.indexOf(element) + (isBackwards ? -1 : 1)) % stops.length)?.focus()
  } else if (key === 'Escape') element.closest<HTMLDialogElement>('dialog:modal')?.requestClose()
  else if (key === 'Enter' && element instanceof HTMLInputElement && takesText(element as Element)) {
    const button = element.form?.querySelector<HTMLElement>('button:not([type]), [type=submit]')
    if (button) button.click()
    else element.form?.requestSubmit()
  } else if (element.matches(CLICKED_BY[key] ?? ':not(*)')) element.click()
}

/**
 * Applies a key's edit, and returns false if that is not possible. Caret moves are not imitated, since the caret's
 * position is recorded with the next key.
 */
function editBy(field: HTMLElement, { key, modifiers }: InputOf<'key'>): boolean {
  const name = [...modifiers, key].join('+')
  const known = EDITS[field instanceof HTMLTextAreaElement && key === 'Enter' ? 'Shift+Enter' : name]
  if (name === 'ControlOrMeta+a') selectAll(field)
  if (known) return edit(field, ...known)
  if (modifiers.length === 0 && Array.from(key).length === 1) return edit(field, 'insertText', 'insertText', key)
  return !/Backspace|Delete/.test(key)
}

export function press(input: InputOf<'key'>): boolean {
  const [element, key] = [focusedElement(), input.key === 'Space' ? ' ' : input.key]
  const keyCode = KEY_CODES[key] ?? (/^[a-z\d]$/i.test(key) ? key.toUpperCase().charCodeAt(0) : 0)
  const code = /^[a-z]$/i.test(key) ? `Key${key.toUpperCase()}` : input.key
  const init = { ...initFor(input.modifiers), key, code, keyCode, which: keyCode, repeat: input.phase === 'repeat' }
  const isLetter = Array.from(key).length === 1 && input.modifiers.length === 0
  const tell = (type: string, more?: object) => element.dispatchEvent(new KeyboardEvent(type, { ...init, ...more }))
  const goesOn =
    input.phase !== 'up' && tell('keydown') && (!isLetter || tell('keypress', { charCode: key.charCodeAt(0) }))
  const edits = takesText(element) && !/^(Tab|Escape)$/.test(key) && !(key === 'Enter' && element.matches('input'))
  const isDone = !goesOn || !edits || editBy(element, { ...input, key })
  if (goesOn && !edits) doDefault(element, key, !!init.shiftKey)
  if ((input.phase ?? 'up') === 'up') focusedElement().dispatchEvent(new KeyboardEvent('keyup', init))
  return isDone
}

export async function enter({ text, how }: InputOf<'text'>): Promise<boolean> {
  if (how !== 'keys')
    return text ? edit(focusedElement(), 'insertText', 'insertText', text) : edit(focusedElement(), ...EDITS.Backspace!)
  for (const letter of text) {
    if (!press({ kind: 'key', key: letter === '\n' ? 'Enter' : letter, modifiers: [] })) return false
    await nextTask()
  }
  return true
}
