import { pause } from '../../bridge/clock.ts'
import type { HeardTrail } from '../../bridge/trail.ts'
import type { WireJournalEntry, JournalPicture } from '../../bridge/wire.ts'
import { parseJson } from '../../core/values/values.ts'
import { decodeText, fromBase64, toBase64 } from '../../recording/bytes.ts'
import type { Start, Step } from '../../recording/format.ts'
import type { Secret } from '../../recording/secrets/known-secrets.ts'
import type { Redactor } from '../../recording/secrets/redactor.ts'
import type { ServerAnswer, StandIns } from '../../recording/whole/parts.ts'
import { safely } from '../page/safely.ts'
import { clearShelf, putAll, readShelf } from '../storage/own-database.ts'
import { JournalPictures } from './journal-pictures.ts'

interface Values {
  start: Start
  step: Step
  answer: ServerAnswer
  picture: JournalPicture
  trail: HeardTrail & { owner: number }
}

/** An entry of the journal. An entry that was removed has no value. */
export interface JournalEntry<Kind extends keyof Values = keyof Values> {
  seq: number
  revision: number
  kind: Kind
  value: Values[Kind] | undefined
}

/** The journal's state that a page saves for the next page. */
export interface JournalState {
  /** When the recording began. */
  id: number
  seq?: number
  revision?: number
  unsaved?: JournalEntry[]
  standIns?: StandIns
  /**
   * The known secrets, encrypted with the pad (a random XOR key) in IndexedDB. A page that unloaded before it had read
   * that pad includes its own pad here.
   */
  sealed?: { secrets: string; pad?: string | undefined }[]
}

const FLUSH_DELAY = 150
const BATCH_BUDGET = 4_000_000
const PAD_BYTES = 60_000

const randomBytes = (length: number) => crypto.getRandomValues(new Uint8Array(length))
const xor = (bytes: Uint8Array, pad: Uint8Array) => bytes.map((byte, at) => byte ^ pad[at]!)

/** Returns each stored journal's id, stand-ins and number of steps. */
export const listJournals = () => readShelf('journals') as Promise<{ id: number; steps: number; standIns: StandIns }[]>

export const dropJournal = (id: number) =>
  Promise.all([clearShelf(`recording ${id}`), clearShelf('journals', id), clearShelf('pads', id)])

/** Keeps the entries of a whole recording in IndexedDB. Every entry is redacted before it is stored or read. */
export class Journal {
  readonly id: number
  /** Is called after each flush. */
  onChange = () => {}
  /** Is called once if entries cannot be stored, and so would be lost in a page load. */
  onLoss = () => {}
  /** Is called with new secrets and the entries that contain them, before those entries are stored. */
  onSecrets = (_secrets: Secret[], _entries: JournalEntry[]) => {}
  /**
   * Pauses flushing while a secret is being typed. An entry may contain the start of the secret, which the redactor
   * does not recognise yet.
   */
  isHeld = false
  /** Resolves once the entries of earlier pages have been read. */
  readonly loaded: Promise<void>
  readonly #pictures: JournalPictures
  #seq: number
  #revision: number
  readonly #sealed: NonNullable<JournalState['sealed']>
  #pad: Uint8Array | undefined
  #isDue = false
  /** How many of the redactor's needles the entries have been searched for. */
  #searched = 0
  #newSecrets: Secret[] = []
  readonly #redactor: Redactor
  readonly #entries = new Map<number, JournalEntry>()
  readonly #changed = new Set<JournalEntry>()
  readonly #unsaved = new Set<JournalEntry>()

