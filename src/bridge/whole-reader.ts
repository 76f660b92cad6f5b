import type { Recording, Start } from '../recording/format.ts'
import type { StandIns } from '../recording/whole/parts.ts'
import type { AgentClient } from './connection.ts'
import type { JournalEntry } from './wire.ts'

const LOST = 'Some steps or answers, which the browser could not store over a page load.'

/** Keeps a copy of the whole recording that a page is making. Only what has changed crosses. */
export class WholeReader {
  /** Which recording it has. It begins anew when the page has another. */
  id: number | undefined
  readonly #journal: number | undefined
  #revision = 0
  #standIns: StandIns = {}
  #isWhole = true
  #reading: Promise<unknown> = Promise.resolve()
  readonly #entries = new Map<number, JournalEntry>()

  /** `journal` is the id of an earlier recording to read. */
  constructor(journal?: number) {
    this.#journal = journal
  }

  /** True if anything has changed. `isFinal` says that the recording is about to be saved. */
  update(agent: AgentClient, isFinal = false): Promise<boolean> {
    const reading = this.#reading.then(() => this.#read(agent, isFinal))
    this.#reading = reading.catch(() => {})
    return reading
  }

  get recording(): Recording {
    const all = [...this.#entries.values()].sort((a, b) => a.seq - b.seq)
    const start: Start = { ...all.find((entry) => entry.kind === 'start')?.value }
    if (!this.#isWhole) start.gaps = [...(start.gaps ?? []), LOST]
    return {
      start,
      ...(Object.keys(this.#standIns).length > 0 && { standIns: this.#standIns }),
      steps: all.flatMap(({ kind, value }) => (kind === 'step' && value) || []),
      answers: all.flatMap(({ kind, value }) => (kind === 'answer' && value) || []),
    }
  }

  async #read(agent: AgentClient, isFinal: boolean): Promise<boolean> {
    for (let hasChanged = false; ;) {
      const { id, entries, hasMore, isWhole, standIns } = await agent.call('readWhole', {
        after: this.#revision,
        isFinal,
        id: this.#journal,
      })
      const isAnother = this.id !== undefined && id !== this.id
      this.id = id
      if (isAnother) {
        this.#entries.clear()
        this.#revision = 0
        continue
      }
      for (const entry of entries) this.#entries.set(entry.seq, entry)
      this.#revision = entries.at(-1)?.revision ?? this.#revision
      this.#standIns = standIns
      this.#isWhole = isWhole
      hasChanged ||= entries.length > 0
      if (!hasMore || entries.length === 0) return hasChanged
    }
  }
}
