import { now, pause, whenIdle } from '../../bridge/clock.ts'
import { undoAll } from '../../core/patch.ts'
import { PICTURE_LIMITS } from '../../recording/limits.ts'
import { PartTable } from '../../recording/pictures/part-table.ts'
import { leftOut } from '../../recording/pictures/step-pictures.ts'
import type { Redactor } from '../../recording/secrets/redactor.ts'
import { listen } from '../page/listen.ts'
import { Snapshotter } from '../pictures/snapshotter.ts'
import { hasTooManyElements, loadFiles, PictureBuilder, shoot, type Shot } from '../pictures/take-picture.ts'
import { safely } from '../page/safely.ts'
import type { Owner, StepRecorder } from './step-recorder.ts'
import type { JournalEntry } from './journal.ts'

/** What taking pictures needs of the recorder. */
interface Recorder extends StepRecorder {
  readonly redactor: Redactor
  readonly counts: { pictureParts: number; pictureSize: number }
}

interface Pending extends Shot {
  /** The `seq` of the journal entry of the picture's step, or of the start. */
  owner: number
  moment: 'before' | 'after'
}

/** In milliseconds. The app gets this long to react to an action before the action's picture is stored. */
const STORE_DELAY = 200
/** In milliseconds: the interval between reads while the page keeps changing, and the length of each read. */
const [READ_INTERVAL, READ_SLICE] = [80, 6]
/** A page that has not changed for this long shows what the last step led to. */
const QUIET = 700
/** The most pictures that are taken of one step's result, if the page keeps changing. */
const MOST_RESULTS = 3
const FULL = `There is no picture, as the pictures before it reached the limit of ${PICTURE_LIMITS.all / 2 ** 20} MiB.`
const FAILED = 'There is no picture, as taking it failed.'

const idle = () => Promise.race([new Promise<void>(whenIdle), pause(500)])

/** Takes a picture for each step of a recording, and one of what the last step has led to. */
export class StepPictures {
  readonly #recorder: Recorder
  readonly #snapshotter: Snapshotter
  readonly #builder: PictureBuilder
  #pending: Pending[] = []
  #storing: Promise<unknown>
  #hovered: WeakRef<Element> | undefined
  #changedAt: number | undefined
  #result: { owner: Owner; count: number; shot: Shot } | undefined

  constructor(recorder: Recorder) {
    this.#recorder = recorder
    this.#snapshotter = new Snapshotter(() => recorder.redactor.rules)
    this.#snapshotter.onChange = () => this.#sawChange()
    this.#builder = new PictureBuilder(new PartTable(recorder.counts.pictureParts))
    this.#storing = recorder.journal.loaded.then(() => this.#rememberEarlierParts())
  }

  /** The addresses of all that the page has loaded. */
  get loadedUrls(): ReadonlySet<string> {
    return this.#snapshotter.files.loadedUrls
  }

  /** How often the page has changed, in its shadow roots and frames too. */
  countChanges(): number {
    return this.#snapshotter.countChanges()
  }

  /** Watches a window for changes and hovers. Returns a function that stops watching. */
  watch(scope: typeof globalThis): () => void {
    const pointerover = (event: Event) => {
      this.#hovered = new WeakRef(event.composedPath()[0] as Element)
    }
    return undoAll(this.#snapshotter.watch(scope), listen(scope, { pointerover }, true))
  }

  /** Call this before the app receives the step's event. */
  takeBefore(step: JournalEntry<'step'>, target: Element | undefined): void {
    this.#queue({ ...this.#shoot(target), owner: step.seq, moment: 'before' })
  }

  /** Takes a picture of the last step's result, which replaces any earlier picture of that result. */
  takeResult(): void {
    const { last: owner, isOn } = this.#recorder
    if (!isOn || !document.body) return
    const [shot, before] = [this.#shoot(), this.#result?.owner === owner ? this.#result : undefined]
    if (before && before.shot.snapshot === shot.snapshot) return
    this.#result = { owner, count: (before?.count ?? 0) + 1, shot }
    this.#queue({ ...shot, owner: owner.seq, moment: 'after' })
  }

  /** Resolves once every picture that has been taken is in the journal. */
  async stored(): Promise<void> {
    await this.#storing
  }

  /**
   * Stores the pending pictures now, for a page that is about to unload. Files that have not been read are left out.
   */
  storeAtOnce(): void {
    while (this.#pending[0]) this.#store(this.#pending[0])
  }

  stop(): void {
    this.#snapshotter.stop()
  }

  #shoot(target?: Element): Shot {
    const time = this.#recorder.now()
    if (this.#recorder.counts.pictureSize > PICTURE_LIMITS.all) return { picture: leftOut({ time }, FULL) }
    return (
      safely(() => shoot(this.#snapshotter, time, target, this.#hovered?.deref())) ?? {
        picture: leftOut({ time }, FAILED),
      }
    )
  }

  #queue(pending: Pending): void {
    const ready = pause(STORE_DELAY)
      .then(idle)
      .then(() => loadFiles(pending))
    this.#pending.push(pending)
    this.#storing = Promise.allSettled([this.#storing, ready]).then(() => this.#store(pending))
  }

  #store(pending: Pending): void {
    if (this.#pending[0] !== pending) return
    this.#pending.shift()
    const { counts, journal } = this.#recorder
    const { table } = this.#builder
    const sizeBefore = table.size
    const picture = safely(() => this.#builder.build(pending)) ?? leftOut(pending.picture, FAILED)
    const { first, parts } = table.takeAdded()
    counts.pictureParts = first + parts.length
    counts.pictureSize += table.size - sizeBefore
    journal.add('picture', { owner: pending.owner, moment: pending.moment, picture, first, parts })
  }

  /** What an earlier page has stored, such as the app's style sheet, is not stored again. */
  #rememberEarlierParts(): void {
    for (const { kind, value } of this.#recorder.journal.all as JournalEntry<'picture'>[])
      if (kind === 'picture')
        value?.parts.forEach((part, index) => this.#builder.table.remember(part, value.first + index))
  }

  #sawChange(): void {
    const isFollowed = this.#changedAt !== undefined
    this.#changedAt = now()
    if (!isFollowed) void this.#followChanges()
  }

  /**
   * Reads the page in idle time, so that little is left to read at a click. Nothing is stored until the page stops
   * changing.
   */
  async #followChanges(): Promise<void> {
    const recorder = this.#recorder
    const readAhead = () =>
      !document.body || hasTooManyElements(document) || this.#snapshotter.prepare(document, READ_SLICE)
    while (recorder.isOn && now() - this.#changedAt! < QUIET) {
      await pause(READ_INTERVAL)
      do await idle()
      while (recorder.isOn && safely(readAhead) === false)
    }
    this.#changedAt = undefined
    // Take no picture during typing. The page may show half of a secret, which the redactor does not recognise yet.
    const isTyping = recorder.last.kind === 'step' && /^(type|edit|paste)$/.test(recorder.last.value?.type ?? '')
    const count = this.#result?.owner === recorder.last ? this.#result.count : 0
    if (!isTyping && count < MOST_RESULTS) this.takeResult()
  }
}
