import { isPlainObject } from '../../../core/values.ts'
import { foldKey, isSecretKey, type KeyRules } from '../../secret-keys.ts'
import type { ServerAnswer, StandIns, StoredData } from '../parts.ts'
import { changeJsonText, isJsonText, type Place } from './json-text.ts'
import { fromBase64, JWT } from './stand-ins.ts'
import type { Vault } from './vault.ts'

/** These only tell of a secret: `token_type`, `tokenExpiresAt`, and the header that allows credentials. */
const ABOUT_A_SECRET = /(type|expires\w*|expiry|url|uri|endpoint|allowcredentials)$/
/** Under any other secret key, a number is a count. */
const NUMERIC_SECRET = /^(pin|otp|cvv|cvc|ssn)$|passcode|password|cardnumber|token$|secret$/
const LOOKS_RANDOM = /^(?=.*\d)(?=.*[a-z])[\w.~+/=-]{16,}$/i

const PAIR = /(^|[?&#;\s])([\w.%[\]-]{1,100})=([^&#;\s"]+)/g
/** In GraphQL, in a log line, and in JSON that is cut or stands in a sentence. */
const QUOTED = /\b([\w-]{1,100})(\\*["']?\s*[:=]\s*\\*["'])([^"'\\]+)/g
const TAGGED = /<([\w:-]{1,100})>([^<]+)/g

/** The fields of a recording that hold names, which a weak secret such as "admin" may be by chance. */
const NAMES = new Set(
  'type role closes route expect at cause status method css xpath testId key failure timeZone locale date'.split(' '),
)
/** Those that hold the app's own data, whose keys tell what is secret. */
const APP_DATA = new Set(['claims', 'databases'])

function unescapeForm(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '))
  } catch {
    return text
  }
}

/** Takes secrets out of what is recorded: those that their key gives away, and those that the vault knows. */
export class Scrubber {
  rules: KeyRules = []
  readonly vault: Vault

  constructor(vault: Vault) {
    this.vault = vault
  }

  isSecret(key: string): boolean {
    const isAskedFor = isSecretKey(key, this.rules) && !isSecretKey(key)
    return isAskedFor || (isSecretKey(key) && !ABOUT_A_SECRET.test(foldKey(key)))
  }

  /** Any text: a body, a URL, a message. `keys` are those that it stands under. */
  text(text: string, keys: readonly string[] = []): string {
    if (isJsonText(text)) return changeJsonText(text, (value, place) => this.#inJson(value, place, keys))
    const key = this.#secretAmong(keys, text)
    if (key !== undefined) return this.#hideCredential(key, text)
    const { vault } = this
    const hideUnder = (name: string, value: string) => (this.isSecret(name) ? vault.hide(name, value) : value)
    // First, as a known secret may hold the marks that end a value.
    const found = vault
      .conceal(text)
      .replace(JWT, (token) => (token.endsWith('.stand-in') ? token : vault.hide('token', token)))
      .replace(PAIR, (_, mark: string, name: string, value: string) => `${mark}${name}=${this.#inForm(name, value)}`)
      .replace(QUOTED, (_, name: string, marks: string, value: string) => name + marks + hideUnder(name, value))
      .replace(TAGGED, (_, name: string, value: string) => `<${name}>${hideUnder(name, value)}`)
    return vault.conceal(found)
  }

  /** Every cookie is a secret. The app may parse one, so JSON keeps its shape. */
  cookie(name: string, value: string): string {
    const hide = (text: string) => this.vault.hide(name, text, { spreads: text.length >= 8 || this.isSecret(name) })
    const plain = unescapeForm(value.replaceAll('+', '%2B'))
    if (/^(true|false|null|\d)$/.test(plain)) return value
    if (!isJsonText(plain)) return hide(plain)
    const json = changeJsonText(plain, (text, { isKey, isNumber }) => (isKey || isNumber ? text : hide(text)))
    return plain === value ? json : escapeAround(json)
  }

  storage({ local, session, cookies, databases }: StoredData): StoredData {
    const each = (items: Record<string, string> | undefined, change: (name: string, value: string) => string) =>
      items &&
      Object.fromEntries(
        Object.entries(items).map(([name, value]) => [this.vault.conceal(name, true), change(name, value)]),
      )
    const item = (name: string, value: string) => this.text(value, [name])
    return {
      local: each(local, item),
      session: each(session, item),
      cookies: each(cookies, (name, value) => this.cookie(name, value)),
      databases: this.part(databases, 'databases'),
    }
  }

  answer({ base64, ...answer }: ServerAnswer): ServerAnswer {
    const bytes = base64 && new TextDecoder().decode(fromBase64(base64))
    const isClean = !bytes || this.vault.conceal(bytes, true) === bytes
    return { ...this.part(answer), ...(isClean ? { base64 } : { failure: 'omitted' }) }
  }

  /** The claims of a token may hold secrets of their own. */
  standIns(): StandIns {
    const { standIns } = this.vault
    for (const [key, one] of Object.entries(standIns)) if (typeof one !== 'string') standIns[key] = this.part(one)
    return { ...standIns }
  }

  /** A step, a start or any field of one. */
  part<Part>(part: Part, field = ''): Part {
    return this.#field(part, field) as Part
  }

  #field(value: unknown, field: string): unknown {
    if (value === undefined) return value
    if (field === 'storage') return this.storage(value as StoredData)
    if (APP_DATA.has(field)) return JSON.parse(this.text(JSON.stringify(value)))
    if (typeof value === 'string') {
      if (field === 'url' || field === 'finalUrl') return this.#url(value)
      return NAMES.has(field) ? this.vault.conceal(value, true) : this.text(value)
    }
    if (Array.isArray(value)) return value.map((item) => this.#field(item, field))
    if (!isPlainObject(value)) return value
    const change = (name: string, item: unknown) =>
      field === 'headers' ? this.text(item as string, [name]) : this.#field(item, name)
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, change(name, item)]))
  }

  #url(url: string): string {
    const [, path = '', rest = ''] = /^([^?#]*)(.*)$/s.exec(url)!
    const bare = path.replace(/(?<=\/\/)[^/]*@/, '').replace(JWT, (token) => this.vault.hide('token', token))
    return this.vault.conceal(bare, true) + this.text(rest)
  }

  #inForm(name: string, value: string): string {
    const plain = unescapeForm(value)
    if (plain === value) return this.isSecret(unescapeForm(name)) ? this.vault.hide(name, value) : value
    const clean = this.text(plain, [unescapeForm(name)])
    return clean === plain ? value : escapeAround(clean)
  }

  #inJson(value: string, { keys, caption, isKey, isNumber }: Place, outer: readonly string[]): string {
    if (isKey) return this.vault.conceal(value, true)
    const isName = caption !== undefined && /^[\w-]{1,40}$/.test(caption) && !this.isSecret(value)
    const all = [...outer, ...keys, ...(isName ? [caption] : [])]
    if (!isNumber) return this.text(value, all)
    const key = all.at(-1) ?? ''
    if (this.isSecret(key) && (NUMERIC_SECRET.test(foldKey(key)) || !isSecretKey(key)))
      return this.vault.hide(key, value)
    return value.length >= 6 && this.vault.known.has(value) ? this.vault.conceal(value) : value
  }

  /** `auth` is often all that an app knows of its user, which it cannot run without. Only what looks random there is secret. */
  #secretAmong(keys: readonly string[], value: string): string | undefined {
    const isWhole = (key: string) =>
      key === keys.at(-1) || !/auth(token)?$/.test(foldKey(key)) || LOOKS_RANDOM.test(value)
    if (ABOUT_A_SECRET.test(foldKey(keys.at(-1) ?? '')) && !this.isSecret(keys.at(-1)!)) return undefined
    return keys.findLast((key) => this.isSecret(key) && isWhole(key))
  }

  #hideCredential(key: string, text: string): string {
    const [, scheme = '', value = ''] = /^((?:Bearer|Basic|Token) )?(.*)$/is.exec(text)!
    return /^(true|false|null|undefined)$/.test(value) ? text : scheme + this.vault.hide(key, value)
  }
}

/** Escapes for a URL all but the placeholders. */
const escapeAround = (text: string) =>
  text.replace(/(\[redacted:[^\]"]+\])|[^]/gu, (one, placeholder?: string) => placeholder ?? encodeURIComponent(one))
