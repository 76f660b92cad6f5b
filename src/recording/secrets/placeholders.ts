import { changeJsonText, isJsonText } from './json-text.ts'

/** The values of placeholders, by key. */
export type Secrets = Readonly<Record<string, string>>

/** Returns the text that replaces the secret with this key, in a recording and in the panel. */
export const placeholderFor = (key: string) => `[redacted:${key}]`

export const PLACEHOLDER = /\[redacted:([^\]"]{1,100})\]/g

export const isRedacted = (text: string) => text.includes('[redacted:')

/** The environment variable that gives the secret under `key` to the CLI and to an exported test. */
export const secretVariable = (key: string) => `NAVSCOPE_SECRET_${key.toUpperCase().replace(/\W/g, '_')}`

/** The keys of the secrets that were redacted from `value`. */
export function redactedKeys(value: unknown): string[] {
  return [...new Set(Array.from(JSON.stringify(value ?? null).matchAll(PLACEHOLDER), (match) => match[1]!))]
}

/** Returns a pattern that matches every text that `redacted` could have been before redaction. */
export function patternOf(redacted: string): RegExp {
  const parts = redacted.replace(PLACEHOLDER, '\0').split(/\0+/)
  // Each literal part is fixed at its first match, so that many placeholders cannot cause exponential backtracking.
  const middle = parts.slice(1, -1).map((part, at) => `(?=(.*?${escapeRegExp(part)}))\\${at + 1}`)
  const end = parts.length > 1 ? `.*${escapeRegExp(parts.at(-1)!)}` : ''
  return new RegExp(`^${escapeRegExp(parts[0]!)}${middle.join('')}${end}$`, 's')
}

/** Whether two texts may have been the same before either was redacted. */
export function mayBeSame(one = '', other = ''): boolean {
  const covers = (redacted: string, text: string) => isRedacted(redacted) && patternOf(redacted).test(text)
  return one === other || covers(one, other) || covers(other, one)
}

export const escapeRegExp = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')

/** Undoes the escaping of a URL or a form. A malformed escape stays as it is. */
export const unescapeUrl = (text: string) => new URLSearchParams(`=${text.replaceAll('&', '%26')}`).get('')!

/** URL-encodes a text, except for its placeholders. */
export const escapeAround = (text: string) =>
  text.replace(
    /(\[redacted:[^\]"]+\])|[^\p{Cs}]/gu,
    (one, placeholder?: string) => placeholder ?? encodeURIComponent(one),
  )

const URL_OR_FORM = /^(\/|https?:\/|[^\s"]*(=|%[\da-f]{2})[^\s"]*$)/i

function fill(text: string, secrets: Secrets): string {
  if (!isRedacted(text)) return text
  if (isJsonText(text)) return changeJsonText(text, (value) => fill(value, secrets))
  const bare = (part: string) =>
    part.replace(PLACEHOLDER, (whole, key: string) => (Object.hasOwn(secrets, key) ? secrets[key]! : whole))
  if (!URL_OR_FORM.test(text)) return bare(text)
  return text.replace(/[^/?&#=]+/g, (part) => {
    const plain = unescapeUrl(part)
    const filled = plain === part && !isJsonText(part) ? bare(part) : fill(plain, secrets)
    return filled === plain ? part : escapeAround(filled)
  })
}

/** Returns a copy of `value` with the given secrets filled in. Each secret is escaped for the JSON or URL around it. */
export function withSecrets<Value>(value: Value, secrets: Secrets): Value {
  return Object.keys(secrets).length > 0 ? (JSON.parse(fill(JSON.stringify(value), secrets)) as Value) : value
}