  constructor(redactor: Redactor, { id, seq = 0, revision = 0, unsaved = [], standIns, sealed = [] }: JournalState) {
    ;[this.id, this.#redactor, this.#seq, this.#revision, this.#sealed] = [id, redactor, seq, revision, sealed]
    Object.assign(redactor.known.standIns, standIns)
    redactor.known.onLearn = (secret) => this.#newSecrets.push(secret)
    for (const entry of unsaved) this.#touch(entry)
    this.#pictures = new JournalPictures(redactor)
    this.loaded = this.#load()
  }

  add<Kind extends keyof Values>(kind: Kind, value: Values[Kind]): JournalEntry<Kind> {
    const entry = { seq: ++this.#seq, revision: 0, kind, value }
    this.#touch(entry)
    return entry
  }

  change<Kind extends keyof Values>(entry: JournalEntry<Kind>, fields: Partial<Values[Kind]> | undefined): void {
    entry.value = fields && entry.value && { ...entry.value, ...fields }
    this.#touch(entry)
  }

  get all(): JournalEntry[] {
    return [...this.#entries.values()]
  }

  async steps(): Promise<JournalEntry<'step'>[]> {
    await this.loaded
    return this.#steps().sort((a, b) => a.seq - b.seq)
  }

  /** What has changed since the revision `after`, the earliest change first. */
  async read(after: number) {
    await this.loaded
    this.#flush()
    const newer = [...this.#entries.values()]
      .filter((entry) => entry.revision > after && !this.#changed.has(entry))
      .sort((a, b) => a.revision - b.revision)
    let size = 0
    const entries: WireJournalEntry[] = []
    for (const entry of newer) {
      if (size >= BATCH_BUDGET) break
      size += JSON.stringify(entry).length
      entries.push(entry as WireJournalEntry)
    }
    const [hasMore, isWhole] = [entries.length < newer.length, this.#entries.size >= this.#seq]
    return { id: this.id, entries, hasMore, isWhole, standIns: this.#redactor.standIns() }
  }

  /**
   * Returns the state for the next page. The state includes `kept` even if that entry is stored, since the next page
   * needs it at once.
   */
  leave(kept: JournalEntry): JournalState {
    this.#flush()
    const { standIns, all } = this.#redactor.known
    // No rule can find a secret again that a person typed or struck out, so such secrets are dropped last.
    const secrets = all.sort((a, b) => Number(a.origin !== 'found') - Number(b.origin !== 'found'))
    const encode = () => new TextEncoder().encode(JSON.stringify(secrets))
    while (encode().length > PAD_BYTES) secrets.splice(0, Math.ceil(secrets.length / 10))
    const pad = this.#pad ?? randomBytes(encode().length)
    const sealed = [
      ...this.#sealed,
      { secrets: toBase64(xor(encode(), pad)), pad: this.#pad ? undefined : toBase64(pad) },
    ]
    const unsaved = [...new Set([kept, ...this.#unsaved])]
    return { id: this.id, seq: this.#seq, revision: this.#revision, unsaved, standIns, sealed }
  }

  #steps = () =>
    [...this.#entries.values()].filter(({ kind, value }) => kind === 'step' && value) as JournalEntry<'step'>[]

  #touch(entry: JournalEntry): void {
    this.#entries.set(entry.seq, entry)
    this.#changed.add(entry)
    if (this.#isDue) return
    this.#isDue = true
    void Promise.all([pause(FLUSH_DELAY), this.loaded]).then(() => {
      this.#isDue = false
      safely(() => this.#flush())
    })
  }

  #flush(): void {
    if (this.isHeld) return
    const { needles } = this.#redactor.known
    const saving = new Set<JournalEntry>()
    while (this.#changed.size > 0 || (this.#pad && this.#searched < needles.length) || this.#pictures.hasNewSecrets) {
      for (const entry of this.#pictures.maskSplitSecrets(this.#entries.values(), [...this.#changed]))
        this.#changed.add(entry)
      for (const entry of this.#changed) saving.add(this.#redact(entry))
      this.#changed.clear()
      this.#redactor.standIns()
      if (this.#pad) {
        const unsearched = needles.slice(this.#searched)
        this.#searched = needles.length
        this.#findAgain(unsearched)
      }
      if (this.#pad && this.#changed.size === 0) this.onSecrets(this.#newSecrets.splice(0), [...saving])
    }
    if (saving.size === 0) return
    void this.#save([...saving])
    this.onChange()
  }

  #redact(entry: JournalEntry): JournalEntry {
    const { kind, value } = entry
    const redactor = this.#redactor
    entry.revision = ++this.#revision
    // If redacting throws, nothing of the entry is kept.
    entry.value =
      value &&
      safely(() => {
        if (kind === 'picture') return this.#pictures.redact(value as JournalPicture)
        return kind === 'answer' ? redactor.answer(value as ServerAnswer) : redactor.part(value)
      })
    return entry
  }

  /** Marks entries to be redacted again. A value may have been recorded before it was known to be a secret. */
  #findAgain(needles: readonly string[]): void {
    for (const entry of needles.length > 0 ? this.#entries.values() : []) {
      const text = JSON.stringify(entry.value ?? null).toLowerCase()
      // Base64 content and typed keys do not contain a secret as plain text, so they are always redacted again.
      if (/"(base64|keys)":/.test(text) || needles.some((needle) => text.includes(needle))) this.#changed.add(entry)
    }
  }

  async #save(entries: JournalEntry[]): Promise<void> {
    const { id } = this
    const copies = entries.map((entry) => ({ ...entry }))
    for (const entry of entries) this.#unsaved.add(entry)
    const summary = { id, steps: this.#steps().length, standIns: this.#redactor.standIns() }
    const items: [string, number, unknown][] = copies.map((copy) => [`recording ${id}`, copy.seq, copy])
    // These are written on every save, since the app may delete every database when its user signs out.
    if (this.#pad) items.push(['journals', id, summary], ['pads', id, this.#pad])
    try {
      await putAll(items)
      for (const [at, entry] of entries.entries())
        if (entry.revision === copies[at]!.revision) this.#unsaved.delete(entry)
    } catch {
      const tell = this.onLoss
      this.onLoss = () => {}
      tell()
    }
  }

  async #load(): Promise<void> {
    const read = Promise.all([readShelf(`recording ${this.id}`), readShelf('pads', this.id)])
    const [entries = [], [stored] = []] = await read.catch(() => [])
    for (const entry of entries as JournalEntry[])
      if (!this.#entries.has(entry.seq)) this.#entries.set(entry.seq, entry)
    const own = (stored as Uint8Array | undefined) ?? randomBytes(PAD_BYTES)
    if (!stored) await putAll([['pads', this.id, own]]).catch(() => {})
    this.#pad = own
    const { known } = this.#redactor
    const unsearched = known.needles.slice()
    const checked = new Set<string>()
    for (const { secrets, pad } of this.#sealed.splice(0)) {
      const text = decodeText(xor(fromBase64(secrets), pad ? fromBase64(pad) : own))
      const met = (parseJson(text) ?? []) as Secret[]
      for (const secret of met) known.learn(secret)
      // Only a page that had the stored pad has removed its secrets from the stored entries. Otherwise, the empty
      // needle makes every entry be redacted again.
      if (pad) unsearched.push('')
      else for (const { value } of met) checked.add(value)
    }
    this.#newSecrets = this.#newSecrets.filter(({ value }) => !checked.has(value))
    this.#searched = known.needles.length
    this.#pictures.searchAllAgain()
    this.#findAgain(unsearched)
  }
}
