import { pause } from '../../bridge/clock.ts'
import type { JournalEntry } from '../../bridge/wire.ts'
import type { Start, Step } from '../../recording/format.ts'
import type { ServerAnswer, StandIns } from '../../recording/whole/parts.ts'
import { Scrubber } from '../../recording/whole/secrets/scrubber.ts'
import { Vault } from '../../recording/whole/secrets/vault.ts'
import { safely } from '../safely.ts'
import { clearShelf, clearShelves, putAll, readShelf } from '../storage/own-database.ts'

interface Values {
  start: Start
  step: Step
  answer: ServerAnswer
}

type Kind = keyof Values
type ValueOf<K extends Kind> = Values[K]

/** One that was taken back has no value. */
export interface Entry<K extends Kind = Kind> {
  seq: number
  revision: number
  kind: K
  value: ValueOf<K> | undefined
}

/** What a page leaves for the next. Only here do the secrets stand, and only for that moment. */
export interface JournalState {
  id: string
  seq: number
  revision: number
  unsaved: Entry[]
  standIns: StandIns
  known: [value: string, key: string][]
}

const FLUSH_DELAY = 150
const BATCH_BUDGET = 4_000_000
const DAY = 86_400_000

/** They sort by age, so that those of closed tabs can be cleared at once. */
const idAt = (time: number) => `recording ${time}`

/** The entries of a whole recording, in IndexedDB. None is stored or read before its secrets are out. */
export class Journal {
  readonly id: string
  readonly scrubber: Scrubber
  /** Is told after each flush. */
  onChange = () => {}
  /** Is told once if entries cannot be stored, and so would not outlast a page load. */
  onLoss = () => {}
  #seq: number
  #revision: number
  #isLoaded: boolean
  #isDue = false
  readonly #loading: Promise<void>
  readonly #entries = new Map<number, Entry>()
  readonly #changed = new Set<Entry>()
  readonly #unsaved = new Set<Entry>()

  constructor(state?: JournalState) {
    this.id = state?.id ?? idAt(Date.now())
    this.#seq = state?.seq ?? 0
    this.#revision = state?.revision ?? 0
    this.scrubber = new Scrubber(new Vault(state?.standIns, state?.known))
    for (const entry of state?.unsaved ?? []) this.#touch(entry)
    this.#isLoaded = !state
    this.#loading = (state ? this.#load() : clearShelves(idAt(0), idAt(Date.now() - DAY))).then(
      () => void (this.#isLoaded = true),
      () => void (this.#isLoaded = true),
    )
  }

  add<K extends Kind>(kind: K, value: ValueOf<K>): Entry<K> {
    const entry = { seq: ++this.#seq, revision: 0, kind, value }
    this.#touch(entry)
    return entry
  }

  change<K extends Kind>(entry: Entry<K>, fields: Partial<ValueOf<K>> | undefined): void {
    entry.value = fields && entry.value && { ...entry.value, ...fields }
    this.#touch(entry)
  }

  /** For when more keys have come to be secret. */
  scrubAgain(): void {
    void this.#loading.then(() => this.#entries.forEach((entry) => this.#touch(entry)))
  }

  async all<K extends Kind>(kind: K): Promise<Entry<K>[]> {
    await this.#loading
    const entries = [...this.#entries.values()].filter((entry) => entry.kind === kind && !!entry.value) as Entry<K>[]
    return entries.sort((a, b) => a.seq - b.seq)
  }

  /** What has changed since the revision `after`, the earliest change first. */
  async read(after: number) {
    await this.#loading
    this.flush()
    const newer = [...this.#entries.values()]
      .filter(({ revision }) => revision > after)
      .sort((a, b) => a.revision - b.revision)
    let size = 0
    const entries = newer.filter((entry) => size < BATCH_BUDGET && (size += JSON.stringify(entry).length))
    const isWhole = this.#entries.size >= this.#seq
    return {
      id: this.id,
      entries: entries as JournalEntry[],
      hasMore: entries.length < newer.length,
      isWhole,
      standIns: this.scrubber.standIns(),
    }
  }

  flush(): void {
    const { newNeedles } = this.scrubber.vault
    const saving = new Set<Entry>()
    while (this.#changed.size > 0 || (this.#isLoaded && newNeedles.length > 0)) {
      for (const entry of this.#changed) {
        this.#scrub(entry)
        saving.add(entry)
      }
      this.#changed.clear()
      this.scrubber.standIns()
      if (this.#isLoaded) this.#findAgain(newNeedles.splice(0))
    }
    if (saving.size === 0) return
    void this.#save([...saving])
    this.onChange()
  }

  /** `kept` goes along though it is stored, as the next page needs it at once. */
  leave(kept: Entry): JournalState {
    this.flush()
    const { standIns, known } = this.scrubber.vault
    const unsaved = [...new Set([kept, ...this.#unsaved])]
    return { id: this.id, seq: this.#seq, revision: this.#revision, unsaved, standIns, known: [...known] }
  }

  discard(): void {
    this.#changed.clear()
    clearShelf(this.id).catch(() => {})
  }

  #touch(entry: Entry): void {
    this.#entries.set(entry.seq, entry)
    this.#changed.add(entry)
    if (this.#isDue) return
    this.#isDue = true
    void pause(FLUSH_DELAY).then(() => ((this.#isDue = false), safely(() => this.flush())))
  }

  #scrub(entry: Entry): void {
    const { scrubber } = this
    const { kind, value } = entry
    // If scrubbing throws, nothing of it is kept.
    entry.value = undefined
    entry.revision = ++this.#revision
    entry.value =
      value && safely(() => (kind === 'answer' ? scrubber.answer(value as ValueOf<'answer'>) : scrubber.part(value)))
  }

  /** A secret may have turned up before it was known for one. */
  #findAgain(needles: readonly string[]): void {
    if (needles.length === 0) return
    for (const entry of this.#entries.values()) {
      const text = JSON.stringify(entry.value ?? null)
      if (text.includes('"base64":') || needles.some((needle) => text.includes(needle))) this.#changed.add(entry)
    }
  }

  async #save(entries: Entry[]): Promise<void> {
    const copies = entries.map((entry) => ({ ...entry }))
    for (const entry of entries) this.#unsaved.add(entry)
    try {
      await putAll(copies.map((copy) => [[this.id, copy.seq], copy]))
      for (const [at, entry] of entries.entries())
        if (entry.revision === copies[at]!.revision) this.#unsaved.delete(entry)
    } catch {
      const tell = this.onLoss
      this.onLoss = () => {}
      tell()
    }
  }

  async #load(): Promise<void> {
    for (const entry of (await readShelf(this.id)) as Entry[])
      if (!this.#entries.has(entry.seq)) this.#entries.set(entry.seq, entry)
  }
}
