/* What is done to a field from inside the page, since no real input can do it. */
import { squeeze } from '../targets/find.ts'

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

/** Through the prototype, or React would take it for no change. */
export function setValue(field: HTMLInputElement | HTMLTextAreaElement, value: string): void {
  focus(field)
  Reflect.set(Object.getPrototypeOf(field) as object, 'value', value, field)
  announce(field)
}

/** False if it lacks one of the options. */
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

/** True if the app has taken the paste into its own hands. */
export function offerPaste(element: Element, clipboardData: DataTransfer): boolean {
  return !element.dispatchEvent(
    new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true, composed: true }),
  )
}
