import type { Json } from '../core/codec.ts'
import { encodeWithin } from '../core/encode-within.ts'
import { paramToText } from '../core/routes/params.ts'
import { escapeText, unescapeText } from '../core/routes/url-pattern.ts'
import type { EncodedCommand } from '../recording/format.ts'
import { isSecretKey, type KeyRules } from '../recording/secret-keys.ts'
import { placeholderFor } from '../recording/secrets.ts'
import { replaceJsonSpans } from './json-spans.ts'
import type { Source, SourceCommand } from './source.ts'

/** About how many characters of one value leave the page. What is cut is marked. */
const VALUE_BUDGET = 50_000
const MAX_TEXT = 2_000
const REMEMBERED = 100

/** The fields of commands and saved trees that hold more of the same. Any other holds a value of the app's. */
const NESTING = new Set('commands stack tabs pushed tree root children modal routes'.split(' '))

/** In a URL a value runs to the next mark. In a sentence it ends before that, with the URL. */
const QUERY_IN_URL = /([?&#])([\w.%[\]-]{1,100})=([^&#]+)/g
const QUERY_IN_TEXT = /([?&#])([\w.%[\]-]{1,100})=([^&#\s"]+)/g
const FIRST_KEY = /\?([\w.%[\]-]{1,100})=/g
const KEY_BEFORE = /([\w.%[\]-]{1,100})=$/
/** A segment of a path, or a fragment. */
const PART_OF_URL = /[^/?&#=\s"]+/g
const ESCAPED_QUOTE = /%(25)*22/
/** In JSON that is cut or malformed: a name in quotes, before a value that is no flag. */
const JSON_KEY = /"([^"\\]{1,100})\\*"\s*[:,]\s*[\\"\d[{-]/g

function tryUnescape(text: string): string {
  try {
    return unescapeText(text)
  } catch {
    return text
  }
}

/** Undoes escaping however many times it was done, and a form's `+`. A malformed escape does not stop it. */
function unescapeFully(text: string): string {
  const once = text.replace(/%(25)+(?=[\da-f]{2})/gi, '%').replaceAll('+', ' ')
  return once.replace(/(%[\da-f]{2})+/gi, (run) => (tryUnescape(run) === run ? unescape(run) : tryUnescape(run)))
}

/** Puts `hidden` for each run of the path's segments that spells `secret`, however it is escaped. */
function hideInPath(url: string, secret: string, hidden: string): string {
  return url.replace(/^[^?#]*/, (path) => {
    const segments = path.split('/')
    const plain = segments.map(tryUnescape)
    const length = secret.split('/').length
    const kept: string[] = []
    for (let at = 0; at < segments.length;) {
      const taken = [1, length].find((count) => plain.slice(at, at + count).join('/') === secret)
      kept.push(taken ? hidden : segments[at]!)
      at += taken ?? 1
    }
    return kept.join('/')
  })
}

/** Copies the app's values for the outside: encoded, cut to size, and with no secrets. */
export class Redactor {
  /** Is told of a secret in a path, which nothing but its route gives away. */
  onSecretInPath = (_key: string, _secret: string) => {}
  readonly #source: Pick<Source, 'paramsIn'>
  readonly #rules: KeyRules
  /** Recent secrets and their keys, because reasons and error messages quote them. */
  readonly #seen = new Map<string, string>()

  constructor(source: Pick<Source, 'paramsIn'>, rules: KeyRules = []) {
    this.#source = source
    this.#rules = rules
  }

  value(value: unknown, budget = VALUE_BUDGET): Json {
    return this.json(encodeWithin(value, budget))
  }

  /** Each field is encoded apart, so that a huge one cannot crowd out the route. Saved trees are encoded already. */
  command(command: SourceCommand): EncodedCommand {
    const copy: EncodedCommand = { type: typeof command?.type === 'string' ? this.text(command.type) : '?' }
    for (const [key, field] of Object.entries(command ?? {})) {
      if (key === 'type' || field === undefined) continue
      if (key === 'commands' && Array.isArray(field)) copy.commands = field.map((inner) => this.command(inner))
      else copy[key] = this.#field(key, key === 'tree' ? (field as Json) : encodeWithin(field, VALUE_BUDGET))
    }
    return copy
  }

  /** A saved tree or a step. Its own keys are no secrets, though the app may redact one of the same name in its values. */
  tree(saved: unknown): Json {
    const json = saved as Json
    if (Array.isArray(json)) return json.map((item) => this.tree(item))
    if (typeof json !== 'object' || json === null) return this.json(json)
    return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, this.#field(key, item)]))
  }

  #field(key: string, item: Json): Json {
    const isNavigator = key === 'state' && Array.isArray((item as { routes?: Json } | null)?.routes)
    if (NESTING.has(key) || isNavigator) return this.tree(item)
    return isSecretKey(key) ? this.#hideAll(key, item) : this.json(item, key)
  }

  /** `name` is the key that it stands under. */
  json(json: Json, name?: string): Json {
    if (typeof json === 'string')
      return json.length > VALUE_BUDGET
        ? { $opaque: `a string of ${json.length} characters, cut` }
        : this.url(json, name)
    if (typeof json !== 'object' || json === null) return json
    if (Array.isArray(json)) return json.map((item) => this.json(item))
    const field = (key: Json | undefined, item: Json) =>
      typeof key !== 'string' ? this.json(item) : this.#isSecret(key) ? this.#hideAll(key, item) : this.json(item, key)
    if (Array.isArray(json.$map))
      return { $map: json.$map.map((pair) => (Array.isArray(pair) ? [pair[0]!, field(pair[0], pair[1]!)] : pair)) }
    return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, field(key, item)]))
  }

  /** Redacts the JSON and the query parameters in any text, and in one of the app's URLs the path's params too. */
  url(given: string, name = 'json'): string {
    // First, as JSON that is not escaped may hold the marks that end a query's value.
    let text = replaceJsonSpans(given, (span, start) => {
      if (!this.#jsonHoldsSecret(span)) return span
      const key = KEY_BEFORE.exec(given.slice(Math.max(start - 101, 0), start))?.[1]
      return this.#hide(key ?? (span === given ? name : 'json'), span)
    })
    const isUrl = text[0] === '/'
    if (isUrl && text.length <= VALUE_BUDGET) {
      for (const [key, value] of Object.entries(this.#source.paramsIn(text) ?? {})) {
        const secret = this.#isSecret(key) && value !== undefined && paramToText(value)
        if (!secret) continue
        this.onSecretInPath(key, secret)
        text = hideInPath(text, secret, this.#hide(key, secret))
      }
    }
    if (text.includes('=')) text = this.#hideInQuery(text, isUrl ? QUERY_IN_URL : QUERY_IN_TEXT)
    if (!ESCAPED_QUOTE.test(text)) return text
    return text.replace(PART_OF_URL, (part) =>
      ESCAPED_QUOTE.test(part) && this.#escapesSecret(part) ? this.#hide('json', part) : part,
    )
  }

  #hideInQuery(text: string, pairs: RegExp): string {
    return text.replace(pairs, (whole, mark: string, key: string, value: string) => {
      // A value takes in the query of a URL that follows it unescaped, as in ?next=/reset?token=abc.
      const keys = [key, ...Array.from(value.matchAll(FIRST_KEY), (match) => match[1]!)]
      const isSecret = keys.some((one) => this.#isSecret(one)) || this.#escapesSecret(value)
      return isSecret ? `${mark}${key}=${this.#hide(key, value)}` : whole
    })
  }

  /** A URL often carries JSON or another URL, as in ?next=%2Freset%3Ftoken%3Dabc. */
  #escapesSecret(text: string): boolean {
    if (!/%(25)*(2F|3D|22)/i.test(text)) return false
    const inner = unescapeFully(text)
    return this.url(inner) !== inner
  }

  #jsonHoldsSecret(text: string): boolean {
    try {
      const parsed = JSON.parse(text) as Json
      return JSON.stringify(this.json(parsed)) !== JSON.stringify(parsed)
    } catch {
      return Array.from(text.matchAll(JSON_KEY)).some(([, key]) => this.#isSecret(key!))
    }
  }

  /** A reason or an error message. */
  text(text: string): string {
    let clean = this.url(text.slice(0, VALUE_BUDGET))
    for (const [secret, key] of this.#seen) clean = clean.replaceAll(secret, () => placeholderFor(key))
    return clean.length > MAX_TEXT ? `${clean.slice(0, MAX_TEXT)}… (cut)` : clean
  }

  #isSecret(key: string): boolean {
    return isSecretKey(key, this.#rules)
  }

  /** Keeps the value's shape, so that a replay which is given each part passes the route's schema. */
  #hideAll(key: string, value: Json): Json {
    if (typeof value === 'string') return value && this.#hide(key, value)
    if (typeof value === 'number') return { $number: this.#hide(key, value) }
    if (typeof value !== 'object' || value === null) return value
    const part = (name: string | number, item: Json) =>
      this.#hideAll(`${name}`.startsWith('$') ? key : `${key}.${name}`, item)
    if (Array.isArray(value)) return value.map((item, index) => part(index, item))
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, part(name, item)]))
  }

  #hide(key: string, value: string | number): string {
    const name = key.replace(/[[\]"]/g, '_').slice(0, 100)
    if (`${value}`.length >= 4 && value !== placeholderFor(name)) {
      this.#seen.set(`${value}`, name).set(escapeText(`${value}`), name)
      for (const oldest of this.#seen.keys()) if (this.#seen.size > REMEMBERED) this.#seen.delete(oldest)
    }
    return placeholderFor(name)
  }
}
