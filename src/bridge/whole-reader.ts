import type { Recording, Start } from '../recording/format.ts'
import type { PictureNode } from '../recording/pictures/format.ts'
import type { StandIns } from '../recording/whole/parts.ts'
import type { AgentClient } from './connection.ts'
import type { HeardTrail } from './trail.ts'
import type { WireJournalEntry, JournalPicture } from './wire.ts'

const LOST = 'Some steps or answers, which the browser could not store over a page load.'

/**
 * Adds the pictures to the start and to each step. `owners` has the `seq` of the start's entry, followed by the `seq`
 * of each step's entry.
 */
function withPictures(recording: Recording, owners: readonly number[], pictures: readonly JournalPicture[]): Recording {
  if (pictures.length === 0) return recording
  const pictureParts: PictureNode[] = []
  for (const { first, parts } of pictures)
    for (const [index, part] of parts.entries()) pictureParts[first + index] = part
  const latest = new Map(pictures.map(({ owner, moment, picture }) => [`${moment} ${owner}`, picture]))
  function picturesAt(index: number) {
    // A step that loaded a new page is recorded in the new page, so it uses the last picture of the old page.
    const picture = latest.get(`before ${owners[index]}`) ?? latest.get(`after ${owners[index - 1]}`)
    const pictureAfter = index === owners.length - 1 ? latest.get(`after ${owners[index]}`) : undefined
    return { ...(picture && { picture }), ...(pictureAfter && { pictureAfter }) }
  }
  return {
    ...recording,
    start: { ...recording.start, ...picturesAt(0) },
    steps: recording.steps.map((step, index) => ({ ...step, ...picturesAt(index + 1) })),
    pictureParts,
  }
}

/** Keeps a copy of the whole recording that a page is making. Each update transfers only what has changed. */
export class WholeReader {
  /** The id of the copied recording. The reader starts again when the page has a different recording. */
  id: number | undefined
  readonly #journal: number | undefined
  #revision = 0
  #standIns: StandIns = {}
  #isWhole = true
  #reading: Promise<unknown> = Promise.resolve()
  readonly #entries = new Map<number, WireJournalEntry>()

  /** `journal` is the id of an earlier recording to read. */
  constructor(journal?: number) {
    this.#journal = journal
  }

  /**
   * Reads the latest changes, and returns true if anything other than a picture has changed. `isFinal` means that the
   * recording is about to be saved.
   */
  update(agent: AgentClient, isFinal = false): Promise<boolean> {
    const reading = this.#reading.then(() => this.#read(agent, isFinal))
    this.#reading = reading.catch(() => {})
    return reading
  }

  get recording(): Recording {
    const all = this.#inOrder()
    const start: Start = { ...all.find((entry) => entry.kind === 'start')?.value }
    if (!this.#isWhole) start.gaps = [...(start.gaps ?? []), LOST]
    const recording = {
      start,
      ...(Object.keys(this.#standIns).length > 0 && { standIns: this.#standIns }),
      steps: all.flatMap(({ kind, value }) => (kind === 'step' && value) || []),
      answers: all.flatMap(({ kind, value }) => (kind === 'answer' && value) || []),
    }
    const owners = all.flatMap(({ kind, value, seq }) => ((kind === 'start' || kind === 'step') && value ? seq : []))
    return withPictures(
      recording,
      owners,
      all.flatMap(({ kind, value }) => (kind === 'picture' && value) || []),
    )
  }

  /** The trail of each navigation, with the step during which it ended. Steps count from 1, and the start is 0. */
  get trails(): { step: number; heard: HeardTrail }[] {
    const steps = new Map<number, number>()
    let count = 0
    return this.#inOrder().flatMap((entry) => {
      if (entry.kind === 'step') steps.set(entry.seq, entry.value ? ++count : count)
      return entry.kind === 'trail' && entry.value
        ? { step: steps.get(entry.value.owner) ?? 0, heard: entry.value }
        : []
    })
  }

  #inOrder(): WireJournalEntry[] {
    return [...this.#entries.values()].sort((a, b) => a.seq - b.seq)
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
      hasChanged ||= entries.some(({ kind }) => kind !== 'picture')
      if (!hasMore || entries.length === 0) return hasChanged
    }
  }
}
