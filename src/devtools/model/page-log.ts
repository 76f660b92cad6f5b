import type { AgentInfo } from '../../bridge/protocol.ts'
import type { Trail } from '../../bridge/trail.ts'
import { applyPatch, type CommandEntry, type LogEntry, type Patch, type WireNode } from '../../bridge/wire.ts'
import { chainTo, pathOf, type Nodes } from './tree.ts'

/**
 * The lifetime of one coordinator, from its start until it is collected. It refers to commands by `seq`, so that old
 * commands can be freed.
 */
export interface Life {
  readonly page: PageLog
  /** The latest state of the node. */
  node: WireNode
  readonly path: string
  readonly startedSeq: number
  readonly startedAt: number
  finishedSeq?: number
  finishedAt?: number
  collectedAt?: number
  isLeaked?: boolean
}

/** An entry that changed the tree or tried to. */
export interface LoggedChange {
  readonly page: PageLog
  readonly seq: number
  readonly time: number
  /** Undefined if no command made the change. */
  readonly entry: CommandEntry | undefined
  readonly trail: Trail | undefined
  readonly patch: Patch
  /** What the patch replaced or dropped. */
  readonly before: readonly WireNode[]
  readonly started: readonly Life[]
  readonly finished: readonly Life[]
}

export type LifeState = 'running' | 'finished' | 'collected' | 'leaked' | 'unloaded'

export function stateOf(life: Life): LifeState {
  if (life.finishedAt === undefined) return life.page.leftAt === undefined ? 'running' : 'unloaded'
  return life.collectedAt !== undefined ? 'collected' : life.isLeaked ? 'leaked' : 'finished'
}

/** What one agent has reported: the current tree, and the changes that led to it. */
export class PageLog {
  readonly info: AgentInfo
  readonly nodes = new Map<number, WireNode>()
  readonly lives = new Map<number, Life>()
  /** By `seq`, oldest first. */
  readonly changes = new Map<number, LoggedChange>()
  /** How many nodes of each route have started. */
  readonly visits = new Map<string, number>()
  lastSeq = 0
  /**
   * When another page replaced this page. Undefined while this page is shown, also after it returns from the
   * back/forward cache.
   */
  leftAt: number | undefined
  /** Increases whenever the tree changes or a leaked node is collected. */
  revision = 0
  readonly #seqsByCommand = new Map<number, number>()

  constructor(info: AgentInfo) {
    this.info = info
  }

  /** Applies the next entry, and returns the change that it made, if any. */
  add(entry: LogEntry): LoggedChange | undefined {
    this.lastSeq = entry.seq
    if (entry.type === 'error') return undefined
    if (entry.type !== 'collected') return this.#change(entry, entry, entry.type === 'command' ? entry : undefined)
    for (const id of entry.ids) {
      const life = this.lives.get(id)
      if (life?.isLeaked) this.revision++
      if (life) life.collectedAt = entry.time
    }
    return undefined
  }

  /** Skips lost entries by jumping to `base`, the tree as it was just before `next`. */
  skipTo(base: WireNode[], next: LogEntry): LoggedChange {
    const kept = new Set(base.map((node) => node.id))
    const drop = [...this.nodes.keys()].filter((id) => !kept.has(id)).reverse()
    return this.#change({ seq: next.seq - 1, time: next.time }, { put: base, drop }, undefined)
  }

  /** The tree just after `change`. */
  treeAfter(change: LoggedChange): Nodes {
    const nodes = new Map(this.nodes)
    for (let seq = this.lastSeq; seq > change.seq; seq--) {
      const later = this.changes.get(seq)
      if (later) applyPatch(nodes, { put: [...later.before], drop: later.started.map((life) => life.node.id) })
    }
    return nodes
  }

  /**
   * Returns the change that a command made. A command that waited for a guard ends after the commands that the guard
   * issued.
   */
  changeBy(commandId: number): LoggedChange | undefined {
    return this.changes.get(this.#seqsByCommand.get(commandId)!)
  }

  /** Removes the oldest change, and the nodes that it finished, except leaked nodes. */
  forget(change: LoggedChange): void {
    this.changes.delete(change.seq)
    this.#seqsByCommand.delete(change.entry?.commandId ?? 0)
    for (const life of change.finished) if (stateOf(life) !== 'leaked') this.lives.delete(life.node.id)
  }

  #change(
    { seq, time, trail }: Pick<CommandEntry, 'seq' | 'time' | 'trail'>,
    patch: Patch,
    entry: CommandEntry | undefined,
  ): LoggedChange {
    const { nodes, lives } = this
    const before = [...patch.drop, ...patch.put.map((node) => node.id)].flatMap((id) => nodes.get(id) ?? [])
    const finished = patch.drop.flatMap((id) => (nodes.has(id) && lives.get(id)) || [])
    const fresh = patch.put.filter((node) => !nodes.has(node.id))
    applyPatch(nodes, patch)
    for (const life of finished) Object.assign(life, { finishedSeq: seq, finishedAt: time })
    const started = fresh.map((node) => {
      const life = { page: this, node, path: pathOf(chainTo(nodes, node)), startedSeq: seq, startedAt: time }
      lives.set(node.id, life)
      this.visits.set(node.route, (this.visits.get(node.route) ?? 0) + 1)
      return life
    })
    for (const node of patch.put) lives.get(node.id)!.node = node
    if (patch.put.length || patch.drop.length) this.revision++
    const change = { page: this, seq, time, entry, trail, patch, before, started, finished }
    this.changes.set(seq, change)
    if (entry) this.#seqsByCommand.set(entry.commandId, seq)
    return change
  }
}
