import { parseJson } from '../../../core/values/values.ts'
import { isRead } from '../../../network/reads.ts'
import { EVENTS, SOCKET, type ReplayAnswer } from '../parts.ts'

export type Asked = Pick<ReplayAnswer, 'method' | 'url' | 'requestBody' | 'standIns'>

/** A request split into its values, so that two requests can be compared value by value. */
export interface ParsedRequest {
  /** The part that must match exactly: the method, the number of path segments, and the GraphQL operations. */
  sort: string
  origin: string
  isRead: boolean
  /** The values, keyed by their position in the request: `path 2`, `query page`, `body .user.name`. */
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

export function parseRequest({ method, url, requestBody = '', standIns = [] }: Asked): ParsedRequest {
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
    // Ignore the text of a named operation, because a new build may ask for other fields. Keep the text of an unnamed
    // operation, because it may contain the arguments.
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
/** These two patterns match random-looking mixes of letters and digits, or of upper and lower case. */
const JUMBLE = /^(?=[\w.~=+/-]{6,}$)(?:(?:.*?(?:\d[a-z]|[a-z]\d)){2}|(?=.{16}).*\d)/i
const MIXED_CASE = /^(?=[\w-]{12,}$)(?:.*?[a-z][A-Z]){3}/
const VOLATILE_NAME =
  /\.(_|t|ts|r|rnd|rand|random|cb|cachebust\w*|nonce|signature|sig|now|duration|elapsed|\w*timestamp|(request|trace|correlation|client|mutation)[_-]?id|idempotency[_-]?key|code_challenge|code_verifier)$/i

/** Whether a value looks as if it is generated anew on each run, such as a timestamp or a random id. */
export const looksVolatile = (value: string) => [TIMESTAMP, FRACTION, JUMBLE, MIXED_CASE].some((one) => one.test(value))

export interface Difference {
  cost: number
  /** Pairs of an id that the page generated during the recording and the id that it generated in this run. */
  renamed: [recorded: string, actual: string][]
  /** Whether the requests differ in more than the values that change on each run. */
  isLoose: boolean
}

const COST = { volatile: 1, origin: 2, field: 100 }

/**
 * Returns undefined if the answer to `recorded` cannot be used for `actual`. A write may have a different body, as it
 * may in a new build, unless the body lacks a value that was entered. `isKnown` tests whether the recording contains a
 * value, so that an id from the server is not mistaken for a random id.
 */
export function compareRequests(
  recorded: ParsedRequest,
  actual: ParsedRequest,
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
    // A secret or a struck-out word may be hard-coded in the app, where no stand-in replaces it.
    const isStandIn = !!now && ['stand-in-', ...recorded.standIns].some((standIn) => then?.includes(standIn))
    if (isFresh || isCallId || isStandIn || (isNamedVolatile && !!then && !!now)) {
      difference.cost += COST.volatile
      if (isFresh && !TIMESTAMP.test(then) && then.length >= 8) difference.renamed.push([then, now])
    } else if (actual.isRead || !place.startsWith('body') || (then && now === '')) return undefined
    else Object.assign(difference, { cost: difference.cost + COST.field, isLoose: true })
  }
  return difference
}

/** A random id may look like a word by chance, so also accept a value with the same length as the recorded id. */
const isLike = (then: string, now: string) => looksVolatile(now) || (then.length === now.length && /^[\w-]+$/.test(now))
