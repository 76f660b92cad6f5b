import { delMany, get, getMany, keys, set, setMany } from 'idb-keyval'
import { unlessGone, type AgentClient } from '../../../bridge/connection.ts'
import { scriptsThrough, TracedReader } from '../../../causes/traced-reader.ts'
import { Tracer } from '../../../causes/tracer.ts'
import type { Recording } from '../../../recording/format.ts'
import { tidyPictures } from '../../../recording/pictures/tidy.ts'

/** A recording that has not been saved to a file. Its id is the time at which it began or was opened. */
export interface UnsavedRecording {
  id: number
  name: string
  steps: number
  /** The host of the app's page. */
  page: string
}

const DAY = 86_400_000

export const RECORDED_HERE = 'Recorded here'

/**
 * Keeps unsaved recordings, so that they can be offered again. A whole recording is in its page's journal from its
 * first step. Other recordings, and all recordings edited in the panel, are kept in the panel's own storage.
 */
export class Unsaved {
  drafts: UnsavedRecording[] = []
  readonly #agent: () => AgentClient | undefined
  readonly #changed: () => void
  readonly #page: string

  /** `page` is the host of the app's page, if that is known without an agent. */
  constructor(agent: () => AgentClient | undefined, changed: () => void, page = '') {
    this.#page = page
    this.#agent = agent
    this.#changed = changed
  }

  async refresh(): Promise<void> {
    const agent = this.#agent()
    const page = this.#page || (agent?.info.page ?? '')
    const own = (
      await getMany<UnsavedRecording>((await keys<string>()).filter((key) => key.startsWith('draft ')))
    ).filter((one) => !!one)
    const journals = (agent?.info.frame === false && (await agent.call('listJournals', {}).catch(unlessGone))) || []
    const drafts = own.filter((draft) => draft.page === page)
    for (const { id, steps } of journals.filter((journal) => !own.some((draft) => draft.id === journal.id))) {
      if (steps > ((await get<number>(`saved ${id}`)) ?? 0)) drafts.push({ id, name: RECORDED_HERE, steps, page })
      // Drop only journals older than a day, because another tab may still be writing to a newer journal.
      else if (id < Date.now() - DAY) await this.#drop(id)
    }
    this.drafts = drafts.sort((a, b) => b.id - a.id)
    this.#changed()
  }

  /** Stores a copy, unless the recording is empty or has already been saved with this number of steps. */
  async keep(id: number, name: string, recording: Recording): Promise<void> {
    const steps = recording.steps.length
    if (steps === 0 || steps === (await get(`saved ${id}`))) return
    const draft: UnsavedRecording = { id, name, steps, page: this.#page || (this.#agent()?.info.page ?? '') }
    await setMany([
      [`draft ${id}`, draft],
      [`recording ${id}`, recording],
    ])
    await this.refresh()
  }

  /** Records how many steps were saved. Undefined `steps` means that the recording has changed since it was saved. */
  async markSaved(id: number, steps: number | undefined): Promise<void> {
    await set(`saved ${id}`, steps)
    if (steps !== undefined) await delMany([`draft ${id}`, `recording ${id}`])
    await this.refresh()
  }

  async hasCopy(id: number): Promise<boolean> {
    return !!(await get(`draft ${id}`))
  }

  async read({ id }: Pick<UnsavedRecording, 'id'>): Promise<Recording> {
    const own = await get<Recording>(`recording ${id}`)
    if (own) return own
    const agent = this.#agent()
    if (!agent)
      throw new Error(
        'This recording is kept by the app’s page, which is not open. Open the app, and then this recording.',
      )
    // Trace causes only in the recording's own page: a later page may run another build, with different lines.
    const isOfThisPage = (await agent.call('status', {})).whole?.id === id
    const reader = new TracedReader(new Tracer(scriptsThrough(() => (isOfThisPage ? agent : undefined))), id)
    await reader.update(agent, true)
    await reader.trace()
    return tidyPictures(reader.recording)
  }

  async discard({ id }: UnsavedRecording): Promise<void> {
    await this.#drop(id)
    await this.refresh()
  }

  async #drop(id: number): Promise<void> {
    await delMany(['draft', 'recording', 'saved'].map((kind) => `${kind} ${id}`))
    const agent = this.#agent()
    const journals = agent?.info.frame === false ? await agent.call('listJournals', {}) : []
    if (journals.some((journal) => journal.id === id)) await agent!.call('dropJournal', { id })
  }
}
