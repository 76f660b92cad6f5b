import * as v from 'valibot'
import { CHANNEL } from './transport.ts'

/** Increase the version when a method or an entry changes in a way that the other side would misread. */
export const PROTOCOL_VERSION = 2

/** An agent's description of itself. The id is new on each page load. */
const agentInfoSchema = v.object({
  id: v.string(),
  name: v.string(),
  /** The page's host, to tell frames apart. */
  page: v.string(),
  /** Whether the agent runs in an iframe. */
  frame: v.boolean(),
  /** The agent's index among the page's agents of the same name. It stays the same after a reload. */
  ordinal: v.number(),
  /** The command types that the agent's source can run. */
  commands: v.array(v.string()),
  canPreview: v.boolean(),
  /** Whether the agent supports `survey`. Every source whose routes are not all declared up front supports it. */
  canSurvey: v.optional(v.boolean()),
  /** Whether a client injected the agent into the page, instead of the app starting it. */
  isAttached: v.optional(v.boolean()),
  /** True if no router was recognised, so that the routes are inferred from the address bar. */
  isGuessing: v.optional(v.boolean()),
})

export type AgentInfo = v.InferOutput<typeof agentInfoSchema>

/** Every protocol version has these three fields, so that the two sides can always tell which of them is older. */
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
  /** Says why the page has no agent although one was requested. It applies until a `gone` message with the same id. */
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

/**
 * Parses a message that is addressed to `to`. For a message of another protocol version, returns only that version.
 * Returns undefined for anything else, which callers ignore.
 */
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

/** Avoids `crypto.randomUUID`, which is missing in pages served over plain HTTP. */
export function randomId(): string {
  // Not `Math.random`: a replay reproduces the page's random sequence, and Navscope must not use up values from it.
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join('')
}
