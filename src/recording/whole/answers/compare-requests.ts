import { parseJson } from '../../../core/values/values.ts'
import { isRead } from '../../../network/reads.ts'
import { EVENTS, SOCKET, type ReplayAnswer } from '../parts.ts'

export type Asked = Pick<ReplayAnswer, 'method' | 'url' | 'requestBody' | 'standIns'>

/** A request taken apart, so that two can be compared value by value. */
export interface Parsed {
  /** What must be the same: the method, the depth of the path, and which GraphQL operation it is. */
  sort: string
  origin: string
  isRead: boolean
  /** By place: `path 2`, `query page`, `body .user.name`. */
  values: Map<string, string>
  standIns: readonly string[]
}

const NO_ORIGIN = 'http://app.invalid'

function flatten(value: unknown, place: string, values: Map<string, string>): void {
  if (typeof value === 'string' && /^[[{]/.test(value)) value = parseJson(value) ?? value
  if (typeof value !== 'object' || value === null) values.set(place, String((value as string | null) ?? ''))
  else for (const [key, item] of Object.entries(value)) flatten(item, `${place}.${key}`, values)
}

function flattenForm(form: URLSearchParams, part: string, values: Map<string, string>): void {
  for (const key of new Set(form.keys())) {
    const all = form.getAll(key)
    flatten(all.length > 1 ? all : all[0], `${part} .${key}`, values)
  }
}

const GRAPHQL_TEXT = /^(?:body|query) (?:\.\d+)?\.query$/

export function parseRequest({ method, url, requestBody = '', standIns = [] }: Asked): Parsed {
  const { origin, pathname, searchParams } = new URL(URL.canParse(url, NO_ORIGIN) ? url : '/', NO_ORIGIN)
  const values = new Map<string, string>()
  const segments = pathname.split('/').filter(Boolean)
  for (const [at, segment] of segments.entries()) values.set(`path ${at}`, segment)
  flattenForm(searchParams, 'query', values)
  if (/^[\w.%[\]-]+=\S*$/.test(requestBody)) flattenForm(new URLSearchParams(requestBody), 'body', values)
  else if (requestBody) flatten(requestBody, 'body ', values)
  const operations = [...values].flatMap(([place, value]) => {
    if (place.endsWith('.operationName')) return value
    const [, name, field] =
      (GRAPHQL_TEXT.test(place) && /^\s*(?:(?:query|mutation)\s*(\w*)[^{]*)?\{\s*(\w+)/.exec(value)) || []
    if (!field) return []
    // A new build may ask for other fields. A document with no name may have its arguments in its text.
    if (name) values.delete(place)
    else values.set(place, value.replace(/\s+/g, ' '))
    return name || field
  })
  return {
    sort: [method, segments.length, ...new Set(operations)].join(' '),
    origin,
    isRead: method === SOCKET || method === EVENTS || isRead({ method, url, body: requestBody }),
    values,
    standIns,
  }
}

const TIMESTAMP = /^(1\d{9}|1\d{12})(\.\d+)?$|^\d{4}-\d\d-\d\d[T ]\d\d(:|%3A)\d\d/
const FRACTION = /^0?\.\d{6,}$/
/** Letters and digits, or both cases, in a jumble that no word has. */
const JUMBLE = /^(?=[\w.~=+/-]{6,}$)(?:(?:.*?(?:\d[a-z]|[a-z]\d)){2}|(?=.{16}).*\d)/i
const MIXED_CASE = /^(?=[\w-]{12,}$)(?:.*?[a-z][A-Z]){3}/
const VOLATILE_NAME =
  /\.(_|t|ts|r|rnd|rand|random|cb|cachebust\w*|nonce|signature|sig|now|duration|elapsed|\w*timestamp|(request|trace|correlation|client|mutation)[_-]?id|idempotency[_-]?key|code_challenge|code_verifier)$/i

/** A value that is made anew on each run, by its looks. */
export const looksVolatile = (value: string) => [TIMESTAMP, FRACTION, JUMBLE, MIXED_CASE].some((one) => one.test(value))

export interface Difference {
  cost: number
  /** The ids that the page has made up anew, by those that it had made up then. */
  renamed: [recorded: string, actual: string][]
  /** Whether it differs in more than what is new on each run. */
  isLoose: boolean
}

const COST = { volatile: 1, origin: 2, field: 100 }

/**
 * Undefined if `recorded` is no answer to `actual`. A write may differ in its body, as a new build's does, unless it lacks
 * what was entered. `isKnown` tells the values that the recording holds: an id of the server's is no random one.
 */
export function compareRequests(
  recorded: Parsed,
  actual: Parsed,
  isKnown: (value: string) => boolean,
): Difference | undefined {
  const difference: Difference = {
    cost: recorded.origin === actual.origin ? 0 : COST.origin,
    renamed: [],
    isLoose: false,
  }
  for (const place of new Set([...recorded.values.keys(), ...actual.values.keys()])) {
    const [then, now] = [recorded.values.get(place), actual.values.get(place)]
    if (then === now) continue
    const isNamedVolatile = VOLATILE_NAME.test(place)
    const isCallId = /^body (\.\d+)?\.id$/.test(place) && recorded.values.has(place.replace(/id$/, 'jsonrpc'))
    const isFresh =
      !!then && !!now && looksVolatile(then) && isLike(then, now) && (TIMESTAMP.test(now) || !isKnown(now))
    // A secret or a struck word may be in the app's own code, where no stand-in replaces it.
    const isStandIn = !!now && ['stand-in-', ...recorded.standIns].some((standIn) => then?.includes(standIn))
    if (isFresh || isCallId || isStandIn || (isNamedVolatile && !!then && !!now)) {
      difference.cost += COST.volatile
      if (isFresh && !TIMESTAMP.test(then) && then.length >= 8) difference.renamed.push([then, now])
    } else if (actual.isRead || !place.startsWith('body') || (then && now === '')) return undefined
    else Object.assign(difference, { cost: difference.cost + COST.field, isLoose: true })
  }
  return difference
}

/** A random id may look like a word by chance, but has the length of its kind. */
const isLike = (then: string, now: string) => looksVolatile(now) || (then.length === now.length && /^[\w-]+$/.test(now))
