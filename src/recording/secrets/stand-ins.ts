import { isPlainObject, parseJson } from '../../core/values/values.ts'
import { decodeText, fromBase64, toBase64 } from '../bytes.ts'
import type { StandIns } from '../whole/parts.ts'

function luhnSum(digits: string): number {
  const doubled = Array.from(digits, Number)
    .reverse()
    .map((digit, at) => (at % 2 ? digit * 2 - (digit > 4 ? 9 : 0) : digit))
  return doubled.reduce((sum, digit) => sum + digit, 0)
}

export function isCardNumber(text: string): boolean {
  const digits = text.replace(/[ -]/g, '')
  return /^[2-6]\d{13,18}$/.test(digits) && luhnSum(digits) % 10 === 0
}

/** Replaces a value's digits with made-up digits that pass the same form validation. */
function digitsLike(key: string, value: string): string {
  const { length } = value.replace(/\D/g, '')
  let digits = (/^[70\D]+$/.test(value) ? '81' : '70').repeat(length)
  if (isCardNumber(value)) {
    const start = (length === 15 ? '37' : '49').padEnd(length - 1, '0')
    digits = `${start}${(10 - (luhnSum(`${start}0`) % 10)) % 10}`
  } else if (/year/i.test(key)) digits = '2039'.slice(-length)
  else if (/exp|month/i.test(key)) digits = length > 4 ? '112039' : '1139'
  let at = 0
  return value.replace(/\d/g, () => digits[at++] ?? '0')
}

function claimsOf(token: string): unknown {
  const [, claims] = /^eyJ[\w-]+\.(eyJ[\w-]+)\.[\w-]*$/.exec(token) ?? []
  return claims && claims.length % 4 !== 1 ? parseJson(decodeText(fromBase64(claims))) : undefined
}

/**
 * Returns a made-up value of the same kind, so that the app's validation accepts it. For a token the claims are kept,
 * because the app may read them.
 */
export function standInFor(key: string, value: string, isTyped: boolean): StandIns[string] {
  const word = key.replace(/\W/g, '-')
  const claims = claimsOf(value)
  if (isPlainObject(claims)) return { claims }
  if (/^\+?\d[\d /-]*$/.test(value)) return digitsLike(key, value)
  // A struck-out text may be any part of an email address.
  const [isEmail, name, domain] = /^([^\s@]*)@([^\s@]*\.[a-z]+|)$/.exec(value) ?? []
  if (isEmail && (domain || !isTyped)) return `${name && `stand-in-${word}`}@${domain && 'example.com'}`
  if (!isTyped) return `stand-in-${word}`
  // A password that was refused as too short must be refused again.
  return value.length < 8 ? 'Zz7-Zz7'.slice(0, value.length) : `Stand-in-7${word}!`
}

const encodePart = (json: object) =>
  toBase64(new TextEncoder().encode(JSON.stringify(json))).replace(
    /[+/=]/g,
    (sign) => ({ '+': '-', '/': '_' })[sign] ?? '',
  )

/** Returns the text of each stand-in, by key. Claims become an unsigned token. */
export function standInValues(standIns: StandIns = {}): Record<string, string> {
  const textOf = (one: StandIns[string]) =>
    typeof one === 'string'
      ? one
      : `${encodePart({ alg: 'none' })}.${encodePart({ standIn: true, ...one.claims })}.stand-in`
  return Object.fromEntries(Object.entries(standIns).map(([key, one]) => [key, textOf(one)]))
}
