/* The rules that decide what counts as a secret. docs/recordings.md describes them for users. */
import { looksRandom } from '../../core/values/looks-random.ts'
import { isCardNumber } from './stand-ins.ts'

/** The `redact` option: complete key names, which match case-insensitively, or patterns. */
export type KeyRules = readonly (string | RegExp)[]

/** The patterns for keys are matched in lower case, with all but letters and digits removed. */
const fold = (key: string) => key.toLowerCase().replace(/[^a-z\d]/g, '')

const SECRET_KEY =
  /password|passwd|passphrase|passcode|secret|token|apikey|privatekey|authorization|credential|cookie|sessionid|cardnumber|codeverifier|[cx]srf|^(pwd|pin|otp|cvv|cvc|ssn|jwt|auth)$/
/**
 * These keys describe a secret but do not hold one: `token_type`, `tokenExpiresAt`, and the header that allows
 * credentials.
 */
const ABOUT_A_SECRET = /(type|expires\w*|expiry|url|uri|endpoint|param|allowcredentials)$/
/** The keys under which a number is a secret. Under any other secret key, a number is treated as a count. */
const NUMERIC_SECRET = /^(pin|otp|cvv|cvc|ssn)$|passcode|password|cardnumber|token$|secret$/
export const RANDOM = /^(?=.*\d)(?=.*[a-z])[\w.~+/=-]{8,}$/i

/**
 * Values that are never secrets: a boolean, a word for "no value", a reference in the stream of React Server
 * Components, or a replay's stand-in.
 */
export const NO_SECRET = /^(true|false|null|…\.?|\$?undefined|\$[A-Z@]?[\da-f]{1,3}(:\w+)*|stand-in-.*|.*\.stand-in)$/

/**
 * Whether a value is display text, which a server's answer may have under a secret key: a translation such as "Forgot
 * your password?", or a currency code.
 */
export const isWording = (value: string) =>
  /^(\p{Lu}[\p{L}'’]*( [\p{L}'’,-]+)+ ?[.?!:…]?|Password|\p{Lo}+|[A-Z]{3,4})$/u.test(value)

const isAskedFor = (key: string, rules: KeyRules) =>
  rules.some((rule) => (typeof rule === 'string' ? rule.toLowerCase() === key.toLowerCase() : key.search(rule) >= 0))

export function isSecretKey(key: string, rules: KeyRules = []): boolean {
  return (SECRET_KEY.test(fold(key)) && !ABOUT_A_SECRET.test(fold(key))) || isAskedFor(key, rules)
}

/** Returns the key that makes a value a secret, among the keys that lead to the value, or undefined if none does. */
export function secretKeyAmong(keys: readonly string[], value: string, rules: KeyRules, isNumber = false) {
  const last = keys.at(-1) ?? ''
  const asked = keys.findLast((key) => isAskedFor(key, rules))
  if (asked !== undefined || ABOUT_A_SECRET.test(fold(last))) return asked
  if (isNumber) return NUMERIC_SECRET.test(fold(last)) ? last : undefined
  // `auth` often holds everything that an app knows about its user, and the app cannot run without it. So only the
  // random-looking values nested in it are secrets.
  const isWhole = (key: string) =>
    key === last || !/auth(token)?$/.test(fold(key)) || (value.length >= 16 && RANDOM.test(value))
  return keys.findLast((key) => isSecretKey(key) && isWhole(key))
}

/** The pattern's group `value` is the possible secret. Its key is the group `key`, or else the rule's `key` field. */
interface TextRule {
  pattern: RegExp
  key?: string
  test?: (value: string, text: string) => boolean
}

/** A value that may contain another secret, as in `?next=/reset?token=abc`, is matched in a lookahead. */
export const TEXT_RULES: readonly TextRule[] = [
  { pattern: /\b(?<value>eyJ[\w-]{8,}\.eyJ[\w-]{4,}\.[\w-]*)/dg, key: 'token' },
  { pattern: /\b(?:Bearer|Basic) +(?<value>[\w.~+/=-]+)/dg, key: 'authorization', test: (value) => RANDOM.test(value) },
  { pattern: /\b(?<key>authorization|cookie)["']?: *["']?(?<value>[a-z]+[ =][^\s"']+)/dgi },
  { pattern: /\/\/[^\s/:@"]*:(?<value>[^\s/@"]+)@/dg, key: 'password' },
  // If the text is a URL, a value runs to the next `&` or `#`. In a sentence, the value also ends where the URL ends.
  { pattern: /[?&#](?<key>[\w.%[\]-]{1,100})=(?=(?<value>[^&#]{1,8192}))/dg, test: (_, text) => text[0] === '/' },
  { pattern: /(?:^|[?&#;\s])(?<key>[\w.%[\]-]{1,100})=(?=(?<value>[^&#;\s"']{1,8192}))/dg },
  {
    pattern: /(?:^|[?&#])code=(?<value>[\w.~%+/=-]{12,})/dg,
    key: 'authorizationCode',
    test: (value) => /\d|[a-z][A-Z]/.test(value),
  },
  // Key-value pairs as they appear in GraphQL, in scripts and in log lines.
  { pattern: /\b(?<key>[\w-]{1,100})\\*["']?\s*[:=]\s*\\*["'](?=(?<value>[^"'\\]{1,8192}))/dg },
  { pattern: /\b(?<key>[\w-]{1,100}): *(?=(?<value>[\w.~+/=-]{1,8192}))/dg, test: (value) => RANDOM.test(value) },
  { pattern: /<(?<key>[\w:-]{1,100})>(?<value>[^<]+)/dg },
  {
    pattern:
      /<(?:meta|input)(?=[^>]{0,2000}?\s(?:name|id)=["']?(?<key>[^\s"'>]+))(?=[^>]{0,2000}?\s(?:content|value)=["']?(?<value>[^\s"'>]+))/dgi,
  },
]

const BEFORE_A_TOKEN = /reset|recover|verif|confirm|activat|invit|magic|unsubscribe|token|password/i

/** Whether a path segment that no route declares looks like a token. Ordinary ids are shorter than tokens. */
export function isTokenInPath(segment: string, before: string): boolean {
  if (BEFORE_A_TOKEN.test(before)) return RANDOM.test(segment) || looksRandom(segment)
  return (segment.length >= 22 && looksRandom(segment)) || (/^[a-z\d]{32,}$/i.test(segment) && RANDOM.test(segment))
}

const FIELD_RULES: [key: string, autocomplete: RegExp | undefined, label?: RegExp][] = [
  ['cardNumber', /cc-number/, /card[\W_]?(number|no\b)|cc[\W_]?num/i],
  ['cvc', /cc-csc/, /\bcv[cv]2?\b|security code/i],
  ['expiryYear', /cc-exp-year/],
  ['expiry', /cc-exp/, /card[\W_]?exp|\bmm ?\/ ?yy\b/i],
  ['otp', /one-time-code/],
  ['password', /password/, /password/i],
]

/**
 * Returns the secret's key if everything typed into a field is secret, else undefined. `labels` are the field's names.
 */
export function secretKeyOfField(autocomplete: string, labels: string[], rules: KeyRules): string | undefined {
  const rule =
    FIELD_RULES.find(([, pattern]) => pattern?.test(autocomplete)) ??
    FIELD_RULES.find(([, , pattern]) => labels.some((label) => pattern?.test(label)))
  return rule?.[0] ?? labels.find((label) => isSecretKey(label, rules))
}

export const secretKeyOfTyped = (value: string) => (isCardNumber(value) ? 'cardNumber' : undefined)
