import type { Secret } from '../../recording/secrets/known-secrets.ts'
import { mayBeMadeUp, SEED_GAP, withoutSeed } from '../../recording/secrets/seeds.ts'
import { tracesOf, type Recording } from '../../recording/format.ts'
import { listScripts, readSource } from '../inspection/read-source.ts'
import type { JournalEntry, Journal } from './journal.ts'

/** More scripts than a development server loads for most apps. */
const MAX_SCRIPTS = 500

export const newSeed = () =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(36)).join('')

/** Whether a secret came with the page's HTML or is in the build's scripts, as the key of a public API is. */
async function cameWithPage({ key, value }: Secret): Promise<boolean> {
  const inline = [...document.querySelectorAll('script, meta')].map(({ outerHTML }) => outerHTML)
  if (/[cx]srf/i.test(key) || inline.some((text) => text.includes(value))) return true
  for (const url of listScripts(Array.from(document.scripts, ({ src }) => src)).slice(0, MAX_SCRIPTS))
    if ((await readSource(url).catch(() => undefined))?.includes(value)) return true
  return false
}

function recordingOf(entries: readonly JournalEntry[]): Recording {
  const valuesOf = <Kind extends JournalEntry['kind']>(wanted: Kind) =>
    entries.flatMap(({ kind, value }) => (kind === wanted && value) || []) as NonNullable<JournalEntry<Kind>['value']>[]
  return { start: valuesOf('start')[0], steps: valuesOf('step'), answers: valuesOf('answer') }
}

/** Removes the random seeds from a journal when the page may have generated a secret with `Math.random`. */
export class SeedGuard {
  readonly #journal: Journal
  /** The seeds that have been removed until it is known where a secret came from. */
  readonly #withheld = new Map<JournalEntry<'step'>, string>()
  #isClear = Promise.resolve(true)

  constructor(journal: Journal) {
    this.#journal = journal
  }

  /** `secrets` are the new secrets, and `entries` are all the entries that contain any of them. */
  check(secrets: readonly Secret[], entries: readonly JournalEntry[]): void {
    const isMadeUp = (secret: Secret) =>
      /^(found|struck)$/.test(secret.origin) && mayBeMadeUp(recordingOf(entries), secret)
    const suspects = secrets.filter(isMadeUp)
    if (suspects.length === 0) return
    for (const entry of this.#journal.all as JournalEntry<'step'>[]) {
      const { seed } = tracesOf(entry.value)
      if (seed === undefined) continue
      this.#withheld.set(entry, seed)
      this.#journal.change(entry, withoutSeed(entry.value!))
    }
    if (this.#withheld.size === 0) return
    const before = this.#isClear
    const checking = Promise.all([before, ...suspects.map(cameWithPage)]).then((all) => all.every(Boolean))
    this.#isClear = checking
    void checking.then((isClear) => checking === this.#isClear && this.#conclude(isClear))
  }

  #conclude(isClear: boolean): void {
    for (const [entry, seed] of isClear ? this.#withheld : []) {
      const gaps = tracesOf(entry.value).gaps?.filter((gap) => gap !== SEED_GAP)
      this.#journal.change(entry, { seed, gaps: gaps?.length ? gaps : undefined })
    }
    this.#withheld.clear()
    this.#isClear = Promise.resolve(true)
  }
}
