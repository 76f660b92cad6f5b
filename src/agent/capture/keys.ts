import { hasPicker, takesText, textIn } from '../targets/elements.ts'

const IS_MODIFIER = /^(Alt|AltGraph|Control|Meta|Shift|CapsLock|Dead|Process|Unidentified|Fn)$/
/** In a field these only move the caret or edit, and what the field then holds is recorded. */
const EDITS =
  /^(Shift\+|ControlOrMeta\+|Alt\+)*(ArrowLeft|ArrowRight|Home|End|Backspace|Delete)$|^ControlOrMeta\+(Shift\+)?[acvxyz]$/i
/** The browser's own, which are steps of their own or none. */
const OF_THE_BROWSER =
  /^(F5|F11|F12|Alt\+Arrow(Left|Right)|ControlOrMeta\+(Shift\+)?[rltnw[\]]|ControlOrMeta\+(Shift|Alt)\+[ijc])$/i

/** `ControlOrMeta` is Command on a Mac and Control elsewhere, so that a shortcut replays on either. */
export const isMac = () => /Mac/.test(navigator.platform)

export function modifiersOf({ altKey, ctrlKey, metaKey, shiftKey }: KeyboardEvent | MouseEvent) {
  const [main, other] = isMac() ? [metaKey, ctrlKey && 'Control'] : [ctrlKey, metaKey && 'Meta']
  const held = [main && 'ControlOrMeta', other, altKey && 'Alt', shiftKey && 'Shift']
  return held.filter(Boolean) as ('Alt' | 'Control' | 'ControlOrMeta' | 'Meta' | 'Shift')[]
}

/** A key with its modifiers, as Playwright writes it. Undefined if it does not matter. */
export function keyOf(event: KeyboardEvent, source: Element): string | undefined {
  const { key, isComposing, ctrlKey, metaKey } = event
  if (!key || isComposing || IS_MODIFIER.test(key)) return undefined
  const isLetter = Array.from(key).length === 1
  const isTyping = isLetter && ((!ctrlKey && !metaKey) || event.getModifierState('AltGraph'))
  const name = key === ' ' ? 'Space' : key
  const whole = isTyping && !event.altKey ? name : [...modifiersOf(event), name].join('+')
  if (OF_THE_BROWSER.test(whole)) return undefined
  if (hasPicker(source) || source instanceof HTMLSelectElement) return key === 'Tab' ? whole : undefined
  if (!takesText(source)) return whole
  // In an empty field, Backspace may take away the tag before it.
  return isTyping || (EDITS.test(whole) && (textIn(source) !== '' || isLetter)) ? undefined : whole
}
