import { toBase64 } from '../bytes.ts'
import type { StandIns } from '../whole/parts.ts'
import { escapeRegExp, PLACEHOLDER, placeholderFor } from './placeholders.ts'
import { standInFor } from './stand-ins.ts'

export interface Secret {
  key: string
  value: string
  /** Whether a rule `found` it, a person `typed` it or `struck` it out, or a replay was `given` it. */
  origin: 'found' | 'typed' | 'struck' | 'given'
}

/**
 * The kind of text that is searched. A `name` may be hard-coded in the app, and a `path` is the path of a URL or of a
 * node.
 */
export type Context = 'name' | 'path' | 'value'

/** The patterns that find one secret. */
interface Search {
  secret: Secret
  /** A lower-case part of the secret that no escaping changes. Texts that do not contain it are skipped quickly. */
  needle: string
  pattern: RegExp
  /** Patterns that match a prefix of the secret, with one pattern for each place where the whole secret was seen. */
  beginnings: Map<string, { key: string | undefined; pattern: RegExp }>
}

/** A shorter value often occurs by chance, so it is redacted only where a rule or a person marks it as secret. */
const SHORTEST = 4
/** Only this many characters of a secret are searched for in escaped forms, to limit the size of the pattern. */
const LONGEST_PATTERN = 4_096
const [MAX_SECRETS, MAX_PLACES] = [2_000, 50]
const ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' }
const ID_KEY = /(^id|Id|_id)$/
const IN_A_WORD = String.raw`[\p{L}\d]`

/** Whether a value is unlikely to occur by chance, unlike a word or a small number. */
const isDistinctive = (value: string) =>
  value.length >= 14 ||
  /^\d{6,}$/.test(value) ||
  (value.length >= 6 && /[a-z]/i.test(value) && /[^a-z ]|[a-z][A-Z]/.test(value.slice(1)))

const longestWordIn = (text: string) =>
  text
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .reduce((a, b) => (b.length > a.length ? b : a))

/**
 * Returns a pattern that matches a character as it is, escaped for JSON or HTML, or URL-encoded any number of times.
 */
function anySpellingOf(character: string): string {
  if (/[a-z\d]/i.test(character)) return character
  const hex = (number: number, length: number) =>
    number
      .toString(16)
      .padStart(length, '0')
      .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`)
  const code = character.codePointAt(0)!
  const spellings = [
    Array.from(new TextEncoder().encode(character), (byte) => `%(?:25)*${hex(byte, 2)}`).join(''),
    `\\\\u${hex(code, 4)}|&(?:#0*${code}|#x0*${hex(code, 1)}|${ENTITIES[character] ?? '#'});`,
    ...[JSON.stringify(character).slice(1, -1), character, ...(character === ' ' ? ['+'] : [])].map(escapeRegExp),
  ]
  return `(?:${[...new Set(spellings)].join('|')})`
}

/** `form` is the secret's value, or an encoding of it. */
function searchFor(secret: Secret, form: string): Search {
  const [{ origin }, value] = [secret, form.slice(0, LONGEST_PATTERN)]
  const isNumber = /^\d[\d -]{5,}$/.test(value)
  // The console replaces format specifiers such as `%s` with arguments, so any text may appear in their place.
  const pieces = value.replace(/%[sdifoOc]/g, '').length >= SHORTEST ? value.split(/%[sdifoOc]/) : [value]
  const spell = (text: string) => Array.from(text, anySpellingOf).join('')
  const spelled = isNumber
    ? Array.from(value.replace(/\D/g, '')).join('(?:[ +-]|%20)?')
    : [spell(value), ...(pieces.length > 1 ? [pieces.map(spell).join('[^]{0,2000}?')] : [])].join('|')
  const isAnywhere =
    origin === 'struck' ? value.length >= SHORTEST || /\P{L}/u.test(value) : isDistinctive(value) && !isNumber
  // Do not match a PIN such as 2024 inside a date, because a placeholder there would reveal the PIN.
  const [before, after] = /^\d{4,5}$/.test(value) ? ['|\\d[-/.:]', '|[-/.:]\\d'] : ['', '']
  const source = isAnywhere ? spelled : `(?<!${IN_A_WORD}${before})(?:${spelled})(?!${IN_A_WORD}${after})`
  const ignoresCase = origin === 'struck' || origin === 'given' || isDistinctive(value)
  const needle = isNumber ? '' : longestWordIn(pieces.join(' '))
  const search = { secret, needle, pattern: outsidePlaceholders(source, ignoresCase), beginnings: new Map() }
  // A message that quotes a long text truncates it, perhaps in the middle of the secret.
  if (origin === 'given') addPlace(search, undefined, '[^]{180}', '[":…]| "', SHORTEST)
  return search
}

/**
 * The pattern matches placeholders first so that they can be skipped, because a placeholder's key may equal a weak
 * secret.
 */
const outsidePlaceholders = (source: string, ignoresCase = true) =>
  new RegExp(`${PLACEHOLDER.source}|${source}`, ignoresCase ? 'giu' : 'gu')

function addPlace(search: Search, key: string | undefined, before: string, after: string, least = 1): boolean {
  const id = `${key} ${before} ${after}`
  if (search.beginnings.has(id) || search.beginnings.size >= MAX_PLACES) return false
  const letters = Array.from(search.secret.value, anySpellingOf).slice(0, 200)
  const rest = letters.slice(least).reduceRight((inner, letter) => `(?:${letter}${inner})?`, '')
  const pattern = outsidePlaceholders(`(?<=${before})${letters.slice(0, least).join('')}${rest}(?=${after})`)
  search.beginnings.set(id, { key, pattern })
  return true
}

