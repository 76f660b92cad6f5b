import { isPlainObject, parseJson } from '../../../core/values/values.ts'
import type { Message, ReplayAnswer } from '../parts.ts'
import { compareRequests, parseRequest, type Asked, type Difference, type ParsedRequest } from './compare-requests.ts'

/** The state of an `AnswerBook`. It is plain JSON, so that it can be kept across a page load. */
export interface Bookmark {
  used: number[]
  renamed: [recorded: string, actual: string][]
}

/** The recorded times of the current step (`from`) and of the next step (`to`). */
export interface TimeSpan {
  from: number
  to: number
}

interface Candidate extends Difference {
  index: number
}

/** Finds the recorded answer to each request of a replay. */
export class AnswerBook {
  readonly #answers: readonly ReplayAnswer[]
  readonly #parsed: ParsedRequest[]
  readonly #bySort = new Map<string, number[]>()
  /** The candidate answers to each read request made so far, keyed by the index of the first candidate. */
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

  /**
   * Returns the recorded answer to a request. Ids that the page generated during the recording are replaced by the ids
   * of this run.
   */
  answer(asked: Asked, span: TimeSpan = { from: 0, to: Infinity }): ReplayAnswer | undefined {
    const nearest = this.#nearest(asked)
    const isOpen = ({ index }: Candidate) => this.#answers[index]!.failure === 'unfinished'
    // A request that was aborted during the recording, as in React's strict mode, has no answer, so prefer the others.
    const candidates = nearest.every(isOpen) ? nearest : nearest.filter((one) => !isOpen(one))
    const best = this.#choose(candidates, span)
    // But prefer an unfinished request to a used answer: a long poll that got the same answer again would loop forever.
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

  /** Replaces the recorded ids in a text with the ids of this run. */
  rename(text: string | undefined): string | undefined {
    return [...this.#renamed].reduce((done, [recorded, actual]) => done?.replaceAll(recorded, () => actual), text)
  }

  /**
   * Finds the recorded outgoing message that is most similar to `body`. The result has `isLoose` set if even that
   * message differs.
   */
  matchMessage<One extends Message>(recorded: readonly One[], body: string | undefined, standIns?: string[]) {
    // Socket.IO and similar libraries put a numeric code before the JSON.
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
   * Returns the answers that the app has yet to request again in this run. These are repeated requests, such as polls,
   * that got new data during the span. Until the app repeats them, the page does not show what the tester saw.
   */
  owed({ from, to }: TimeSpan): ReplayAnswer[] {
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

  /** Returns a function that tests whether a value occurs in any recorded answer. */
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

  /** Returns the answers whose requests differ least from the given request, in recorded order. */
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

  /** Chooses the next unused answer of this step, or else the latest answer that the server could have given by now. */
  #choose(candidates: Candidate[], { from, to }: TimeSpan): Candidate | undefined {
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
      // An answer that was read after a write is given only once the replay has repeated that write.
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

/** JSON-RPC matches a response to its call by a counter, `id`. Copy the id of this run's call into the response. */
function withCallId(body: string | undefined, requestBody = ''): string | undefined {
  if (!body || !requestBody.includes('"jsonrpc"')) return body
  const [call, result] = [parseJson(requestBody), parseJson(body)]
  return isPlainObject(call) && isPlainObject(result) && 'id' in call
    ? JSON.stringify({ ...result, id: call.id })
    : body
}
