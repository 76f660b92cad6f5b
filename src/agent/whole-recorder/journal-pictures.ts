import type { JournalPicture } from '../../bridge/wire.ts'
import type { PictureNode } from '../../recording/pictures/format.ts'
import { PartRedactor } from '../../recording/secrets/in-pictures.ts'
import type { Secret } from '../../recording/secrets/known-secrets.ts'
import type { Redactor } from '../../recording/secrets/redactor.ts'
import { maskSplitSecrets } from '../../recording/secrets/split-secrets.ts'

interface Entry {
  kind: string
  value: unknown
}

const pictureIn = ({ kind, value }: Entry) => (kind === 'picture' ? (value as JournalPicture | undefined) : undefined)

const rootsIn = (entries: readonly Entry[]) => entries.flatMap((entry) => pictureIn(entry)?.picture.root ?? [])

/**
 * Redacts the secrets in a journal's pictures. Each entry has only the parts that were new, so one picture spans many
 * entries.
 */
export class JournalPictures {
  readonly #redactor: Redactor
  /** The secrets whose pieces have already been searched for in all pictures. */
  #searched = new WeakSet<Secret>()

  constructor(redactor: Redactor) {
    this.#redactor = redactor
  }

  get hasNewSecrets(): boolean {
    return this.#redactor.known.all.some((secret) => !this.#searched.has(secret))
  }

  redact({ picture, parts, ...rest }: JournalPicture): JournalPicture {
    const partRedactor = new PartRedactor(this.#redactor)
    return { ...rest, picture: this.#redactor.part(picture), parts: parts.map((part) => partRedactor.redact(part)) }
  }

  /** Call it when entries of earlier pages have been read. */
  searchAllAgain(): void {
    this.#searched = new WeakSet()
  }

  /**
   * Searches the pictures in `changed` for all secrets, and the other pictures for the new secrets only. Returns the
   * entries in which it masked something.
   */
  maskSplitSecrets<One extends Entry>(all: Iterable<One>, changed: readonly One[]): One[] {
    const secrets = this.#redactor.known.all
    const [fresh, changedRoots] = [secrets.filter((secret) => !this.#searched.has(secret)), rootsIn(changed)]
    if (fresh.length === 0 && (secrets.length === 0 || changedRoots.length === 0)) return []
    for (const secret of fresh) this.#searched.add(secret)

    const entries = [...all].filter(pictureIn)
    const parts: PictureNode[] = []
    for (const { first, parts: own } of entries.map((entry) => pictureIn(entry)!))
      for (const [index, part] of own.entries()) parts[first + index] = part
    const masked = [
      ...maskSplitSecrets(secrets, parts, changedRoots),
      ...maskSplitSecrets(fresh, parts, rootsIn(entries)),
    ]
    return entries.filter((entry) => {
      const { first, parts: own } = pictureIn(entry)!
      return masked.some((number) => number >= first && number < first + own.length)
    })
  }
}
