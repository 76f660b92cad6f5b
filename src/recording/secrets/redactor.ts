import { isPlainObject } from '../../core/values/values.ts'
import { bytesOf, decodeText, fromBase64 } from '../bytes.ts'
import { isAction, type Key, type RecordedFile } from '../whole/actions.ts'
import { draftsOf, isPlainTyping, runsOf, typedText, valuesSet } from '../whole/keys.ts'
import type { Content, Message, ServerAnswer, StandIns, StoredData } from '../whole/parts.ts'
import { changeJsonText, isJsonText, type JsonPosition } from './json-text.ts'
import { KnownSecrets, type Secret } from './known-secrets.ts'
import { escapeAround, isRedacted, PLACEHOLDER, placeholderFor, unescapeUrl, withSecrets } from './placeholders.ts'
import {
  isSecretKey,
  isTokenInPath,
  isWording,
  NO_SECRET,
  secretKeyAmong,
  secretKeyOfTyped,
  TEXT_RULES,
  type KeyRules,
} from './rules.ts'
import { standInValues } from './stand-ins.ts'

/**
 * The fields of commands, steps and reports that hold more than a name, by kind of content. `encoded` values use the
 * encoding of a saved tree.
 */
const FIELDS = {
  encoded: /^(params|payload|result|value|state|answer|samples)$/,
  data: /^(claims|databases|headers)$/,
  address: /^(urls?|reaches)$/,
  path: /^(expect|path)$/,
  message: /^(errors|consoleErrors|failedRequests|gaps|message|reason|obstacle|notice|missed|unanswered|chains|lacks)$/,
  text: /^(note|text|partialText|html|options|prompts|fragment|body|requestBody|label|placeholder|hasText|calls|wrong|right)$/,
}
const LOCATORS = /^(target|fallbacks|within|frames)$/
/** A special outermost key that marks content sent by a server. */
const ANSWER = ''
const LONGEST_MESSAGE = 2_000
/** Enough for a tab's history and the links of a large menu. */
const MAX_CLEAN_ADDRESSES = 500
const TEXT_TYPE = /^text\/|json|xml|javascript|urlencoded/

type CleanStep = Record<string, unknown> & { text?: string; gaps?: string[] }

const withGap = (step: CleanStep, gap: string | undefined) =>
  gap ? { ...step, gaps: [...new Set([...(step.gaps ?? []), gap])] } : step

/**
 * Removes secrets from everything that Navscope stores or reports. It finds secrets by rules, and also removes the
 * secrets that it has seen before.
 */
export class Redactor {
  readonly known = new KnownSecrets()
  rules: KeyRules = []
  /** One function for each router. It returns the params in an address of the app, according to the declared routes. */
  readonly routers = new Set<(url: string) => (readonly [key: string, value: string])[]>()
  /**
   * The addresses in which no secret was found, each with its params and the number of secrets known by then. Every
   * status lists the tab's whole history, and searching it again each time would slow every navigation.
   */
  readonly #cleanAddresses = new Map<string, string>()

  addRules(rules: KeyRules): void {
    const added = rules.filter((rule) => !this.rules.includes(rule))
    this.rules = [...this.rules, ...added]
    // Under the new rules any text may hold a secret. The empty needle matches every text.
    if (added.length > 0) this.known.needles.push('')
  }

  /** Returns the placeholder for a secret that was found under `name`. Different secrets get different placeholders. */
  hide(name: string, value: string, origin: Secret['origin'] = 'found'): string {
    if (!value || (origin === 'found' && NO_SECRET.test(value))) return value
    if (isRedacted(value) && !/[a-z\d]{3}/i.test(value.replace(PLACEHOLDER, ''))) return value
    const { known } = this
    return placeholderFor((known.find(value) ?? known.learn({ key: known.newKey(name), value, origin })).key)
  }

  /** Redacts a recording, a reply from the agent, or any part of either. */
  part<Part>(part: Part): Part {
    return this.#field(part, '', '') as Part
  }

