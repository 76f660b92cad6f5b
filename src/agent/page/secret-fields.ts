import type { Redactor } from '../../recording/secrets/redactor.ts'
import { isSecretKey, secretKeyOfField, secretKeyOfTyped, type KeyRules } from '../../recording/secrets/rules.ts'
import { nameOf } from '../targets/find.ts'

/** A field stays secret when its "show password" button makes it plain text. */
const keys = new WeakMap<Element, string>()

/** If the field is one of a row of boxes that take one digit of a code each, all that the row holds. */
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

/** The key under which what is typed into a field is a secret, if it is one. */
export function secretKeyOf(field: Element, value: string, rules: KeyRules): string | undefined {
  const labels = [...['name', 'id', 'placeholder'].map((name) => field.getAttribute(name) ?? ''), nameOf(field)]
  const sort = `${field.getAttribute('autocomplete')} ${field.getAttribute('type')}`
  const key = keys.get(field) ?? secretKeyOfField(sort, labels, rules) ?? (codeAround(field) ? 'otp' : undefined)
  if (key !== undefined) keys.set(field, key)
  return key ?? secretKeyOfTyped(value)
}

/** Tells the redactor of the secrets that the page holds though nobody was seen to type them, as a filled-in password or a CSRF token. */
export function learnFromPage(redactor: Redactor, except?: Element): void {
  const found = globalThis.document?.querySelectorAll?.<HTMLInputElement>(
    'input[type=password], input[type=hidden], meta[name]',
  )
  for (const element of found ?? []) {
    const { type, name } = element
    const value = element.getAttribute('content') ?? element.value ?? ''
    if (element === except) continue
    if (type === 'password') redactor.hide(secretKeyOf(element, '', redactor.rules)!, value, 'typed')
    else if (isSecretKey(name, redactor.rules)) redactor.hide(name, value)
  }
}
