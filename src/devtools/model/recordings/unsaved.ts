import { delMany, get, getMany, keys, set, setMany } from 'idb-keyval'
import { unlessGone, type AgentClient } from '../../../bridge/connection.ts'
import { scriptsThrough, TracedReader } from '../../../causes/traced-reader.ts'
import type { Recording } from '../../../recording/format.ts'
import { tidyPictures } from '../../../recording/pictures/tidy.ts'

/** A recording that is in no file. Its id is the time at which it began, or at which it was opened. */
export interface Draft {
  id: number
  name: string
  steps: number
  /** The host of the app's page. */
  page: string
}

const DAY = 86_400_000

export const RECORDED_HERE = 'Recorded here'

/**
 * The recordings that would otherwise be lost, to be offered again. A whole one is in its page's journal from its first
 * step on. The rest, and all that is edited in the panel, is kept in the panel's own storage.
 */
export class Unsaved {
  drafts: Draft[] = []
  readonly #agent: () => AgentClient | undefined
  readonly #changed: () => void
  readonly #page: string

  /** `page` is the host of the app's page, where that is known with no agent. */
  constructor(agent: () => AgentClient | undefined, changed: () => void, page = '') {
    this.#page = page
    this.#agent = agent
    this.#changed = changed
  }

  async refresh(): Promise<void> {
    const agent = this.#agent()
    const page = this.#page || (agent?.info.page ?? '')
    const own = (await getMany<Draft>((await keys<string>()).filter((key) => key.startsWith('draft ')))).filter(
      (one) => !!one,
    )
    const journals = (agent?.info.frame === false && (await agent.call('listJournals', {}).catch(unlessGone))) || []
    const drafts = own.filter((draft) => draft.page === page)
    for (const { id, steps } of journals.filter((journal) => !own.some((draft) => draft.id === journal.id))) {
      if (steps > ((await get<number>(`saved ${id}`)) ?? 0)) drafts.push({ id, name: RECORDED_HERE, steps, page })
      // Another tab may still be writing to a younger one.
      else if (id < Date.now() - DAY) await this.#drop(id)
    }
    this.drafts = drafts.sort((a, b) => b.id - a.id)
    this.#changed()
  }

  /** Keeps a copy, unless just these steps have been saved. */
  async keep(id: number, name: string, recording: Recording): Promise<void> {
    const steps = recording.steps.length
    if (steps === 0 || steps === (await get(`saved ${id}`))) return
    const draft: Draft = { id, name, steps, page: this.#page || (this.#agent()?.info.page ?? '') }
    await setMany([
      [`draft ${id}`, draft],
      [`recording ${id}`, recording],
    ])
    await this.refresh()
  }

  /** With no `steps`, it has been changed since it was saved. */
  async markSaved(id: number, steps: number | undefined): Promise<void> {
    await set(`saved ${id}`, steps)
    if (steps !== undefined) await delMany([`draft ${id}`, `recording ${id}`])
    await this.refresh()
  }

  async hasCopy(id: number): Promise<boolean> {
    return !!(await get(`draft ${id}`))
  }

  async read({ id }: Pick<Draft, 'id'>): Promise<Recording> {
    const own = await get<Recording>(`recording ${id}`)
    if (own) return own
    const agent = this.#agent()
    if (!agent)
      throw new Error(
        'This recording is kept by the app’s page, which is not open. Open the app, and then this recording.',
      )
    // The scripts of a later page may be of another build, whose lines would be wrong.
    const isOfThisPage = (await agent.call('status', {})).whole?.id === id
    const reader = new TracedReader(
      scriptsThrough(() => (isOfThisPage ? agent : undefined)),
      id,
    )
    await reader.update(agent, true)
    await reader.trace()
    return tidyPictures(reader.recording)
  }

  async discard({ id }: Draft): Promise<void> {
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