  /** Redacts any text, such as a body, a URL or a note. `keys` are the keys that lead to the text. */
  text(text: string, keys: readonly string[] = []): string {
    if (isJsonText(text)) return this.#json(text, keys)
    const key = secretKeyAmong(keys, text, this.rules)
    if (key !== undefined && !(keys[0] === ANSWER && isSecretKey(key) && isWording(text)))
      return this.#hideCredential(key, text)
    const last = keys.at(-1) ?? ''
    // Conceal known secrets before applying the rules: a secret may contain characters at which a rule ends a value.
    let clean = this.#json(this.#conceal(text, last), [])
    clean = clean.replace(/[^/?&#=\s"]+/g, (part) => (part.includes('%') ? this.#escaped(part) : part))
    for (const rule of TEXT_RULES) clean = this.#apply(rule, clean)
    return clean === text ? text : this.#conceal(clean, last)
  }

  /** Redacts an error or a reason, and then shortens it. Shortening first could leave the beginning of a secret. */
  message(text: string): string {
    const clean = this.text(text.slice(0, 50 * LONGEST_MESSAGE))
    return clean.length > LONGEST_MESSAGE ? `${clean.slice(0, LONGEST_MESSAGE - 7)}… (cut)` : clean
  }

  /** Redacts an address of the app. A secret in the path is recognised only by its route param or by its appearance. */
  address(url: string): string {
    if (url[0] !== '/') return this.text(url)
    const params = [...this.routers].flatMap((paramsIn) => paramsIn(url))
    const knowledge = `${this.known.needles.length} ${JSON.stringify(params)}`
    if (this.#cleanAddresses.get(url) === knowledge) return url
    const clean = this.#address(url, params)
    if (this.#cleanAddresses.size >= MAX_CLEAN_ADDRESSES) this.#cleanAddresses.clear()
    if (clean === url) this.#cleanAddresses.set(url, knowledge)
    return clean
  }

  #address(url: string, params: readonly (readonly [key: string, value: string])[]): string {
    const isDeclared = (segment: string) => params.some(([key, value]) => key !== '*' && value === segment)
    const segments = url.replace(/\?.*/s, '').split(/[/#]/).map(decodeSegment)
    const secrets = [
      ...params.filter(([key]) => isSecretKey(key, this.rules)),
      ...segments.flatMap((one, at) =>
        isTokenInPath(one, segments[at - 1] ?? '') && !isDeclared(one) ? [['token', one] as const] : [],
      ),
    ]
    return this.text(secrets.reduce((clean, [key, value]) => hideInPath(clean, value, this.hide(key, value)), url))
  }

  answer({ url, finalUrl, base64, body, messages, ...rest }: ServerAnswer): ServerAnswer {
    const answer = { ...this.part(rest), url: this.text(url), ...(finalUrl && { finalUrl: this.text(finalUrl) }) }
    const { 'content-type': type = '', 'content-length': length } = answer.headers ?? {}
    const content = this.#content({ body, base64 }, type, [ANSWER])
    const clean = messages?.map(({ body: text, base64: bytes, ...details }) => {
      const its = this.#content({ body: text, base64: bytes }, '', details.isSent ? [] : [ANSWER])
      return its && { ...this.part(details), ...its }
    })
    if (!content || clean?.includes(undefined)) return { ...answer, failure: 'omitted' }
    const headers = {
      ...answer.headers,
      ...(base64 && !content.base64 && { 'content-type': type.replace(/;.*|$/, '; charset=utf-8') }),
      // The original length would reveal the length of the secret.
      ...(length && content.body !== body && { 'content-length': `${bytesOf(content).length}` }),
    }
    return { ...answer, ...(answer.headers && { headers }), ...content, ...(clean && { messages: clean as Message[] }) }
  }

  /** Returns the stand-ins. Their token claims are redacted too, because claims may contain other secrets. */
  standIns(): StandIns {
    const { standIns } = this.known
    for (const [key, one] of Object.entries(standIns)) if (typeof one !== 'string') standIns[key] = this.part(one)
    return { ...standIns }
  }

  #field(value: unknown, field: string, parent: string): unknown {
    // The input of a replay step is sent back to the page, so it must not be changed.
    if (value === undefined || field === 'input' || field === 'seed') return value
    if (field === 'storage') return this.#storage(value as StoredData)
    const isNavigator = field === 'state' && Array.isArray((value as { routes?: unknown } | null)?.routes)
    const isEncoded = (FIELDS.encoded.test(field) && !isNavigator) || isSecretKey(field)
    if (isEncoded || FIELDS.data.test(field))
      return JSON.parse(this.#json(JSON.stringify([value]), isSecretKey(field) ? [field] : [], isEncoded))[0]
    if (Array.isArray(value)) return value.map((item) => this.#field(item, field, parent))
    if (isPlainObject(value)) {
      const isInput = isAction(value as { type: string })
      const { keys, files, ...rest } = value
      const entries = Object.entries(isInput ? rest : value).map(([name, item]) => [
        name,
        this.#field(item, name, field),
      ])
      const clean = Object.fromEntries(entries) as CleanStep
      if (isInput && Array.isArray(keys)) return this.#withKeys(clean, keys as Key[])
      return isInput && Array.isArray(files) ? this.#withFiles(clean, files as RecordedFile[]) : clean
    }
    if (typeof value !== 'string') return value
    if (FIELDS.address.test(field)) return this.address(value)
    if (FIELDS.message.test(field)) return this.message(value)
    if (FIELDS.text.test(field) || (field === 'name' && LOCATORS.test(parent))) return this.text(value)
    return this.known.conceal(value, FIELDS.path.test(field) ? 'path' : 'name')
  }

  /**
   * A step's keys hold a text in pieces, in which a secret cannot be found. So keys that may contain a secret are
   * replaced by the redacted text.
   */
  #withKeys(step: CleanStep, keys: Key[]): CleanStep {
    const runs = runsOf(keys)
    const holdsSecret =
      [...draftsOf(keys), ...runs, ...valuesSet(keys)].some(
        (text) => this.text(text) !== text || secretKeyOfTyped(text),
      ) ||
      runs.some((run) => this.known.isPartOfOne(run) && !step.text?.includes(run)) ||
      (isRedacted(step.text ?? '') && !runs.some(isRedacted))
    if (!holdsSecret) return { ...step, keys }
    if (step.type !== 'edit') return step
    const typed = typedText(keys)
    const text = secretKeyOfTyped(typed) ? this.hide(secretKeyOfTyped(typed)!, typed, 'typed') : this.text(typed)
    const isExact = keys.every(isPlainTyping)
    const isClean = isExact || text !== typed
    return withGap({ ...step, keys: isClean ? [text] : [] }, isExact ? undefined : 'Some keys around a secret.')
  }

  #withFiles(step: CleanStep, given: RecordedFile[]): CleanStep {
    let gap: string | undefined
    const files = given.map(({ name, body, base64, ...rest }) => {
      const content = this.#content({ body, base64 }, rest.type)
      if (!content) gap = `The file ${this.text(name)}, which holds a secret.`
      return { name: this.text(name), ...rest, ...content }
    })
    return withGap({ ...step, files }, gap)
  }

  /** Returns undefined for binary content that contains a secret, because the secret cannot be removed from it. */
  #content({ body, base64 }: Content, type = '', keys: string[] = []): Content | undefined {
    if (!base64) return body === undefined ? {} : { body: this.text(body, keys) }
    // Removing the zero bytes makes undeclared UTF-16 readable too.
    const text = decodeText(fromBase64(base64), type).replaceAll('\0', '')
    const clean = this.text(text, keys)
    return clean === text ? { base64 } : TEXT_TYPE.test(type) ? { body: clean } : undefined
  }

  #storage({ local, session, cookies, databases }: StoredData): StoredData {
    const each = (items: Record<string, string> | undefined, change: (name: string, value: string) => string) =>
      items &&
      Object.fromEntries(
        Object.entries(items).map(([name, value]) => [this.known.conceal(name, 'name'), change(name, value)]),
      )
    const item = (name: string, value: string) => this.text(value, [name])
    return {
      local: each(local, item),
      session: each(session, item),
      cookies: each(cookies, (name, value) => this.#cookie(name, value)),
      ...this.part({ databases }),
    }
  }

  /** Every cookie except a flag is a secret. A JSON cookie keeps its structure, because the app may parse it. */
  #cookie(name: string, value: string): string {
    const hide = (text: string) => {
      const isNew = !this.known.find(text)
      const placeholder = this.hide(name, text)
      // Do not search elsewhere for a short value, such as a theme's name: the app uses that word in other places too.
      if (isNew && text.length < 8 && !isSecretKey(name, this.rules)) this.known.forget(this.known.find(text))
      return placeholder
    }
    const plain = decodeSegment(value)
    if (!isJsonText(plain)) return /^\d$/.test(plain) ? value : hide(plain)
    const json = changeJsonText(plain, (text, { isKey, isNumber }) => (isKey || isNumber ? text : hide(text)))
    return plain === value ? json : escapeAround(json)
  }

  #json(text: string, outer: readonly string[], isEncoded = false): string {
    return changeJsonText(text, (value, place) => {
      const keys = [...outer, ...place.keys]
      if (place.isKey) return this.known.conceal(value, 'name')
      if (place.isNumber) return this.#number(value, { ...place, keys }, isEncoded)
      // In a list of field names, `"password", "token"` is not a key followed by its value.
      if (place.isInList && /^[a-z_]+$/i.test(value) && isSecretKey(value)) keys.pop()
      return this.text(isEncoded && value[0] === '/' ? this.address(value) : value, keys)
    })
  }

  #number(digits: string, { keys }: JsonPosition, isEncoded: boolean): unknown {
    const key = secretKeyAmong(keys, digits, this.rules, true)
    const mayBeKnown = digits.length > 6 || !!this.known.find(digits)
    const clean =
      key !== undefined ? this.hide(key, digits) : mayBeKnown ? this.known.conceal(digits, 'path', 'id') : digits
    if (clean === digits) return digits
    // If no key marks the number as a secret, the app must still get a number, so use the stand-in.
    if (key === undefined) return Number(withSecrets(clean, standInValues(this.known.standIns))) || 0
    return isEncoded ? { $number: clean } : clean
  }

