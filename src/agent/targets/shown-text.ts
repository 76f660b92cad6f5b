import { checkedState, isField, squeeze } from './elements.ts'

/** Returns what a control or an image shows instead of text content. */
function valueShownBy(element: Element): string | undefined {
  const isChecked = element instanceof HTMLLabelElement ? undefined : checkedState(element)
  if (isChecked !== undefined) return isChecked ? 'checked' : 'not checked'
  if (element instanceof HTMLSelectElement) return Array.from(element.selectedOptions, ({ label }) => label).join(', ')
  if (element instanceof HTMLImageElement) return element.alt
  return isField(element) || element instanceof HTMLInputElement ? element.value : undefined
}

export const hasOwnText = (element: Element) => element instanceof HTMLElement && valueShownBy(element) === undefined

/** Returns the text that a person reads in an element, on one line. Used both to record and to replay an assertion. */
export const textShownBy = (element: Element) =>
  squeeze(valueShownBy(element) ?? (element instanceof HTMLElement ? element.innerText : element.textContent))
