import { nextTask } from '../../bridge/clock.ts'
import { AnswerBook, type Bookmark, type Span } from '../../recording/whole/answers/answer-book.ts'
import { describeRequest, SEE_OTHER, type ServerAnswer } from '../../recording/whole/parts.ts'
import { enforceInPage } from '../../network/enforce-in-page.ts'
import { decide, needsAnswer, type Policy } from '../../network/policy.ts'
import { patch } from '../../core/patch.ts'
import { listen } from '../listen.ts'
import { recordedUrl, sentByFetch, wrapXhr, type Sent } from './requests.ts'
import { takeOverXhr, toResponse } from './fake-answers.ts'

interface Waiting {
  /** By the recording's clock. */
  endsAt: number
  deliver(): void
}

/** What a page replays from. */
export interface Recorded {
  policy: Policy
  answers: ServerAnswer[] | Promise<ServerAnswer[]>
}

/** Enforces the policy of a replay in the page, and gives the recorded answers that it calls for. */
export class RecordedNetwork {
  span: Span = { from: 0, to: Infinity }
  readonly #isAnswered: (sent: Sent) => boolean
  #book: AnswerBook | undefined
  readonly #bookmark: Bookmark | undefined
  readonly #opening: Promise<unknown>
  readonly #waiting = new Set<Waiting>()
  readonly #onUnanswered: (request: string) => void

  constructor({ policy, answers }: Recorded, bookmark: Bookmark | undefined, onUnanswered: (request: string) => void) {
    const open = (all: ServerAnswer[]) => (this.#book = new AnswerBook(all, bookmark))
    this.#opening = Array.isArray(answers) ? Promise.resolve(open(answers)) : answers.then(open, () => open([]))
    this.#bookmark = bookmark
    this.#onUnanswered = onUnanswered
    this.#isAnswered = ({ method, url }) => decide(policy, { channel: 'data', method, url }) === 'answer'
    listen(globalThis.navigation, { navigate: (event) => this.#redirect(event) })
    enforceInPage(
      () => policy,
      (request) => needsAnswer(request) && onUnanswered(describeRequest(request)),
    )
    // Last, so that a request which has a recorded answer gets that though it is sent as a beacon.
    this.#serveFetch()
    this.#serveXhr()
  }

  get bookmark(): Bookmark | undefined {
    return this.#book?.bookmark ?? this.#bookmark
  }

  /** How many requests wait for a later step, as they did when they were recorded. */
  get held(): number {
    return [...this.#waiting].filter(({ endsAt }) => endsAt === Infinity || endsAt > this.span.to).length
  }

  /** Gives the answers that had come by `time`, in the order in which they had. */
  release(time = this.span.to): void {
    const due = [...this.#waiting].filter(({ endsAt }) => endsAt <= time && endsAt < Infinity)
    for (const waiting of due.sort((a, b) => a.endsAt - b.endsAt)) if (this.#waiting.delete(waiting)) waiting.deliver()
  }

  #lookUp({ method, url }: Sent, requestBody: string | undefined): ServerAnswer | undefined {
    const answer = this.#book?.answer({ method, url, requestBody }, this.span)
    if (answer && answer.failure !== 'omitted') return answer
    const [, operation] = /"operationName":\s*"(\w+)"/.exec(requestBody ?? '') ?? []
    this.#onUnanswered(describeRequest({ method, url }) + (operation ? ` (${operation})` : ''))
    return undefined
  }

  /** Calls `deliver` in a later task, with no answer for a failure. Returns the function that gives it up. */
  #ask(sent: Sent, deliver: (answer: ServerAnswer | undefined) => void): () => void {
    let waiting: Waiting | undefined
    let isWanted = true
    void Promise.all([sent.body, this.#opening]).then(async ([body]) => {
      if (!isWanted) return
      const answer = this.#lookUp(sent, body)
      const { time = 0, duration = 0, failure } = answer ?? {}
      const endsAt = failure === 'unfinished' ? Infinity : time < this.span.to ? time + duration : 0
      this.#waiting.add((waiting = { endsAt, deliver: () => deliver(failure ? undefined : answer) }))
      await nextTask()
      this.release()
    })
    return () => ((isWanted = false), void this.#waiting.delete(waiting!))
  }

  #redirect(event: NavigateEvent): void {
    const { destination, navigationType, formData } = event
    if (destination.sameDocument || formData || !/push|replace/.test(navigationType)) return
    const { status, finalUrl } =
      this.#book?.answer({ method: 'GET', url: recordedUrl(destination.url) }, this.span) ?? {}
    if (status !== SEE_OTHER || !finalUrl?.startsWith('/')) return
    event.preventDefault()
    void nextTask().then(() => location.assign(finalUrl))
  }

  #serveFetch(): void {
    patch(globalThis, 'fetch', (fetch, input, init) => {
      const sent = sentByFetch(input, init)
      if (!sent || !this.#isAnswered(sent)) return fetch(input, init)
      const signal = init?.signal ?? (input instanceof Request ? input.signal : undefined)
      return new Promise((resolve, reject) => {
        signal?.throwIfAborted()
        const onAbort = () => (giveUp(), reject(signal!.reason))
        const giveUp = this.#ask(sent, (answer) => {
          signal?.removeEventListener('abort', onAbort)
          if (answer) resolve(toResponse(answer, sent.url))
          else reject(new TypeError('Failed to fetch'))
        })
        signal?.addEventListener('abort', onAbort)
      })
    })
  }

  #serveXhr(): void {
    wrapXhr((xhr, sent, send) => {
      if (!this.#isAnswered(sent)) return send()
      let giveUp = () => {}
      const end = takeOverXhr(xhr, sent.url, () => giveUp())
      if (sent.isAsync) return void (giveUp = this.#ask(sent, end))
      const answer = this.#lookUp(sent, sent.body as string | undefined)
      end(answer?.failure ? undefined : answer)
    })
  }
}
