import { now, pause } from '../../../bridge/clock.ts'
import { withoutQuery } from '../../../network/request.ts'
import { RECORDER_LIMITS } from '../../../recording/limits.ts'
import type { ServerAnswer } from '../../../recording/whole/parts.ts'
import type { Sent } from '../../network/requests.ts'
import type { Owner, StepRecorder } from '../step-recorder.ts'
import type { JournalEntry } from '../journal.ts'

/** What an exchange needs of the recorder. */
interface Recorder extends StepRecorder {
  readonly counts: { answers: number }
  /** The streams and sockets with content that is not in the journal yet. */
  readonly growing: Set<Exchange>
  /** Counts `size` against the limit for all recorded content. Returns false if the content does not fit. */
  makeRoom(size: number): boolean
  sawAnswer(): void
}

/**
 * How long to wait before writing a growing answer to the journal. The journal redacts the whole answer on each change,
 * so a larger answer is written less often.
 */
const delayFor = (size: number) => 50 + size / 500

const mebibytes = (size: number) => `${size / 2 ** 20} MiB`

/** Records one request or connection of the page, and its outcome. */
export class Exchange {
  readonly #recorder: Recorder
  readonly #entry: JournalEntry<'answer'>
  /** The step during which the exchange began. */
  readonly #owner: Owner
  readonly #time: number
  readonly #request: string
  #size = 0
  #growth: (() => Partial<ServerAnswer>) | undefined
  #flushedAt = 0
  #isFull = false

  constructor(recorder: Recorder, { method, url }: Pick<Sent, 'method' | 'url'>) {
    this.#recorder = recorder
    this.#owner = recorder.last
    this.#time = recorder.now()
    this.#request = `${method} ${withoutQuery(url)}`
    this.#entry = recorder.journal.add('answer', { time: this.#time, method, url, failure: 'unfinished' })
    recorder.counts.answers++
  }

  /** False once no more of this exchange is recorded. */
  get isKept(): boolean {
    return this.#recorder.isOn && !this.#isFull
  }

  now(): number {
    return this.#recorder.now()
  }

  setRequestBody(requestBody: string): void {
    if (this.#recorder.makeRoom(requestBody.length)) this.#recorder.journal.change(this.#entry, { requestBody })
    else
      this.#recorder.note(
        'gaps',
        `What ${this.#request} sent, which is past the limit of ${mebibytes(RECORDER_LIMITS.answers)} for all.`,
        this.#step,
      )
  }

  /** Removes the exchange from the recording, when the answer shows that it is a part of the app's build. */
  takeBack(): void {
    this.#recorder.counts.answers--
    this.#recorder.journal.change(this.#entry, undefined)
  }

  /** Call this when the page has received the answer, or the head of an answer that continues. */
  settle(fields: Partial<ServerAnswer>): void {
    const { failure, status = 0 } = fields
    this.#growth = undefined
    this.#recorder.sawAnswer()
    this.#recorder.journal.change(this.#entry, { duration: this.now() - this.#time, failure: undefined, ...fields })
    if (failure === 'failed' || failure === 'timeout' || status >= 400)
      this.#recorder.note('failedRequests', `${this.#request}: ${status || 'no answer'}`, this.#step)
  }

  omit(head: Partial<ServerAnswer>, reason: string): void {
    this.settle({ ...head, body: undefined, base64: undefined, chunks: undefined, failure: 'omitted' })
    this.#recorder.note('gaps', `The answer to ${this.#request}, which ${reason}.`, this.#step)
  }

  /** Counts `size` more bytes of content. If the total exceeds a limit, returns a text that names the limit. */
  count(size: number): string | undefined {
    this.#size += size
    const isTooLarge = this.#size > RECORDER_LIMITS.body
    if (!isTooLarge && this.#recorder.makeRoom(size)) return undefined
    this.#isFull = true
    const limit = isTooLarge
      ? `${mebibytes(RECORDER_LIMITS.body)} for one answer`
      : `${mebibytes(RECORDER_LIMITS.answers)} for all`
    return `is past the limit of ${limit}`
  }

  /** Notes a gap for the rest of the answer. The content that has arrived so far is kept. */
  cutShort(reason: string): void {
    this.#recorder.note('gaps', `The rest of ${this.#request}, which ${reason}.`)
  }

  /** Call this when more content has arrived. `fields` is called later, and returns all content so far. */
  grow(fields: () => Partial<ServerAnswer>): void {
    const isDue = !!this.#growth
    this.#growth = fields
    this.#recorder.sawAnswer()
    this.#recorder.growing.add(this)
    if (!isDue) void pause(this.#flushedAt + delayFor(this.#size) - now()).then(() => this.flush())
  }

  flush(): void {
    if (this.#growth) this.#recorder.journal.change(this.#entry, this.#growth())
    this.#growth = undefined
    this.#flushedAt = now()
    this.#recorder.growing.delete(this)
  }

  get #step(): Owner {
    return this.#owner.value ? this.#owner : this.#recorder.last
  }
}