  /** Conceals known secrets. In a URL, the host is treated as a name, and the path as names and ids. */
  #conceal(text: string, key: string): string {
    const [, origin = '', path = ''] = /^(https?:\/\/[^/?#\s]*)?(\/[^?#\s]*)/.exec(text) ?? []
    const { known } = this
    if (!path) return known.conceal(text, 'value', key)
    const rest = known.conceal(text.slice(origin.length), 'path', key)
    return known.conceal(origin, 'name') + rest.replace(/[?#\s].*/s, (query) => known.conceal(query, 'value', key))
  }

  /** Redacts URL-encoded text. A URL often contains JSON or another URL, as in `?next=%2Freset%3Ftoken%3Dabc`. */
  #escaped(part: string): string {
    const plain = unescapeUrl(part)
    const clean = plain.length < part.length ? this.text(plain) : plain
    return clean === plain ? part : escapeAround(clean)
  }

  #apply({ pattern, key: ownKey, test }: (typeof TEXT_RULES)[number], text: string): string {
    let [done, from] = ['', 0]
    for (const { groups, indices } of text.matchAll(pattern)) {
      const { key = ownKey!, value = '' } = groups!
      const [start, end] = indices!.groups!.value!
      if (start < from || !isSecretKey(decodeSegment(key), this.rules) || test?.(value, text) === false) continue
      const plain = text[start - 1] === '=' ? unescapeUrl(value) : value
      const clean = isJsonText(plain) ? escapeAround(this.text(plain, [key])) : this.#hideCredential(key, plain)
      done += text.slice(from, start) + (clean === plain ? value : clean)
      from = end
    }
    return done + text.slice(from)
  }

  #hideCredential(key: string, text: string): string {
    const [, scheme = '', value = ''] = /^((?:Bearer|Basic|Token) )?(.*)$/is.exec(text)!
    return scheme + this.hide(key, value)
  }
}

const decodeSegment = (text: string) => unescapeUrl(text.replaceAll('+', '%2B'))

/** Replaces each sequence of path segments that decodes to `secret` with `hidden`. */
function hideInPath(url: string, secret: string, hidden: string): string {
  const run = new RegExp(`(?<=/)(?=((?:[^/?#]*/){${secret.split('/').length - 1}}[^/?#]*))`, 'g')
  const spellings = Array.from(url.matchAll(run), (match) => match[1]!).concat(url.split(/[/?#]/))
  const found = spellings.find((one) => decodeSegment(one) === secret)
  return found === undefined
    ? url
    : url.replaceAll(`/${found}`, (whole, at: number) =>
        /^[/?#]?$/.test(url.charAt(at + whole.length)) ? `/${hidden}` : whole,
      )
}
