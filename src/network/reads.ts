/* Decides from its content whether a request or a message is a read or a write. In doubt, it counts as a write. */
import { isPlainObject, parseJson } from '../core/values/values.ts'
import { queryOf, type Outgoing } from './request.ts'

type Request = Pick<Outgoing, 'method' | 'url' | 'body' | 'headers'>

const SAFE_METHOD = /^(GET|HEAD|OPTIONS|QUERY|PROPFIND|REPORT|SEARCH)$/i

/** Replaces each `part` with `mark`, from the innermost outwards. */
function without(text: string, part: RegExp, mark: string): string {
  for (let before = ''; before !== text;) [before, text] = [text, text.replace(part, mark)]
  return text
}

/**
 * Returns the type and name of each operation in a GraphQL document. Other text in braces, such as JSON, has no
 * operations.
 */
function operationsIn(document: string): { type: string; name: string | undefined }[] {
  const tokens = document.replace(/"""[^]*?"""|"(?:[^"\\\n]|\\.)*"|#.*/g, (part) => (part[0] === '#' ? ' ' : '"'))
  const selections = without(tokens, /\([^()]*\)/g, ' ')
  if (/[^\w\s{}:,.@]|\{\s*[^\s.A-Za-z_]|:\s*[^\sA-Za-z_]/.test(selections)) return []
  const outline = without(selections, /\{[^{}]*\}/g, ';')
  const definitions = outline.split(';')
  if (definitions.pop()!.trim()) return []
  return definitions
    .map((definition) => /^[\s,]*(\S*)\s*(\w*)/.exec(definition)!)
    .map(([, type, name]) => ({ type: type || 'query', name }))
    .filter(({ type }) => type !== 'fragment')
}

function onlyReads(document: string, operationName: unknown): boolean {
  const all = operationsIn(document)
  const named = all.filter(({ name }) => name === operationName)
  return all.length > 0 && (named.length > 0 ? named : all).every(({ type }) => /^(query|subscription)$/.test(type))
}

/**
 * A persisted operation has no query text, so only its name can show its type. Relay and Apollo's style guide both name
 * operations by their type.
 */
const NAMES_A_QUERY = /^(?!.*(Or|And)[A-Z])(.*(Query|Subscription)$|([Gg]et|[Ll]ist|[Ff]etch|[Ss]earch|[Ff]ind)[A-Z])/
const NAMES_A_MUTATION =
  /[Mm]utation$|^(add|cancel|create|delete|mark|place|remove|save|send|set|submit|update)(?![a-z])/
const mayMutate = (name: string) => NAMES_A_MUTATION.test(name.replace(/^./, (first) => first.toLowerCase()))
/** The fields of a GraphQL request. A body with any other field is for another API, such as one that saves a query. */
const GRAPHQL_FIELD = /^(query|variables|operationName|extensions|id|documentId|doc_id)$/

const isPersisted = ({ query, extensions, documentId, doc_id }: Record<string, unknown>) =>
  !query && !!(documentId ?? doc_id ?? (isPlainObject(extensions) && extensions.persistedQuery))

function isGraphQlRead(operation: unknown): boolean {
  if (!isPlainObject(operation)) return false
  const { query, operationName } = operation
  const isGraphQl = Object.keys(operation).every((field) => GRAPHQL_FIELD.test(field))
  if (!isPersisted(operation)) return isGraphQl && typeof query === 'string' && onlyReads(query, operationName)
  return typeof operationName === 'string' && NAMES_A_QUERY.test(operationName) && !mayMutate(operationName)
}

/**
 * Returns the URL that requests a persisted operation of unknown type with GET. Over GET, a GraphQL server answers a
 * query but must refuse a mutation.
 */
export function persistedAsGet({ method, url, body }: Request): string | undefined {
  const operation = parseJson(body)
  if (method !== 'POST' || !isPlainObject(operation) || !isPersisted(operation)) return undefined
  const { operationName: name } = operation
  if (typeof name === 'string' && mayMutate(name) && !name.endsWith('Query')) return undefined
  const fields = Object.entries(operation).map(([key, value]) => [
    key,
    typeof value === 'string' ? value : JSON.stringify(value),
  ])
  return `${url}${url.includes('?') ? '&' : '?'}${new URLSearchParams(fields).toString()}`
}

/** Whether a request leaves the server as it was. */
export function isRead({ method, url, body, headers = [] }: Request): boolean {
  const query = queryOf(url)
  const header = (name: string) => headers.find(([one]) => one.toLowerCase() === name)?.[1]
  // A server may let this header or this query parameter override the method.
  const methods = [header('x-http-method-override') ?? method, query.get('_method') ?? method]
  if (methods.every((one) => SAFE_METHOD.test(one)))
    return !operationsIn(query.get('query') ?? '').some(({ type }) => type === 'mutation')
  if (methods.some((one) => one !== 'POST')) return false
  // Socket.IO sends its packets by POST until it has a socket, and SignalR begins with an empty POST.
  if (query.has('EIO')) return isReadMessage(body)
  if (query.has('negotiateVersion')) return !body
  if (header('content-type')?.startsWith('application/graphql') && onlyReads(body ?? '', undefined)) return true
  const operations = [parseJson(body)].flat()
  return operations.length > 0 && operations.every(isGraphQlRead)
}

/** The names of read-only messages in graphql-ws, Phoenix, Action Cable, Pusher, Meteor, JSON-RPC and many apps. */
const LISTENS =
  /^(\w+[:._])?((un)?sub(scribe)?|ping|pong|heartbeat|hello|connect|auth(enticate)?)$|^(connection_(init|terminate)|phx_(join|leave))$/i
/** Engine.IO's probes and upgrades, Socket.IO's joining and leaving, and STOMP's frames and heartbeat. */
const CONTROL_FRAME = /^([1-356](probe)?|4[01].*|(CONNECT|STOMP|DISCONNECT|(UN)?SUBSCRIBE)\r?\n[^\0]*\0?|\s*)$/s
const SIGNALR_PING = 6

function isListening(frame: string): boolean {
  if (CONTROL_FRAME.test(frame) || LISTENS.test(frame)) return true
  const message = parseJson(frame.replace(/^42(\/[^,]*,)?\d*/, ''))
  // Phoenix puts the event name after two references and a topic. Socket.IO puts the event name first.
  if (Array.isArray(message)) return LISTENS.test(String(message[frame[0] === '[' && message.length === 5 ? 3 : 0]))
  if (!isPlainObject(message)) return false
  const { type, payload, protocol, version, id } = message
  if (type === SIGNALR_PING || (protocol && version && type === undefined)) return true
  if (isPlainObject(payload) && (payload.query || isPersisted(payload))) return isGraphQlRead(payload)
  if (id !== undefined && (type === 'complete' || type === 'stop') && Object.keys(message).length === 2) return true
  const verbs = ['type', 'action', 'event', 'op', 'command', 'method', 'msg'].flatMap((key) =>
    typeof message[key] === 'string' ? message[key] : [],
  )
  return verbs.length > 0 && verbs.every((verb) => LISTENS.test(verb))
}

/** Whether a socket message is only a handshake, a keep-alive, or the start or end of a subscription. */
export const isReadMessage = (text: string | undefined) => text !== undefined && text.split('\u001e').every(isListening)
