const IS_MODIFIER = /^(Alt|AltGraph|Control|Meta|Shift|CapsLock|Dead|Process|Unidentified|Fn)$/
/**
 * The browser's own shortcuts. Their effect is either a separate step or no step. For example, a paste is recorded with
 * the pasted content.
 */
const OF_THE_BROWSER =
  /^(F5|F11|F12|Shift\+Insert|ControlOrMeta\+(Shift\+)?[rltnwv[\]]|ControlOrMeta\+(Shift|Alt)\+[ijc])$/i

/** `ControlOrMeta` is Command on a Mac and Control elsewhere, so that a shortcut replays on either. */
export const isMac = () => /Mac/.test(navigator.platform)

export function modifiersOf({ altKey, ctrlKey, metaKey, shiftKey }: KeyboardEvent | MouseEvent) {
  const [main, other] = isMac() ? [metaKey, ctrlKey && 'Control'] : [ctrlKey, metaKey && 'Meta']
  const held = [main && 'ControlOrMeta', other, altKey && 'Alt', shiftKey && 'Shift']
  return held.filter(Boolean) as ('Alt' | 'Control' | 'ControlOrMeta' | 'Meta' | 'Shift')[]
}

/** The letter that a key types, if it types one. */
export function letterOf(event: KeyboardEvent): string | undefined {
  const { key, ctrlKey, metaKey } = event
  const isTyping = Array.from(key).length === 1 && ((!ctrlKey && !metaKey) || event.getModifierState('AltGraph'))
  return isTyping ? key : undefined
}

/** A key with its modifiers, as Playwright writes it. */
export function nameOfKey(event: KeyboardEvent): string {
  const name = event.key === ' ' ? 'Space' : event.key
  const isAlone = IS_MODIFIER.test(name) || (letterOf(event) && !event.altKey)
  return isAlone ? name : [...modifiersOf(event), name].join('+')
}

/** Whether a key, by itself, does nothing in a page. */
export function isIdleKey(event: KeyboardEvent): boolean {
  const name = event.key ? nameOfKey(event) : 'Unidentified'
  const goesBack = !isMac() && /^Alt\+Arrow(Left|Right)$/.test(name)
  return event.isComposing || goesBack || IS_MODIFIER.test(name) || OF_THE_BROWSER.test(name)
}
