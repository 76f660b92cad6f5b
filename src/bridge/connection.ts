import * as v from 'valibot'
import { METHODS, type ArgsOf, type Method, type ResultOf } from './methods.ts'
import { open, PROTOCOL_VERSION, randomId, toAgent, toClientSchema, type AgentInfo } from './protocol.ts'
import type { Transport } from './transport.ts'

/** The object through which a client calls one agent. */
export interface AgentClient {
  readonly info: AgentInfo
  /** Rejects if the agent fails, sends a malformed result, or disconnects before it answers. */
  call<M extends Method>(method: M, args: ArgsOf<M>): Promise<ResultOf<M>>
}

/** The page was closed, reloaded or left before its agent answered. */
export class AgentGoneError extends Error {
  override name = 'AgentGoneError'

  constructor() {
    super('The connection to the app was lost: its page was closed, reloaded or left.')
  }
}

/**
 * A `catch` handler for a call that no longer matters once its page is gone. It ignores an `AgentGoneError` and
 * rethrows any other error.
 */
export function unlessGone(error: unknown): undefined {
  if (!(error instanceof AgentGoneError)) throw error
}

interface Pending {
  readonly agentId: string
  readonly resolve: (result: unknown) => void
  readonly reject: (error: Error) => void
}

/** Limits the client's memory if a page announces agents endlessly. */
const MAX_AGENTS = 100
const MAX_REASON = 1_000

/** Finds the agents that a transport leads to, and carries calls to them. */
export class Connection {
  /** The agents, in the order in which they were found. Each change replaces the array. */
  agents: readonly AgentClient[] = []
  /** The protocol version of an agent that uses a different version. Cleared when a compatible agent connects. */
  otherVersion: number | undefined
  readonly #transport: Transport
  readonly #unlisten: () => void
  readonly #listeners = new Set<() => void>()
  readonly #pending = new Map<string, Pending>()
  readonly #refusals = new Map<string, string>()
  readonly #id = randomId()
  #requests = 0

  constructor(transport: Transport) {
    this.#transport = transport
    this.#unlisten = transport.listen((message) => this.#receive(message))
    transport.send(toAgent({ type: 'hello' }))
  }

  /** The reason why the page has no agent, if the page has sent a reason. */
  get refusal(): string | undefined {
    return [...this.#refusals.values()].at(-1)
  }

  /** Calls `listener` whenever an agent or a refusal is added or removed. */
  onChange(listener: () => void): () => void {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  /**
   * Returns advice on which side to update if the app uses another protocol version. `client` is the name of this side
   * in the message, such as `the extension`.
   */
  versionAdvice(client: string): string | undefined {
    if (this.otherVersion === undefined) return undefined
    const older = this.otherVersion < PROTOCOL_VERSION ? "the app's navscope package" : client
    return `The app speaks protocol version ${this.otherVersion}, and ${client} version ${PROTOCOL_VERSION}. Update ${older}.`
  }

  /** The first agent that passes `test`, now or within `timeout` milliseconds. */
  waitForAgent(timeout: number, test: (info: AgentInfo) => boolean = () => true): Promise<AgentClient | undefined> {
    return new Promise((resolve) => {
      const end = (found?: AgentClient) => {
        clearTimeout(timer)
        stop()
        resolve(found)
      }
      const look = () => {
        const found = this.agents.find(({ info }) => test(info))
        if (found) end(found)
      }
      const timer = setTimeout(end, timeout)
      const stop = this.onChange(look)
      look()
    })
  }

  close(): void {
    this.#unlisten()
    for (const { info } of this.agents) this.#lose(info.id)
  }

  #receive(raw: unknown): void {
    const message = open('client', toClientSchema, raw)
    switch (message?.type) {
      case 'other-version':
        this.otherVersion = message.version
        return this.#changed()
      case 'announce':
        return this.#add(message.agent)
      case 'refuse':
        if (this.#refusals.size < MAX_AGENTS) this.#refusals.set(message.agentId, message.reason.slice(0, MAX_REASON))
        return this.#changed()
      case 'gone':
        return this.#lose(message.agentId)
      case 'response': {
        const pending = this.#pending.get(message.requestId)
        this.#pending.delete(message.requestId)
        return message.error === undefined
          ? pending?.resolve(message.result)
          : pending?.reject(new Error(message.error))
      }
      case undefined:
    }
  }

  #add(info: AgentInfo): void {
    if (this.agents.length >= MAX_AGENTS || this.agents.some((agent) => agent.info.id === info.id)) return
    this.otherVersion = undefined
    this.agents = [...this.agents, { info, call: (method, args) => this.#call(info.id, method, args) }]
    this.#changed()
  }

  #lose(agentId: string): void {
    if (this.#refusals.delete(agentId)) this.#changed()
    if (!this.agents.some(({ info }) => info.id === agentId)) return
    this.agents = this.agents.filter(({ info }) => info.id !== agentId)
    for (const [requestId, pending] of this.#pending) {
      if (pending.agentId !== agentId) continue
      this.#pending.delete(requestId)
      pending.reject(new AgentGoneError())
    }
    this.#changed()
  }

  async #call<M extends Method>(agentId: string, method: M, args: ArgsOf<M>): Promise<ResultOf<M>> {
    if (!this.agents.some(({ info }) => info.id === agentId)) throw new AgentGoneError()
    const requestId = `${this.#id}:${++this.#requests}`
    const result = await new Promise((resolve, reject) => {
      this.#pending.set(requestId, { agentId, resolve, reject })
      this.#transport.send(toAgent({ type: 'request', agentId, requestId, method, args }))
    })
    const parsed = v.safeParse(METHODS[method].result, result)
    if (!parsed.success) throw new Error(`The app's answer to "${method}" was malformed: ${parsed.issues[0].message}`)
    return parsed.output as ResultOf<M>
  }

  #changed(): void {
    for (const listener of this.#listeners) listener()
  }
}
