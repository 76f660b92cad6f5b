import * as v from 'valibot'
import type { AgentClient } from '../../../bridge/connection.ts'
import { applyPatch, commandSchema, type WireNode } from '../../../bridge/wire.ts'
import { describeCommand } from '../../../recording/describe.ts'
import type { EncodedCommand } from '../../../recording/format.ts'

/** The most reads of the agent's log in one `catchUp`. It is twice as many as a full log needs. */
const MAX_LOG_READS = 32

/**
 * Describes a command without the `force` flag or one-command batch that tools add, which do not explain why a node
 * finished.
 */
function inWords({ force: _force, ...command }: EncodedCommand): string {
  const [only, second] = command.type === 'batch' && Array.isArray(command.commands) ? command.commands : []
  return describeCommand(!second && v.is(commandSchema, only) ? only : (command as EncodedCommand))
}

/** Reads an agent's log to know which nodes are running, which have finished, and which command finished them. */
export class NodeLedger {
  readonly running = new Map<number, WireNode>()
  /** How many nodes have finished, by route. */
  readonly finished = new Map<string, number>()
  /** For each route, the node that finished last. */
  readonly lastFinished = new Map<string, WireNode>()
  readonly #commands = new Map<number, string>()
  readonly #agent: AgentClient
  #seq = 0
  #started: WireNode[] = []

  constructor(agent: AgentClient) {
    this.#agent = agent
  }

  /** Reads what has happened since the last call. */
  async catchUp(): Promise<void> {
    // The loop is bounded, or an app that never stops navigating would be read forever.
    for (let batch = 0; batch < MAX_LOG_READS; batch++) {
      const { base, entries } = await this.#agent.call('read', { after: this.#seq })
      if (base) applyPatch(this.running, { drop: [...this.running.keys()], put: base })
      for (const entry of entries) {
        if (!('put' in entry)) continue
        for (const id of entry.drop) {
          const node = this.running.get(id)
          if (!node) continue
          this.finished.set(node.route, (this.finished.get(node.route) ?? 0) + 1)
          this.lastFinished.set(node.route, node)
        }
        if (entry.type === 'command' && entry.drop.length > 0)
          this.#commands.set(entry.seq, entry.cause.by === 'history' ? 'browser history' : inWords(entry.command))
        this.#started.push(...entry.put.filter(({ id }) => !this.running.has(id)))
        applyPatch(this.running, entry)
      }
      if (entries.length === 0) return
      this.#seq = entries.at(-1)!.seq
    }
  }

  /** The nodes that have started since the last call, as far as `catchUp` has read. */
  takeStarted(): WireNode[] {
    return this.#started.splice(0)
  }

  /**
   * The running nodes that are visible: in front, or beside the front screen in a layout. Covered screens and
   * background tabs are left out.
   */
  shown(): WireNode[] {
    const isShown = (node: WireNode): boolean => {
      const parent = this.running.get(node.parentId!)
      return !parent || ((parent.kind === 'switcher' || parent.frontId === node.id) && isShown(parent))
    }
    return [...this.running.values()].filter(isShown)
  }

  /**
   * Describes the command of a log entry that finished a node. Returns undefined if the log had already dropped the
   * entry.
   */
  commandAt(seq: number | undefined): string | undefined {
    return seq === undefined ? undefined : this.#commands.get(seq)
  }
}
