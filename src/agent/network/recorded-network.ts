import { decide, type Policy } from '../../network/policy.ts'
import { AnswerBook, type Bookmark, type TimeSpan } from '../../recording/whole/answers/answer-book.ts'
import { describeRequest, type ReplayAnswer } from '../../recording/whole/parts.ts'
import type { ReplayClock } from '../whole-replayer/clock.ts'
import { Deliveries, type Delivery } from './deliveries.ts'
import type { Sent } from './requests.ts'

/** The policy and the recorded answers that a page replays from. */
export interface Recorded {
  policy: Policy
  answers: ReplayAnswer[] | Promise<ReplayAnswer[]>
}

/** Is notified of whatever the network cannot replay as it was recorded. */
export interface NetworkListener {
  sawUnanswered(request: string): void
  sawGap(text: string): void
}

export type Push = Pick<Delivery, 'time' | 'awaited' | 'deliver'>

/** The server of a replay, which a page shares with its frames. */
export class RecordedNetwork {
  span: TimeSpan = { from: 0, to: Infinity }
  readonly policy: Policy
  readonly deliveries: Deliveries
  readonly listener: NetworkListener
  /** Undefined for a moment in the panel's replay, which must first read its answers from IndexedDB. */
  book: AnswerBook | undefined
  readonly #bookmark: Bookmark | undefined
  readonly #opening: Promise<ReplayAnswer[]>
  readonly #clock: ReplayClock

  constructor(
    { policy, answers }: Recorded,
    bookmark: Bookmark | undefined,
    clock: ReplayClock,
    listener: NetworkListener,
  ) {
    const open = (all: ReplayAnswer[]) => {
      this.book = new AnswerBook(all, bookmark)
      return all
    }
    this.#opening = Array.isArray(answers) ? Promise.resolve(open(answers)) : answers.then(open, () => open([]))
    this.#bookmark = bookmark
    this.#clock = clock
    this.policy = policy
    this.listener = listener
    this.deliveries = new Deliveries(clock)
  }

  get bookmark(): Bookmark | undefined {
    return this.book?.bookmark ?? this.#bookmark
  }

  /** Makes the answers that were used in this page available again. */
  async rewind(): Promise<void> {
    this.book = new AnswerBook(await this.#opening, this.#bookmark)
    this.deliveries.pushesUntil = -Infinity
  }

  isAnswered({ method, url }: Sent): boolean {
    return decide(this.policy, { channel: 'data', method, url }) === 'answer'
  }

  /** Returns the recorded answer to a request. Notifies the listener if there is none. */
  lookUp({ method, url }: Sent, requestBody: string | undefined): ReplayAnswer | undefined {
    const answer = this.book?.answer({ method, url, requestBody }, this.span)
    if (answer && answer.failure !== 'omitted') return answer
    const [, operation] = /"operationName":\s*"(\w+)"/.exec(requestBody ?? '') ?? []
    const why = answer ? ', whose answer was left out of the file' : ''
    this.listener.sawUnanswered(describeRequest({ method, url }) + (operation ? ` (${operation})` : '') + why)
    return undefined
  }

  /** Calls `deliver` in a later task, with the result of `find`. Returns a function that cancels the request. */
  ask(
    sent: Sent,
    deliver: (answer: ReplayAnswer | undefined) => void,
    find = (body: string | undefined) => this.lookUp(sent, body),
  ): () => void {
    let isWanted = true
    let giveUp = () => {}
    void Promise.all([sent.body, this.#opening]).then(([body]) => {
      if (!isWanted) return
      const answer = find(body)
      const { time = 0, duration = 0, failure } = answer ?? {}
      const endsAt = failure === 'unfinished' ? Infinity : time < this.span.to ? time + duration : 0
      const readyAt = this.#clock.position + duration
      giveUp = this.deliveries.add({ time: endsAt, readyAt, isPush: false, deliver: () => deliver(answer) })
    })
    return () => {
      isWanted = false
      giveUp()
    }
  }

  /** Delivers pushes one after another. Returns a function that cancels the remaining pushes. */
  push(pushes: readonly Push[]): () => void {
    let isWanted = true
    let giveUp = () => {}
    const offer = (at: number) => {
      const push = pushes[at]
      if (!push || !isWanted) return
      function deliver(): void {
        push!.deliver()
        offer(at + 1)
      }
      giveUp = this.deliveries.add({ ...push, readyAt: push.time, isPush: true, deliver })
    }
    offer(0)
    return () => {
      isWanted = false
      giveUp()
    }
  }
}
