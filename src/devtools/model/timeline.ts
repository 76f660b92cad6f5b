import type { ResultOf } from '../../bridge/methods.ts'
import { Causes } from './causes.ts'
import type { LoggedChange, Life, PageLog } from './page-log.ts'
import { Warnings } from './warnings.ts'

/** A row of the timeline. */
export type Line =
  | { readonly type: 'change'; readonly change: LoggedChange; readonly size: number }
  | { readonly type: 'started' | 'finished'; readonly change: LoggedChange; readonly life: Life }
  | { readonly type: 'error' | 'notice'; readonly text: string }

export interface TimelineLimits {
  lines: number
  /** The total size of the entries as JSON. */
  characters: number
}

const LIMITS: TimelineLimits = { lines: 120_000, characters: 64_000_000 }

const sizeOf = (line: Line) => ('size' in line ? line.size : 'text' in line ? line.text.length : 0)

/** Everything that agents have reported to the panel, across page loads and up to the limits. */
export class Timeline {
  /** New lines are appended in place. The array is replaced whenever old lines are dropped. */
  lines: Line[] = []
  /** In the order in which they started. Grows in place, like `lines`. */
  lives: Life[] = []
  /** The number of commands that were dropped to stay within the limits. */
  dropped = 0
  /** The time of the latest entry. */
  now = 0
  readonly warnings = new Warnings()
  readonly causes = new Causes((finding, change) => this.warnings.addFinding(finding, change))
  #size = 0
  readonly #limits: TimelineLimits

  constructor(limits = LIMITS) {
    this.#limits = limits
  }

  /**
   * Adds a batch from the agent of `page`, and returns the new changes. Entries that were already added are skipped.
   */
  add(page: PageLog, { base, entries }: Pick<ResultOf<'read'>, 'base' | 'entries'>): LoggedChange[] {
    const changes: LoggedChange[] = []
    for (const entry of entries) {
      if (entry.seq <= page.lastSeq) continue
      if (base && entry === entries[0]) {
        const lost = (entry.seq - 1 - page.lastSeq).toLocaleString('en')
        this.notice(`The page's buffer overflowed: ${lost} events were lost. The graph is still exact.`)
        this.#addChange(page.skipTo(base, entry))
      }
      this.now = entry.time
      const change = page.add(entry)
      if (entry.type === 'error') this.#push({ type: 'error', text: entry.message })
      if (!change) continue
      this.#addChange(change)
      changes.push(change)
    }
    if (this.lines.length > this.#limits.lines || this.#size > this.#limits.characters) this.#trim(0.9)
    return changes
  }

  notice(text: string): void {
    this.#push({ type: 'notice', text })
  }

  /** Empties the log. Running nodes are kept. */
  clear(): void {
    this.#trim(0)
    this.dropped = 0
    this.warnings.clear()
  }

  #push(line: Line): void {
    this.lines.push(line)
    this.#size += sizeOf(line)
  }

  #addChange(change: LoggedChange): void {
    this.#push({ type: 'change', change, size: JSON.stringify(change.entry ?? change.patch).length })
    for (const life of change.finished) this.#push({ type: 'finished', change, life })
    for (const life of change.started) {
      this.#push({ type: 'started', change, life })
      this.lives.push(life)
    }
    this.warnings.review(change)
  }

  #trim(share: number): void {
    const { lines } = this
    const isOver = (at: number) =>
      lines.length - at > this.#limits.lines * share || this.#size > this.#limits.characters * share
    let cut = 0
    for (; cut < lines.length && (isOver(cut) || 'life' in lines[cut]!); cut++) {
      const line = lines[cut]!
      this.#size -= sizeOf(line)
      if (line.type !== 'change') continue
      line.change.page.forget(line.change)
      if (line.change.entry) this.dropped++
    }
    this.lines = lines.slice(cut)
    this.lives = this.lives.filter((life) => life.page.lives.has(life.node.id))
  }
}
