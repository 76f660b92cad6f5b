/* Operations on fields that run inside the page, since no real input can perform them. */
import { squeeze } from '../targets/elements.ts'

const announce = (field: Element) => {
  for (const type of ['input', 'change'])
    field.dispatchEvent(new Event(type, { bubbles: true, composed: type === 'input' }))
}

export function focus(element: Element): void {
  if (element === document.documentElement || element.matches(':focus')) return
  ;(element as Partial<HTMLElement>).focus?.({ preventScroll: false })
}

export function selectAll(field: HTMLElement): void {
  focus(field)
  if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) field.select()
  else getSelection()?.selectAllChildren(field)
}

/** Sets the value through the prototype's setter. Otherwise React would not notice the change. */
export function setValue(field: HTMLInputElement | HTMLTextAreaElement, value: string): void {
  focus(field)
  Reflect.set(Object.getPrototypeOf(field) as object, 'value', value, field)
  announce(field)
}

/** Selects the wanted options. Returns false if the `<select>` lacks any of them. */
export function choose(select: HTMLSelectElement, wanted: readonly string[]): boolean {
  const all = [...select.options]
  const chosen = wanted.map(
    (one) => all.find(({ label }) => squeeze(label) === squeeze(one)) ?? all.find(({ value }) => value === one),
  )
  if (chosen.includes(undefined)) return false
  focus(select)
  for (const option of all) option.selected = chosen.includes(option)
  announce(select)
  return true
}

/** Dispatches a paste event. Returns true if the app has handled the paste itself by cancelling the event. */
export function offerPaste(element: Element, clipboardData: DataTransfer): boolean {
  return !element.dispatchEvent(
    new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true, composed: true }),
  )
}
