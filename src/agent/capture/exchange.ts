import { now, pause } from '../../bridge/clock.ts'
import { withoutQuery } from '../../network/request.ts'
import { CAPTURE_LIMITS } from '../../recording/limits.ts'
import type { ServerAnswer } from '../../recording/whole/parts.ts'
import type { Sent } from '../network/requests.ts'
import type { Capture, Owner } from './capture.ts'
import type { Entry } from './journal.ts'

/** The journal redacts a whole answer each time that it changes, so one that grows is given to it the less often the larger it is. */
const delayFor = (size: number) => 50 + size / 500

const mebibytes = (size: number) => `${size / 2 ** 20} MiB`

/** One request or connection of the page's, and what becomes of it. */
export class Exchange {
  readonly #capture: Capture
  readonly #entry: Entry<'answer'>
  /** The step during which it began. */
  readonly #owner: Owner
  readonly #time: number
  readonly #request: string
  #size = 0
  #growth: (() => Partial<ServerAnswer>) | undefined
  #flushedAt = 0
  #isFull = false

  constructor(capture: Capture, { method, url }: Pick<Sent, 'method' | 'url'>) {
    this.#capture = capture
    this.#owner = capture.last
    this.#time = capture.now()
    this.#request = `${method} ${withoutQuery(url)}`
    this.#entry = capture.journal.add('answer', { time: this.#time, method, url, failure: 'unfinished' })
    capture.counts.answers++
  }

  /** False once nothing more of it is kept. */
  get isKept(): boolean {
    return this.#capture.isOn && !this.#isFull
  }

  now(): number {
    return this.#capture.now()
  }

  setRequestBody(requestBody: string): void {
    if (this.#capture.makeRoom(requestBody.length)) this.#capture.journal.change(this.#entry, { requestBody })
    else
      this.#capture.note(
        'gaps',
        `What ${this.#request} sent, which is past the limit of ${mebibytes(CAPTURE_LIMITS.answers)} for all.`,
        this.#step,
      )
  }

  /** The answer has shown it to be for a part of the build. */
  takeBack(): void {
    this.#capture.counts.answers--
    this.#capture.journal.change(this.#entry, undefined)
  }

  /** The page has got the answer, or the head of one that goes on. */
  settle(fields: Partial<ServerAnswer>): void {
    const { failure, status = 0 } = fields
    this.#growth = undefined
    this.#capture.sawAnswer()
    this.#capture.journal.change(this.#entry, { duration: this.now() - this.#time, failure: undefined, ...fields })
    if (failure === 'failed' || failure === 'timeout' || status >= 400)
      this.#capture.note('failedRequests', `${this.#request}: ${status || 'no answer'}`, this.#step)
  }

  omit(head: Partial<ServerAnswer>, reason: string): void {
    this.settle({ ...head, body: undefined, base64: undefined, chunks: undefined, failure: 'omitted' })
    this.#capture.note('gaps', `The answer to ${this.#request}, which ${reason}.`, this.#step)
  }

  /** Counts more of its content. If that is past a limit, it gives the limit in words. */
  count(size: number): string | undefined {
    this.#size += size
    const isTooLarge = this.#size > CAPTURE_LIMITS.body
    if (!isTooLarge && this.#capture.makeRoom(size)) return undefined
    this.#isFull = true
    const limit = isTooLarge
      ? `${mebibytes(CAPTURE_LIMITS.body)} for one answer`
      : `${mebibytes(CAPTURE_LIMITS.answers)} for all`
    return `is past the limit of ${limit}`
  }

  /** What came up to now is kept. */
  cutShort(reason: string): void {
    this.#capture.note('gaps', `The rest of ${this.#request}, which ${reason}.`)
  }

  /** More has come. `fields` gives all of it, and is asked later. */
  grow(fields: () => Partial<ServerAnswer>): void {
    const isDue = !!this.#growth
    this.#growth = fields
    this.#capture.sawAnswer()
    this.#capture.growing.add(this)
    if (!isDue) void pause(this.#flushedAt + delayFor(this.#size) - now()).then(() => this.flush())
  }

  flush(): void {
    if (this.#growth) this.#capture.journal.change(this.#entry, this.#growth())
    this.#growth = undefined
    this.#flushedAt = now()
    this.#capture.growing.delete(this)
  }

  get #step(): Owner {
    return this.#owner.value ? this.#owner : this.#capture.last
  }
}
