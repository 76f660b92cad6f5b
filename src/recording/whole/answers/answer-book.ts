import { isPlainObject, parseJson } from '../../../core/values/values.ts'
import type { Message, ReplayAnswer } from '../parts.ts'
import { compareRequests, parseRequest, type Asked, type Difference, type Parsed } from './compare-requests.ts'

/** What a book has given so far. Plain JSON, so that it outlasts a page load. */
export interface Bookmark {
  used: number[]
  renamed: [recorded: string, actual: string][]
}

/** By the recording's clock: when the step under way was taken, and when the next one. */
export interface Span {
  from: number
  to: number
}

interface Candidate extends Difference {
  index: number
}

/** Finds the recorded answer to each request of a replay. */
export class AnswerBook {
  readonly #answers: readonly ReplayAnswer[]
  readonly #parsed: Parsed[]
  readonly #bySort = new Map<string, number[]>()
  /** The answers to each read that has been asked, by the index of the first. */
  readonly #asked = new Map<number, Candidate[]>()
  readonly #used: Set<number>
  readonly #renamed: Map<string, string>

  constructor(answers: readonly ReplayAnswer[], { used, renamed }: Bookmark = { used: [], renamed: [] }) {
    this.#answers = answers
    this.#parsed = answers.map(parseRequest)
    this.#used = new Set(used)
    this.#renamed = new Map(renamed)
    for (const [index, { sort }] of this.#parsed.entries()) {
      if (!this.#bySort.has(sort)) this.#bySort.set(sort, [])
      this.#bySort.get(sort)!.push(index)
    }
  }

  get bookmark(): Bookmark {
    return { used: [...this.#used], renamed: [...this.#renamed] }
  }

  /** With the ids that the page made up then replaced by those of this run. */
  answer(asked: Asked, span: Span = { from: 0, to: Infinity }): ReplayAnswer | undefined {
    const nearest = this.#nearest(asked)
    const isOpen = ({ index }: Candidate) => this.#answers[index]!.failure === 'unfinished'
    // A request that was aborted then, as React's strict mode does, says nothing of its answer.
    const candidates = nearest.every(isOpen) ? nearest : nearest.filter((one) => !isOpen(one))
    const best = this.#choose(candidates, span)
    // But a long poll that got an answer twice would ask again without end.
    const isStillOpen = (one: Candidate) =>
      isOpen(one) && one.index > best!.index && !this.#used.has(one.index) && this.#answers[one.index]!.time! < span.to
    const chosen = (best && this.#used.has(best.index) && nearest.find(isStillOpen)) || best
    if (!chosen) return undefined
    this.#used.add(chosen.index)
    for (const [recorded, actual] of chosen.renamed) this.#renamed.set(recorded, actual)
    if (this.#parsed[chosen.index]!.isRead) this.#asked.set(candidates[0]!.index, candidates)
    const answer = this.#answers[chosen.index]!
    const body = withCallId(this.rename(answer.body), asked.requestBody)
    return { ...answer, finalUrl: this.rename(answer.finalUrl), body }
  }

  /** A recorded text with the ids of this run. */
  rename(text: string | undefined): string | undefined {
    return [...this.#renamed].reduce((done, [recorded, actual]) => done?.replaceAll(recorded, () => actual), text)
  }

  /** Which of the messages that were sent then is most like one that is sent now. `isLoose` if even that one differs. */
  matchMessage<One extends Message>(recorded: readonly One[], body: string | undefined, standIns?: string[]) {
    // Socket.IO and its like put a code before the JSON.
    const parse = (text = '') =>
      parseRequest({ method: 'POST', url: '/', requestBody: text.replace(/^\d+(?=[[{])/, ''), standIns })
    const actual = parse(this.#asRecorded(body))
    let best: (Difference & { message: One }) | undefined
    for (const message of recorded) {
      const difference = compareRequests(parse(message.body), actual, this.#knownValues())
      if (difference && difference.cost < (best?.cost ?? Infinity)) best = { ...difference, message }
    }
    if (!best?.isLoose) for (const [then, now] of best?.renamed ?? []) this.#renamed.set(then, now)
    return best
  }

  /**
   * The requests that the app asked again during a span and got something new for, as a poll does, and has not asked
   * again in this run. Until it has, the page does not show what the tester saw.
   */
  owed({ from, to }: Span): ReplayAnswer[] {
    return [...this.#asked.values()].flatMap((candidates) => {
      const isInSpan = ({ time = -1, duration = 0, failure }: ReplayAnswer) =>
        time >= from && time + duration <= to && !failure
      const { index = -1 } = candidates.findLast((one) => isInSpan(this.#answers[one.index]!)) ?? {}
      const given = candidates.findLast((one) => this.#used.has(one.index))!.index
      const [latest, shown] = [this.#answers[index], this.#answers[given]!]
      return index > given && (latest!.body !== shown.body || latest!.status !== shown.status) ? latest! : []
    })
  }

  #asRecorded(text: string | undefined): string | undefined {
    return [...this.#renamed].reduce((done, [recorded, actual]) => done?.replaceAll(actual, () => recorded), text)
  }

  /** Gives a test for the values that the server's answers hold. */
  #knownValues(): (value: string) => boolean {
    const known = new Map<string, boolean>()
    return (value) => {
      if (!known.has(value))
        known.set(
          value,
          this.#answers.some(({ body }) => body?.includes(value)),
        )
      return known.get(value)!
    }
  }

  /** The answers whose requests differ least from this one, in their order. */
  #nearest({ method, url, requestBody }: Asked): Candidate[] {
    const actual = parseRequest({ method, url: this.#asRecorded(url)!, requestBody: this.#asRecorded(requestBody) })
    const isKnown = this.#knownValues()
    const all = (this.#bySort.get(actual.sort) ?? []).flatMap((index) => {
      const difference = compareRequests(this.#parsed[index]!, actual, isKnown)
      return difference && !(difference.isLoose && this.#used.has(index)) ? { ...difference, index } : []
    })
    const least = all.reduce((cost, one) => Math.min(cost, one.cost), Infinity)
    return all.filter(({ cost }) => cost === least)
  }

  /** The next one of this step, or else the latest that the server could have given by now. */
  #choose(candidates: Candidate[], { from, to }: Span): Candidate | undefined {
    const timeOf = ({ index }: Candidate) => this.#answers[index]!.time ?? from
    const isUnused = ({ index }: Candidate) => !this.#used.has(index)
    if (candidates[0] && !this.#parsed[candidates[0].index]!.isRead)
      return (
        candidates.find((one) => isUnused(one) && timeOf(one) >= from) ?? candidates.find(isUnused) ?? candidates.at(-1)
      )
    const due: Candidate[] = []
    let isLocked = false
    for (const [at, one] of candidates.entries()) {
      const writes = at === 0 ? [] : this.#writesBetween(candidates[at - 1]!.index, one.index)
      // What was read after a write is given only once that has been made again.
      if (writes.length > 0) isLocked = !writes.some((index) => this.#used.has(index))
      if (!isLocked && (timeOf(one) < to || writes.length > 0)) due.push(one)
    }
    const lastWrite = this.#writesBetween(-1, due.at(-1)?.index ?? 0).findLast((index) => this.#used.has(index))
    const isStale = (one: Candidate) => one.index < (lastWrite ?? -1)
    return due.find((one) => isUnused(one) && timeOf(one) >= from && !isStale(one)) ?? due.at(-1) ?? candidates[0]
  }

  #writesBetween(after: number, before: number): number[] {
    const writes: number[] = []
    for (let index = after + 1; index < before; index++) if (!this.#parsed[index]!.isRead) writes.push(index)
    return writes
  }
}

/** JSON-RPC pairs an answer with its call by a counter. */
function withCallId(body: string | undefined, requestBody = ''): string | undefined {
  if (!body || !requestBody.includes('"jsonrpc"')) return body
  const [call, result] = [parseJson(requestBody), parseJson(body)]
  return isPlainObject(call) && isPlainObject(result) && 'id' in call
    ? JSON.stringify({ ...result, id: call.id })
    : body
}
