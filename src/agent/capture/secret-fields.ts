import { isCardNumber } from '../../recording/whole/secrets/stand-ins.ts'
import { nameOf } from '../targets/find.ts'

const BY_AUTOCOMPLETE: [RegExp, key: string][] = [
  [/password/, 'password'],
  [/cc-number/, 'cardNumber'],
  [/cc-csc/, 'cvc'],
  [/cc-exp-year/, 'expiryYear'],
  [/cc-exp/, 'expiry'],
  [/one-time-code/, 'otp'],
]
const BY_LABEL: [RegExp, key: string][] = [
  [/card[\W_]?(number|no\b)|cc[\W_]?num/i, 'cardNumber'],
  [/\bcv[cv]2?\b|security code/i, 'cvc'],
  [/card[\W_]?exp|\bmm ?\/ ?yy\b/i, 'expiry'],
  [/password/i, 'password'],
]

/** A field stays one when its "show password" button makes it plain text. */
const keys = new WeakMap<Element, string>()

/** The key under which what is typed into a field is a secret, if it is one. */
export function secretKeyOf(field: Element, value: string, isSecret: (key: string) => boolean): string | undefined {
  const words = [...['name', 'id', 'placeholder'].map((name) => field.getAttribute(name) ?? ''), nameOf(field)]
  const first = (table: typeof BY_LABEL, texts: string[]) =>
    table.find(([one]) => texts.some((text) => one.test(text)))?.[1]
  const key =
    keys.get(field) ??
    first(BY_AUTOCOMPLETE, [field.getAttribute('autocomplete') ?? '']) ??
    (field.matches('input[type=password]') ? 'password' : undefined) ??
    first(BY_LABEL, words) ??
    words.find(isSecret)
  if (key !== undefined) keys.set(field, key)
  return key ?? (isCardNumber(value) ? 'cardNumber' : undefined)
}
