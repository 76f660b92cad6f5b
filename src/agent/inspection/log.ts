import { epochTime } from '../../bridge/clock.ts'
import { applyPatch, type LogEntry, type WireNode } from '../../bridge/wire.ts'

/** In characters of JSON: about 15,000 ordinary commands. */
const LOG_BUDGET = 16_000_000
/**
 * In characters of JSON. This is far below the 64 MiB limit of an extension's port, and small enough for the panel to
 * process between two frames.
 */
const BATCH_BUDGET = 1_000_000

type Unstamped<E> = E extends LogEntry ? Omit<E, 'seq' | 'time'> : never

/**
 * The agent's log of events, in order and limited in size. Entries are kept as JSON text, which is compact and cannot
 * retain an app object. When old entries no longer fit, their changes are applied to the tree that the log starts from.
 */
export class Log {
  lastSeq = 0
  #lines: string[] = []
  /** The index in `#lines` of the oldest entry kept. */
  #head = 0
  #size = 0
  readonly #base = new Map<number, WireNode>()
  readonly #budget: number

  constructor(budget = LOG_BUDGET) {
    this.#budget = budget
  }

  append(entry: Unstamped<LogEntry>): number {
    const line = JSON.stringify({ seq: ++this.lastSeq, time: epochTime(), ...entry })
    this.#lines.push(line)
    this.#size += line.length
    while (this.#size > this.#budget && this.#head < this.#lines.length - 1) this.#foldOldest()
    return this.lastSeq
  }

  read(after: number): { base?: WireNode[]; entries: LogEntry[] } {
    const firstSeq = this.lastSeq - (this.#lines.length - this.#head) + 1
    const entries: LogEntry[] = []
    let size = 0
    const first = this.#head + Math.max(after + 1 - firstSeq, 0)
    for (let at = first; at < this.#lines.length && size < BATCH_BUDGET; at++) {
      size += this.#lines[at]!.length
      entries.push(JSON.parse(this.#lines[at]!) as LogEntry)
    }
    return after + 1 < firstSeq ? { base: [...this.#base.values()], entries } : { entries }
  }

  #foldOldest(): void {
    const line = this.#lines[this.#head]!
    this.#lines[this.#head++] = ''
    this.#size -= line.length
    const entry = JSON.parse(line) as LogEntry
    if ('put' in entry) applyPatch(this.#base, entry)
    if (this.#head * 2 < this.#lines.length) return
    this.#lines = this.#lines.slice(this.#head)
    this.#head = 0
  }
}
