import { escapeText } from '../core/routes/url-pattern.ts'

/** What stands in a recording, and in the panel, where the secret under `key` was. */
export function placeholderFor(key: string): string {
  return `[redacted:${key}]`
}

export const PLACEHOLDER = /\[redacted:([^\]"]{1,100})\]/g

/** The environment variable that gives the secret under `key` to the CLI and to an exported test. */
export function secretVariable(key: string): string {
  return `NAVSCOPE_SECRET_${key.toUpperCase().replace(/\W/g, '_')}`
}

/** The keys of the secrets that were redacted from `value`. */
export function redactedKeys(value: unknown): string[] {
  return [...new Set(Array.from(JSON.stringify(value ?? null).matchAll(PLACEHOLDER), (match) => match[1]!))]
}

/** A copy of `value` with the given secrets put back. Inside a longer string, which is a URL, they are escaped. */
export function withSecrets<T>(value: T, secrets: Readonly<Record<string, string>>): T {
  if (!Object.keys(secrets).length) return value
  return JSON.parse(JSON.stringify(value), (_, item: unknown) =>
    typeof item !== 'string'
      ? item
      : item.replace(PLACEHOLDER, (whole, key: string) =>
          !Object.hasOwn(secrets, key) ? whole : whole === item ? secrets[key]! : encodeURIComponent(secrets[key]!),
        ),
  ) as T
}

/** Under this length a secret is hidden only as a word of its own, and the start of one not at all. */
const TELLING = 4
/** No message cuts what it quotes shorter than this. */
const SHORTEST_CUT = 200

/** A pattern for one character as it is, escaped for a URL any number of times, or escaped for JSON. */
export function anySpellingOf(character: string): string {
  const literal = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
  const bytes = Array.from(new TextEncoder().encode(character), (byte) =>
    byte
      .toString(16)
      .padStart(2, '0')
      .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`),
  )
  const spellings = [JSON.stringify(character).slice(1, -1), character, ...(character === ' ' ? ['+'] : [])]
  return `(?:${[bytes.map((byte) => `%(?:25)*${byte}`).join(''), ...new Set(spellings.map(literal))].join('|')})`
}

function patternFor(secret: string): string {
  const pattern = Array.from(secret, anySpellingOf).join('')
  return secret.length < TELLING ? `(?<![a-z\\d])${pattern}(?![a-z\\d])` : pattern
}

/** `text` with `hidden` for each start of `secret` that stands where a long name or quote, or the message, was cut. */
function hideCutOff(text: string, secret: string, hidden: string): string {
  for (const { index: cut } of [...text.matchAll(/[":…]| "/g)].reverse()) {
    if (cut < SHORTEST_CUT) break
    let length = Math.min(secret.length, cut)
    while (length >= TELLING && !text.startsWith(secret.slice(0, length), cut - length)) length--
    if (length >= TELLING) text = text.slice(0, cut - length) + hidden + text.slice(cut)
  }
  return text
}

/** `text` with a placeholder for each of the given secrets that it quotes. */
export function withoutSecrets(text: string, secrets: Readonly<Record<string, string>>): string {
  // One may hold another.
  const given = Object.entries(secrets)
    .filter(([, secret]) => secret)
    .sort(([, a], [, b]) => b.length - a.length)
  for (const [key, secret] of given) {
    const hidden = placeholderFor(key)
    // A placeholder is passed over, as its key may spell a weak secret.
    const pattern = new RegExp(`${PLACEHOLDER.source}|${patternFor(secret)}`, 'gi')
    text = text.replace(pattern, (found, name?: string) => (name === undefined ? hidden : found))
    for (const spelling of [secret, escapeText(secret)]) text = hideCutOff(text, spelling, hidden)
  }
  return text
}
