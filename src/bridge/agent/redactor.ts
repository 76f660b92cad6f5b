import { encode, type Json } from '../../core/codec.ts'
import { escapeText } from '../../core/routes/url-pattern.ts'
import type { EncodedCommand } from '../../recording/format.ts'
import { placeholderFor } from '../../recording/secrets.ts'
import type { Source, SourceCommand } from '../source.ts'

/** Matched against a key in lower case with all but its letters and digits removed. */
const SECRET =
  /password|passwd|passphrase|passcode|secret|token|apikey|privatekey|authorization|credential|cookie|sessionid|cardnumber|^(pwd|pin|otp|cvv|cvc|ssn|jwt|auth)$/

/** About how many characters of one value leave the page. What is cut is marked. */
const VALUE_BUDGET = 50_000
const MAX_TEXT = 2_000
const REMEMBERED = 100

/** Copies the app's values for the outside: encoded, cut to size, and with no secrets. */
export class Redactor {
  readonly #source: Pick<Source, 'paramsIn'>
  readonly #rules: readonly (string | RegExp)[]
  /** Recent secrets and their keys, because reasons and error messages quote them. */
  readonly #seen = new Map<string, string>()

  constructor(source: Pick<Source, 'paramsIn'>, rules: readonly (string | RegExp)[] = []) {
    this.#source = source
    this.#rules = rules
  }

  value(value: unknown, budget = VALUE_BUDGET): Json {
    return this.json(encode(value, budget))
  }

  /** Each field is encoded apart, so that a huge one cannot crowd out the route. Saved trees are encoded already. */
  command(command: SourceCommand): EncodedCommand {
    const copy: EncodedCommand = { type: typeof command?.type === 'string' ? this.text(command.type) : '?' }
    for (const [key, field] of Object.entries(command ?? {})) {
      if (key === 'type' || field === undefined) continue
      if (key === 'tree') copy.tree = this.tree(field)
      else if (key === 'commands' && Array.isArray(field)) copy.commands = field.map((inner) => this.command(inner))
      else copy[key] = this.value(field)
    }
    return copy
  }

  tree(saved: unknown): Json {
    return this.json(saved as Json)
  }

  json(json: Json): Json {
    if (typeof json === 'string')
      return json.length > VALUE_BUDGET ? { $opaque: `a string of ${json.length} characters, cut` } : this.url(json)
    if (typeof json !== 'object' || json === null) return json
    if (Array.isArray(json)) return json.map((item) => this.json(item))
    const field = (key: Json | undefined, item: Json) =>
      typeof key === 'string' && this.#isSecret(key) ? this.#hideAll(key, item) : this.json(item)
    if (Array.isArray(json.$map))
      return { $map: json.$map.map((pair) => (Array.isArray(pair) ? [pair[0]!, field(pair[0], pair[1]!)] : pair)) }
    return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, field(key, item)]))
  }

  /** Redacts the query parameters in any text, and in one of the app's URLs the path's params too. */
  url(text: string): string {
    if (text[0] === '/' && text.length <= VALUE_BUDGET) {
      for (const [key, value] of Object.entries(this.#source.paramsIn(text) ?? {})) {
        if (!this.#isSecret(key) || typeof value !== 'string' || !value) continue
        const hidden = this.#hide(key, value)
        text = text.replace(/(?<=\/)[^/?#]+/g, (segment) =>
          segment === value || segment === escapeText(value) ? hidden : segment,
        )
      }
    }
    if (!text.includes('=')) return text
    return text.replace(
      /([?&#])([\w.%[\]-]{1,100})=([^&#\s"']+)/g,
      (whole, mark: string, key: string, value: string) => {
        if (this.#isSecret(key)) return `${mark}${key}=${this.#hide(key, value)}`
        // One URL is often carried in another, as in ?next=%2Freset%3Ftoken%3Dabc.
        const inner = /%(2F|3D)/i.test(value) ? unescape(value) : undefined
        return inner === undefined || this.url(inner) === inner ? whole : `${mark}${key}=${this.#hide(key, value)}`
      },
    )
  }

  /** A reason or an error message. */
  text(text: string): string {
    let clean = this.url(text.slice(0, VALUE_BUDGET))
    for (const [secret, key] of this.#seen) clean = clean.replaceAll(secret, () => placeholderFor(key))
    return clean.length > MAX_TEXT ? `${clean.slice(0, MAX_TEXT)}… (cut)` : clean
  }

  #isSecret(key: string): boolean {
    const matches = (rule: string | RegExp) =>
      typeof rule === 'string' ? rule.toLowerCase() === key.toLowerCase() : key.search(rule) >= 0
    return SECRET.test(key.toLowerCase().replace(/[^a-z\d]/g, '')) || this.#rules.some(matches)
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
