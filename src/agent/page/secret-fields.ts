import type { Redactor } from '../../recording/secrets/redactor.ts'
import { isSecretKey, secretKeyOfField, secretKeyOfTyped, type KeyRules } from '../../recording/secrets/rules.ts'
import { nameOf } from '../targets/elements.ts'
import { selectAll } from '../targets/page-queries.ts'

/** Remembers the secret fields, so that a field stays secret when its "show password" button makes it plain text. */
const keys = new WeakMap<Element, string>()

/** If the field is in a row of boxes that each take one digit of a code, returns all the digits in the row. */
export function codeAround(field: Element): string | undefined {
  let row = field.parentElement
  for (let depth = 0; row && depth < 3; depth++) {
    const boxes = [...row.querySelectorAll<HTMLInputElement>('input:not([type=hidden], [type=submit])')]
    const isBox = (one: HTMLInputElement) =>
      /^\d?$/.test(one.value) && (one.maxLength === 1 || one.autocomplete === 'one-time-code')
    const code = boxes.filter(isBox)
    if (code.length >= 4 && code.length <= 10 && code.some((one) => one === field))
      return code.map(({ value }) => value).join('')
    row = row.parentElement
  }
  return undefined
}

/** Returns the key under which a field's value is redacted, or undefined if the value is not a secret. */
export function secretKeyOf(field: Element, value: string, rules: KeyRules): string | undefined {
  const labels = [...['name', 'id', 'placeholder'].map((name) => field.getAttribute(name) ?? ''), nameOf(field)]
  const sort = `${field.getAttribute('autocomplete')} ${field.getAttribute('type')}`
  const key = keys.get(field) ?? secretKeyOfField(sort, labels, rules) ?? (codeAround(field) ? 'otp' : undefined)
  if (key !== undefined) keys.set(field, key)
  return key ?? secretKeyOfTyped(value)
}

/**
 * Tells the redactor about secrets in the page that nobody was seen to type, such as an autofilled password or a CSRF
 * token.
 */
export function learnFromPage(redactor: Redactor, except?: Element): void {
  if (!globalThis.document?.querySelectorAll) return
  for (const element of selectAll<HTMLInputElement>('input[type=password], input[type=hidden], meta[name]')) {
    const { type, name } = element
    const value = element.getAttribute('content') ?? element.value ?? ''
    if (element === except) continue
    if (type === 'password') redactor.hide(secretKeyOf(element, '', redactor.rules)!, value, 'typed')
    else if (isSecretKey(name, redactor.rules)) redactor.hide(name, value)
  }
}
