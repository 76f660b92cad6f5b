import * as v from 'valibot'
import { CHANNEL } from './transport.ts'

/** Raise it when a method or an entry changes so that the other side would misread it. */
export const PROTOCOL_VERSION = 2

/** What an agent says of itself. Its id is new on each page load. */
const agentInfoSchema = v.object({
  id: v.string(),
  name: v.string(),
  /** The page's host, to tell frames apart. */
  page: v.string(),
  /** Whether it runs in an iframe. */
  frame: v.boolean(),
  /** Its place among the page's agents of the same name, which a reload keeps. */
  ordinal: v.number(),
  /** The command types that its source can run. */
  commands: v.array(v.string()),
  canPreview: v.boolean(),
  /** Whether it answers `survey`, as every source does whose routes are not all declared up front. */
  canSurvey: v.optional(v.boolean()),
  /** Whether a client put it into the page, in place of a call of the app's. */
  isAttached: v.optional(v.boolean()),
  /** Whether no router was recognised, so that its routes are inferred from the address bar. */
  isGuessing: v.optional(v.boolean()),
})

export type AgentInfo = v.InferOutput<typeof agentInfoSchema>

/** Every version of the protocol has these three fields, so that any two can tell which of them is older. */
const envelopeSchema = v.object({
  channel: v.literal(CHANNEL),
  version: v.number(),
  to: v.picklist(['agent', 'client']),
})

export const toAgentSchema = v.variant('type', [
  v.object({ type: v.literal('hello') }),
  v.object({
    type: v.literal('request'),
    agentId: v.string(),
    requestId: v.string(),
    method: v.string(),
    args: v.unknown(),
  }),
])

export const toClientSchema = v.variant('type', [
  v.object({ type: v.literal('announce'), agent: agentInfoSchema }),
  /** Why there is no agent where one was asked for. It stands until a `gone` with the same id. */
  v.object({ type: v.literal('refuse'), agentId: v.string(), reason: v.string() }),
  v.object({ type: v.literal('gone'), agentId: v.string() }),
  v.object({
    type: v.literal('response'),
    requestId: v.string(),
    result: v.optional(v.unknown()),
    error: v.optional(v.string()),
  }),
])

export type ToAgent = v.InferOutput<typeof toAgentSchema>
export type ToClient = v.InferOutput<typeof toClientSchema>

export function toAgent(message: ToAgent): unknown {
  return { channel: CHANNEL, version: PROTOCOL_VERSION, to: 'agent', ...message }
}

export function toClient(message: ToClient): unknown {
  return { channel: CHANNEL, version: PROTOCOL_VERSION, to: 'client', ...message }
}

/** A message for `to`, or only its version if that is another. Undefined for anything else, which is ignored. */
export function open<Schema extends v.GenericSchema>(
  to: 'agent' | 'client',
  schema: Schema,
  message: unknown,
): v.InferOutput<Schema> | { type: 'other-version'; version: number } | undefined {
  if (!v.is(envelopeSchema, message) || message.to !== to) return undefined
  if (message.version !== PROTOCOL_VERSION) return { type: 'other-version', version: message.version }
  const parsed = v.safeParse(schema, message)
  return parsed.success ? parsed.output : undefined
}

/** Not `crypto.randomUUID`, which pages served over plain HTTP lack. */
export function randomId(): string {
  // A replay draws the page's `Math.random` again, and must not count Navscope's own draws.
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join('')
}
