import type { AgentClient } from '../../bridge/connection.ts'
import { pathOf, withoutQuery, type Outgoing } from '../../network/request.ts'
import type { ReplayTarget, StepResult } from '../../recording/replay-target.ts'
import { isRedacted } from '../../recording/secrets/placeholders.ts'
import { Redactor } from '../../recording/secrets/redactor.ts'
import { looksLikeId } from '../../sources/shared/infer-pattern.ts'
import { withResults } from '../replay/with-results.ts'
import { enforce, type Ending, type GuardedSessions } from './enforce.ts'

/** The writes of one kind that were held back at one route. The method of a socket's message is `WS`. */
export interface HeldBack {
  route: string
  method: string
  url: string
  count: number
}

/** The page whose writes are to be held back. */
export interface WritingPage {
  sessions: GuardedSessions
  origin: string
  agent(): AgentClient
  /** Waits until the page has the answers to its reads. */
  readsEnded(): Promise<unknown>
}

/** An app may put a new id into each URL that it writes to. */
const MAX_KINDS = 1_000

/** The pattern of `--allow-write` that lets such a write go. */
export const patternAllowing = ({ url }: Pick<HeldBack, 'url'>) =>
  pathOf(url).replace(/[^/]+/g, (segment) => (looksLikeId(segment) || isRedacted(segment) ? '*' : segment))

/** Holds back the writes of the pages in which Navscope chooses what is opened, and keeps count of what that may have caused. */
export class HeldWrites {
  ending: Ending = 'failure'
  /** The routes at which a request or a message that may fetch data was held back. */
  readonly withoutData = new Set<string>()
  /** The routes, with their layouts, that were running when a request failed unsent. */
  readonly afterFailure = new Set<string>()
  /** The routes at which a socket's message was dropped, so that its reply never came. */
  readonly afterSilence = new Set<string>()
  /** The page errors that came after a write was held back, which are not the app's fault as far as can be told. */
  readonly excusedErrors = new Set<string>()
  readonly #allowed: readonly string[]
  readonly #kinds = new Map<string, HeldBack>()
  readonly #awaited = new Set<string>()
  readonly #redactor = new Redactor()
  /** What has been held back since the last step ended. */
  #held: Outgoing[] = []
  /** The errors that the step under way had before the app first heard of a write that was held back. */
  #earlierErrors: Promise<string[]> | undefined
  #route: string | undefined
  #lastPath = ''
  #awaitsReplies = false
  #isInStep = false

  constructor(allowed: readonly string[] = []) {
    this.#allowed = allowed
  }

  get heldBack(): HeldBack[] {
    this.#file(this.#lastPath)
    return [...this.#kinds.values()].map((kind) => ({ ...kind }))
  }

  /** Those that the app may wait for an answer to, which it does not for a beacon. */
  get awaited(): HeldBack[] {
    return this.heldBack.filter(({ method, url }) => this.#awaited.has(`${method} ${url}`))
  }

  /** Names the route that is about to be opened. Without one, a write is listed under the screen at which its step ends. */
  opening(route: string | undefined): void {
    this.#file(this.#lastPath)
    this.#route = route
  }

  /** From now on no write leaves the page, until its sessions are detached. */
  async holdIn(page: WritingPage): Promise<void> {
    this.opening(undefined)
    this.#awaitsReplies = false
    this.#lastPath = (await page.agent().call('status', {})).path
    const policy = { mode: 'read-only', allowed: this.#allowed } as const
    await enforce(page.sessions, { policy, origin: page.origin, onHeld: (request) => this.#hold(request, page) })
  }

  /** `target`, whose results have no errors that holding a write back may have caused. */
  around(target: ReplayTarget): ReplayTarget {
    return withResults(target, async (step): Promise<StepResult> => {
      // A reply that never comes is missed only once the app's own timeout is up, which may be steps later.
      this.#earlierErrors = this.#awaitsReplies ? Promise.resolve([]) : undefined
      this.#file(this.#lastPath)
      this.#isInStep = true
      const result = await step().finally(() => {
        this.#isInStep = false
      })
      const earlier = (await this.#earlierErrors) ?? result.errors
      this.#file(result.path)
      for (const error of result.errors) if (!earlier.includes(error)) this.excusedErrors.add(error)
      return { ...result, errors: result.errors.filter((error) => earlier.includes(error)) }
    })
  }

  /** A request fails only once the page has its other answers, so that the errors which it has of itself come first. */
  async #hold(request: Outgoing, page: WritingPage): Promise<Ending> {
    this.#held.push(request)
    this.#awaitsReplies ||= request.channel === 'message'
    if (request.channel === 'message' || request.channel === 'popup') this.#earlierErrors ??= Promise.resolve([])
    if (request.channel !== 'data') return this.ending
    if (this.#isInStep) await page.readsEnded()
    this.#earlierErrors ??= page
      .agent()
      .call('stepErrors', {})
      .then(
        ({ errors }) => errors,
        () => [],
      )
    await this.#earlierErrors
    return this.ending
  }

  #file(path: string): void {
    const route = this.#route ?? path.split('/').at(-1)!
    for (const { channel, method, url: whole } of this.#held.splice(0)) {
      const url = this.#redactor.address(withoutQuery(whole))
      const key = `${route} ${method} ${url}`
      if (!this.#kinds.has(key) && this.#kinds.size < MAX_KINDS) this.#kinds.set(key, { route, method, url, count: 0 })
      if (this.#kinds.has(key)) this.#kinds.get(key)!.count++
      if (channel === 'data' || channel === 'message') {
        this.withoutData.add(route)
        if (this.#kinds.has(key)) this.#awaited.add(`${method} ${url}`)
      }
      if (channel === 'message') this.afterSilence.add(route)
      // The screen that was left may have sent it as it went.
      if (channel === 'data')
        for (const one of [route, ...`${path}/${this.#lastPath}`.split('/')]) this.afterFailure.add(one)
    }
    this.#lastPath = path
  }
}
