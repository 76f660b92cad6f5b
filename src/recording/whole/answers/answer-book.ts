import { isPlainObject, parseJson } from '../../../core/values.ts'
import type { ServerAnswer } from '../parts.ts'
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
  readonly #answers: readonly ServerAnswer[]
  readonly #parsed: Parsed[]
  readonly #bySort = new Map<string, number[]>()
  readonly #used: Set<number>
  readonly #renamed: Map<string, string>

  constructor(answers: readonly ServerAnswer[], { used, renamed }: Bookmark = { used: [], renamed: [] }) {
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
  answer(asked: Asked, span: Span = { from: 0, to: Infinity }): ServerAnswer | undefined {
    const chosen = this.#choose(this.#nearest(asked), span)
    if (!chosen) return undefined
    this.#used.add(chosen.index)
    for (const [recorded, actual] of chosen.renamed) this.#renamed.set(recorded, actual)
    const answer = this.#answers[chosen.index]!
    const renamed = (text: string | undefined) =>
      [...this.#renamed].reduce((done, [recorded, actual]) => done?.replaceAll(recorded, () => actual), text)
    return { ...answer, finalUrl: renamed(answer.finalUrl), body: withCallId(renamed(answer.body), asked.requestBody) }
  }

  /** The answers whose requests differ least from this one, in their order. */
  #nearest({ method, url, requestBody }: Asked): Candidate[] {
    for (const [recorded, actual] of this.#renamed) {
      url = url.replaceAll(actual, () => recorded)
      requestBody = requestBody?.replaceAll(actual, () => recorded)
    }
    const actual = parseRequest({ method, url, requestBody })
    const known = new Map<string, boolean>()
    const isKnown = (value: string) => {
      if (!known.has(value))
        known.set(
          value,
          this.#answers.some(({ body }) => body?.includes(value)),
        )
      return known.get(value)!
    }
    const all = (this.#bySort.get(actual.sort) ?? []).flatMap((index) => {
      const difference = compareRequests(this.#parsed[index]!, actual, isKnown)
      return difference && !(difference.isLoose && this.#used.has(index)) ? { ...difference, index } : []
    })
    const least = all.reduce((cost, one) => Math.min(cost, one.cost), Infinity)
    const nearest = all.filter(({ cost }) => cost === least)
    // A request that was aborted then, as React's strict mode does, says nothing of its answer.
    const finished = nearest.filter(({ index }) => this.#answers[index]!.failure !== 'unfinished')
    return finished.length > 0 ? finished : nearest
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
    const isStale = (one: Candidate) =>
      this.#writesBetween(one.index, due.at(-1)!.index).some((index) => this.#used.has(index))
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
