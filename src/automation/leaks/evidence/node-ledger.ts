import * as v from 'valibot'
import type { AgentClient } from '../../../bridge/connection.ts'
import { applyPatch, commandSchema, type WireNode } from '../../../bridge/wire.ts'
import { describeCommand } from '../../../recording/describe.ts'
import type { EncodedCommand } from '../../../recording/format.ts'

/** Twice what a full log takes. */
const MAX_BATCHES = 32

/** Without what tools put around a command, which says nothing of why a node finished. */
function inWords({ force: _force, ...command }: EncodedCommand): string {
  const [only, second] = command.type === 'batch' && Array.isArray(command.commands) ? command.commands : []
  return describeCommand(!second && v.is(commandSchema, only) ? only : (command as EncodedCommand))
}

/** What an agent's log says of its nodes: which are running, which have finished, and by what command. */
export class NodeLedger {
  readonly running = new Map<number, WireNode>()
  /** How many nodes have finished, by route. */
  readonly finished = new Map<string, number>()
  /** The node of each route that finished last. */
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
    // Bounded, or an app that never stops navigating would be read for ever.
    for (let batch = 0; batch < MAX_BATCHES; batch++) {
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

  /** The running nodes that are in front, or in a layout beside what is: not a covered screen, or a tab at the back. */
  shown(): WireNode[] {
    const isShown = (node: WireNode): boolean => {
      const parent = this.running.get(node.parentId!)
      return !parent || ((parent.kind === 'switcher' || parent.frontId === node.id) && isShown(parent))
    }
    return [...this.running.values()].filter(isShown)
  }

  /** The command of a log entry that finished a node, in words. Undefined if the log had already let go of it. */
  commandAt(seq: number | undefined): string | undefined {
    return seq === undefined ? undefined : this.#commands.get(seq)
  }
}