/** The secrets seen so far. Each secret is then also redacted wherever else it appears. */
export class KnownSecrets {
  readonly standIns: StandIns = {}
  /**
   * Substrings of the secrets, in the order of discovery. A text that is already redacted needs another pass only if it
   * contains a needle that was added since.
   */
  readonly needles: string[] = []
  /** Called for each secret when it is learned. */
  onLearn = (_secret: Secret) => {}
  /** Sorted with the longest secret first, because one secret may contain another. */
  #searches: Search[] = []
  readonly #byValue = new Map<string, Secret>()

  get all(): Secret[] {
    return [...this.#byValue.values()]
  }

  find(value: string): Secret | undefined {
    return this.#byValue.get(value)
  }

  /** Whether a text of at least `SHORTEST` characters is part of a secret that was typed, struck out or given. */
  isPartOfOne(text: string): boolean {
    const isIn = ({ origin, value }: Secret) => origin !== 'found' && value.toLowerCase().includes(text.toLowerCase())
    return text.length >= SHORTEST && this.all.some(isIn)
  }

  /** A key made from `name` that no other secret has. */
  newKey(name: string): string {
    const base = name.replace(/[^\w.-]+/g, '_').slice(0, 60) || 'secret'
    let key = base
    for (let count = 2; Object.hasOwn(this.standIns, key); count++) key = `${base}${count}`
    return key
  }

  learn(secret: Secret): Secret {
    const { key, value, origin } = secret
    if (origin === 'typed' || !Object.hasOwn(this.standIns, key))
      this.standIns[key] = standInFor(key, value, origin === 'typed')
    if (this.#byValue.size >= MAX_SECRETS) this.forget(this.all.find((one) => one.origin === 'found'))
    if (!this.find(value) || origin === 'struck') this.#byValue.set(value, secret)
    this.onLearn(secret)
    if (value.length < SHORTEST && (origin === 'found' || origin === 'typed')) return secret
    const inBase64 = toBase64(new TextEncoder().encode(value)).replace(/=+$/, '')
    const searches = [value, ...(isDistinctive(value) ? [inBase64] : [])].map((form) => searchFor(secret, form))
    this.#searches = [...this.#searches, ...searches].sort((a, b) => b.secret.value.length - a.secret.value.length)
    this.needles.push(...searches.map(({ needle }) => needle))
    return secret
  }

  strike(value: string): Secret {
    const known = this.find(value)
    return known?.origin === 'struck' ? known : this.learn({ key: this.newKey('struck'), value, origin: 'struck' })
  }

  forget(secret: Secret | undefined): void {
    if (secret && this.find(secret.value) === secret) this.#byValue.delete(secret.value)
    this.#searches = this.#searches.filter((search) => search.secret !== secret)
  }

  /** Replaces the known secrets in `text` with placeholders. `key` is the key under which the text is stored. */
  conceal(text: string, context: Context, key = ''): string {
    const lowerCase = this.#searches.length > 0 ? text.toLowerCase() : ''
    for (const search of this.#searches) {
      const { secret, needle, pattern } = search
      const applies =
        (context === 'value' && !ID_KEY.test(key)) ||
        isDistinctive(secret.value) ||
        (context !== 'name' && secret.origin === 'struck')
      if (!applies || !lowerCase.includes(needle)) continue
      if (secret.value.length > LONGEST_PATTERN) text = text.replaceAll(secret.value, placeholderFor(secret.key))
      text = text.replace(pattern, (found, placeholder: string | undefined, at: number, whole: string) => {
        if (!placeholder && context !== 'name')
          this.#notePlace(search, key, whole.slice(0, at), whole.slice(at + found.length))
        return placeholder ? found : placeholderFor(secret.key)
      })
    }
    return context === 'name' ? text : this.#concealBeginnings(text, key)
  }

  /**
   * An app may copy typed text into a URL on each key press. So in a place where the whole secret was seen, prefixes of
   * the secret are redacted too.
   */
  #notePlace(search: Search, key: string, before: string, after: string): void {
    const { origin, value } = search.secret
    if ((origin !== 'typed' && origin !== 'struck') || value.length < SHORTEST || ID_KEY.test(key)) return
    const isAtStart = before.length < 8
    const end = /^([&#"]|$)/.test(after) ? '[&#"]|$' : escapeRegExp(after.slice(0, 2))
    const start = (isAtStart ? '^' : '') + escapeRegExp(before.slice(-8))
    if (addPlace(search, isAtStart ? key : undefined, start, end))
      this.needles.push(isAtStart ? '' : longestWordIn(before.slice(-8)))
  }

  #concealBeginnings(text: string, key: string): string {
    for (const { secret, beginnings } of this.#searches)
      for (const place of beginnings.values()) {
        if ((place.key ?? key) !== key) continue
        text = text.replace(place.pattern, (found, placeholder?: string) => {
          if (placeholder) return found
          this.standIns[`${secret.key}-part`] ??= standInFor(`${secret.key}-part`, '', false)
          return placeholderFor(`${secret.key}-part`)
        })
      }
    return text
  }
}
