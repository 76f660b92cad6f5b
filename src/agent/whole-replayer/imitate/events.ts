import { isMac } from '../../page/keys.ts'

export const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]'

export function initFor(modifiers: readonly string[] = []): EventModifierInit {
  const has = (name: string) =>
    modifiers.includes(name) || (name === (isMac() ? 'Meta' : 'Control') && modifiers.includes('ControlOrMeta'))
  const keys = { altKey: has('Alt'), ctrlKey: has('Control'), metaKey: has('Meta'), shiftKey: has('Shift') }
  return { bubbles: true, cancelable: true, composed: true, view: window, ...keys }
}
