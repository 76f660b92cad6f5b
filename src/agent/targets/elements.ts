import { getAriaRole, getElementAccessibleName } from 'ivya/utils'
import type { Point } from '../../recording/whole/actions.ts'

const WIDGETS =
  /^(button|link|checkbox|radio|switch|tab|option|menuitem\w*|treeitem|combobox|textbox|searchbox|slider|spinbutton)$/
/** The input types that use a picker of the browser. The page never sees the clicks and keys in such a picker. */
const PICKED = /^(date|time|datetime-local|month|week|color|range)$/
const NOT_TEXT = /^(checkbox|radio|button|submit|reset|image|file|hidden)$/

export const squeeze = (text: string | null) =>
  (text ?? '')
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
/** An element's text in the form in which a locator's `hasText` is looked for. */
export const textToSearch = (element: Element) => squeeze(element.textContent).toLowerCase()
export const nameOf = (element: Element) => squeeze(getElementAccessibleName(element, false))

/** Returns an element's parent in the rendered tree, which passes through slots and out of shadow roots. */
const parentOf = (element: Element): Element | undefined =>
  element.assignedSlot ?? element.parentElement ?? (element.getRootNode() as Partial<ShadowRoot>).host

/** Returns the element and its ancestors, innermost first. */
export function lineOf(element: Element | undefined): Element[] {
  const line: Element[] = []
  for (; element; element = parentOf(element)) line.push(element)
  return line
}

export const isInside = (inner: Element | undefined, outer: Element) => lineOf(inner).includes(outer)

export function sourceOf(event: Event): Element | undefined {
  return event.composedPath().find((node) => node instanceof Element)
}

export function elementAt(x: number, y: number): Element | undefined {
  let element = document.elementFromPoint(x, y) ?? undefined
  while (element?.shadowRoot) {
    const inner = element.shadowRoot.elementFromPoint(x, y)
    if (!inner || inner === element) break
    element = inner
  }
  return element
}

/**
 * Returns the pointer's position relative to an element's top left corner. The body is recorded as the page, so its
 * positions are relative to the root element.
 */
export function positionIn(element: Element, { clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>): Point {
  const { left, top } = (element === document.body ? document.documentElement : element).getBoundingClientRect()
  return { x: Math.round(clientX - left), y: Math.round(clientY - top) }
}

export const isField = (element: Element): element is HTMLInputElement | HTMLTextAreaElement =>
  element instanceof HTMLTextAreaElement || (element instanceof HTMLInputElement && !NOT_TEXT.test(element.type))

/** An editor such as Monaco takes its text through an `EditContext`, and is not editable itself. */
const isEditable = (element: Element) =>
  element instanceof HTMLElement && (element.isContentEditable || !!Reflect.get(element, 'editContext'))

export const isEditor = (element: Element): boolean =>
  isEditable(element) && (element === document.body || !element.parentElement?.isContentEditable)

export function focusedElement(): HTMLElement {
  let element = document.activeElement ?? document.body
  while (element.shadowRoot?.activeElement) element = element.shadowRoot.activeElement
  return element as HTMLElement
}

const isControl = (element: Element) =>
  element.matches('a[href], button, input, select, textarea, label, summary') ||
  isEditor(element) ||
  WIDGETS.test(getAriaRole(element) ?? '')

/** Returns the control that a person means by a click on `element`: for example the button, not the icon in it. */
export function controlAround(element: Element): Element {
  const line = lineOf(element)
  return line.find(isControl) ?? line.find((one) => one instanceof HTMLElement) ?? element
}

export const hasPicker = (element: Element): element is HTMLInputElement =>
  element instanceof HTMLInputElement && PICKED.test(element.type)

export const takesText = (element: Element): element is HTMLElement =>
  isField(element) || (!element.matches('input, select, button') && isEditable(element))

export const textIn = (field: HTMLElement) =>
  field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement
    ? field.value
    : field.innerText.replace(/\n$/, '')

/** Returns undefined for an element that is neither checked nor unchecked. A label has the state of its control. */
export function checkedState(element: Element): boolean | undefined {
  const control = element instanceof HTMLLabelElement ? element.control : element
  if (control instanceof HTMLInputElement)
    return /^(checkbox|radio)$/.test(control.type) && !control.indeterminate ? control.checked : undefined
  if (control !== element || !/^(checkbox|switch|radio)$/.test(getAriaRole(element) ?? '')) return undefined
  return ({ true: true, false: false } as Record<string, boolean>)[element.getAttribute('aria-checked') ?? '']
}
