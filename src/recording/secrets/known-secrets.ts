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

/** Where a text stands. A `name` is one that the app's code may hold, and a `path` is that of a URL or of a node. */
export type Context = 'name' | 'path' | 'value'

/** A way to find one secret. */
interface Search {
  secret: Secret
  /** A part of the secret in lower case that no escaping changes, to pass over most texts quickly. */
  needle: string
  pattern: RegExp
  /** The patterns for the secret's beginnings, by the place in which the whole of it was seen. */
  beginnings: Map<string, { key: string | undefined; pattern: RegExp }>
}

/** A shorter value is as likely to be something else, so it is taken out only where a rule or a person points at it. */
const SHORTEST = 4
/** Only so much of a secret is looked for in other spellings, or its pattern would be too large. */
const LONGEST_PATTERN = 4_096
const [MAX_SECRETS, MAX_PLACES] = [2_000, 50]
const ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' }
const ID_KEY = /(^id|Id|_id)$/
const IN_A_WORD = String.raw`[\p{L}\d]`

/** Unlike a word or a small number, such a value does not turn up by chance. */
const isDistinctive = (value: string) =>
  value.length >= 14 ||
  /^\d{6,}$/.test(value) ||
  (value.length >= 6 && /[a-z]/i.test(value) && /[^a-z ]|[a-z][A-Z]/.test(value.slice(1)))

const longestWordIn = (text: string) =>
  text
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .reduce((a, b) => (b.length > a.length ? b : a))

/** A pattern for one character as it is, or as escaped for JSON, for HTML, or any number of times for a URL. */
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
  // The console puts an argument in the place of `%s` and its like.
  const pieces = value.replace(/%[sdifoOc]/g, '').length >= SHORTEST ? value.split(/%[sdifoOc]/) : [value]
  const spell = (text: string) => Array.from(text, anySpellingOf).join('')
  const spelled = isNumber
    ? Array.from(value.replace(/\D/g, '')).join('(?:[ +-]|%20)?')
    : [spell(value), ...(pieces.length > 1 ? [pieces.map(spell).join('[^]{0,2000}?')] : [])].join('|')
  const isAnywhere =
    origin === 'struck' ? value.length >= SHORTEST || /\P{L}/u.test(value) : isDistinctive(value) && !isNumber
  // A PIN such as 2024 is no part of a date, where its placeholder would give it away.
  const [before, after] = /^\d{4,5}$/.test(value) ? ['|\\d[-/.:]', '|[-/.:]\\d'] : ['', '']
  const source = isAnywhere ? spelled : `(?<!${IN_A_WORD}${before})(?:${spelled})(?!${IN_A_WORD}${after})`
  const ignoresCase = origin === 'struck' || origin === 'given' || isDistinctive(value)
  const needle = isNumber ? '' : longestWordIn(pieces.join(' '))
  const search = { secret, needle, pattern: outsidePlaceholders(source, ignoresCase), beginnings: new Map() }
  // A message that quotes a long text cuts it short, perhaps within the secret.
  if (origin === 'given') addPlace(search, undefined, '[^]{180}', '[":…]| "', SHORTEST)
  return search
}

/** A placeholder is matched first, so that it can be passed over: its key may spell a weak secret. */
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

/** The secrets that have been met, so that each is taken out wherever else it turns up. */
export class KnownSecrets {
  readonly standIns: StandIns = {}
  /** A text that was clean may have come to hold a secret only if it holds one of those that were added here since. */
  readonly needles: string[] = []
  /** Is told of each secret as it is met. */
  onLearn = (_secret: Secret) => {}
  /** The longest first, as one secret may hold another. */
  #searches: Search[] = []
  readonly #byValue = new Map<string, Secret>()

  get all(): Secret[] {
    return [...this.#byValue.values()]
  }

  find(value: string): Secret | undefined {
    return this.#byValue.get(value)
  }

  /** Whether a text is a telling part of a secret that a person typed or struck out. */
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

  /** `text` with none of the known secrets. `key` is the one that the text stands under. */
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

  /** An app may put what is typed into a URL key by key. So where the whole has been seen, its beginnings are secret too. */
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
