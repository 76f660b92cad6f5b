/* The nearest to real input that a page can make, for a client that has none. */
import type { Input } from '../../bridge/wire.ts'
import type { Point } from '../../recording/whole/actions.ts'
import { isMac } from '../capture/keys.ts'
import { elementAt, lineOf, takesText } from '../targets/elements.ts'
import { focus, setValue } from './fields.ts'

const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]'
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
const MOUSE = { pointerId: 1, pointerType: 'mouse', isPrimary: true, width: 1, height: 1 }

let hovered: WeakRef<Element> | undefined

function initFor(modifiers: readonly string[] = []): EventModifierInit {
  const has = (name: string) =>
    modifiers.includes(name) || (name === (isMac() ? 'Meta' : 'Control') && modifiers.includes('ControlOrMeta'))
  const keys = { altKey: has('Alt'), ctrlKey: has('Control'), metaKey: has('Meta'), shiftKey: has('Shift') }
  return { bubbles: true, cancelable: true, composed: true, view: window, ...keys }
}

/** False if the app has prevented what the browser would do. */
function tellPointer(element: Element, name: string, { x, y }: Point, init: MouseEventInit): boolean {
  const all = { ...init, ...MOUSE, clientX: x, clientY: y, pressure: init.buttons ? 0.5 : 0 }
  const goesOn = element.dispatchEvent(new PointerEvent(`pointer${name}`, all))
  return (goesOn || name !== 'down') && element.dispatchEvent(new MouseEvent(`mouse${name}`, all))
}

function moveTo(point: Point, init: MouseEventInit): Element {
  const [left, element] = [hovered?.deref(), elementAt(point.x, point.y) ?? document.documentElement]
  if (left !== element) {
    const [before, after] = [lineOf(left), lineOf(element)]
    if (left) tellPointer(left, 'out', point, { ...init, relatedTarget: element })
    for (const one of before) if (!after.includes(one)) tellPointer(one, 'leave', point, { bubbles: false })
    tellPointer(element, 'over', point, { ...init, relatedTarget: left?.isConnected ? left : null })
    for (const one of after.toReversed())
      if (!before.includes(one)) tellPointer(one, 'enter', point, { bubbles: false })
    hovered = new WeakRef(element)
  }
  tellPointer(element, 'move', point, init)
  return element
}

function movePointer({ point, to = point, clicks, isRight, modifiers }: Extract<Input, { kind: 'pointer' }>): void {
  const init = { ...initFor(modifiers), button: isRight ? 2 : 0 }
  const element = moveTo(point, initFor(modifiers))
  const tell = (type: string, detail: number) =>
    element.dispatchEvent(new PointerEvent(type, { ...init, ...MOUSE, detail, clientX: point.x, clientY: point.y }))
  for (let detail = 1; detail <= clicks; detail++) {
    const pressed = { ...init, detail, buttons: isRight ? 2 : 1 }
    if (tellPointer(element, 'down', point, pressed)) {
      const focusable = lineOf(element).find((one) => one.matches(FOCUSABLE))
      if (focusable) focus(focusable)
      else (document.activeElement as HTMLElement | null)?.blur()
    }
    tellPointer(to === point ? element : moveTo(to, pressed), 'up', to, { ...init, detail })
    if (to === point) tell(isRight ? 'contextmenu' : 'click', detail)
  }
  if (clicks === 2) tell('dblclick', 2)
}

function focused(): HTMLElement {
  let element = document.activeElement ?? document.body
  while (element.shadowRoot?.activeElement) element = element.shadowRoot.activeElement
  return element as HTMLElement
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

function press({ key: name, modifiers }: Extract<Input, { kind: 'key' }>): void {
  const [element, key] = [focused(), name === 'Space' ? ' ' : name]
  const keyCode = KEY_CODES[key] ?? key.toUpperCase().charCodeAt(0)
  const init = { ...initFor(modifiers), key, code: /^[a-z]$/i.test(key) ? `Key${key.toUpperCase()}` : name, keyCode }
  if (element.dispatchEvent(new KeyboardEvent('keydown', init))) doDefault(element, key, !!init.shiftKey)
  focused().dispatchEvent(new KeyboardEvent('keyup', init))
}

function enter(text: string): void {
  const field = focused()
  // It makes the events of real typing, but does nothing while the focus is in DevTools.
  if (!document.execCommand(text ? 'insertText' : 'delete', false, text) && 'value' in field)
    setValue(field as HTMLInputElement, text)
}

export function imitate(input: Input): void {
  if (input.kind === 'pointer') movePointer(input)
  else if (input.kind === 'key') press(input)
  else if (input.kind === 'text') enter(input.text)
}
