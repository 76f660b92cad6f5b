import { unlessGone, type AgentClient } from '../../bridge/connection.ts'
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
  /** Waits until the page has the responses to its read requests. */
  readsEnded(): Promise<unknown>
}

/** The most kinds of write that are listed. An app may put a new id into each URL that it writes to. */
const MAX_KINDS = 1_000

/** The `--allow-write` pattern that allows such a write. */
export const patternAllowing = ({ url }: Pick<HeldBack, 'url'>) =>
  pathOf(url).replace(/[^/]+/g, (segment) => (looksLikeId(segment) || isRedacted(segment) ? '*' : segment))

/**
 * Holds back the writes of pages in which Navscope chooses what to open, and records the side effects that this may
 * have had.
 */
export class HeldWrites {
  ending: Ending = 'failure'
  /** The routes at which a request or a message that may fetch data was held back. */
  readonly withoutData = new Set<string>()
  /** The routes, with their layouts, that were running when a request was held back and failed. */
  readonly afterFailure = new Set<string>()
  /** The routes at which a socket's message was dropped, so that its reply never came. */
  readonly afterSilence = new Set<string>()
  /** The page errors that came after a write was held back, and so are not counted as the app's fault. */
  readonly excusedErrors = new Set<string>()
  readonly #allowed: readonly string[]
  readonly #kinds = new Map<string, HeldBack>()
  readonly #awaited = new Set<string>()
  readonly #redactor = new Redactor()
  /** What has been held back since the last step ended. */
  #held: Outgoing[] = []
  /** The errors that the current step had before the app could first notice a write being held back. */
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

  /** The held-back writes whose response the app may wait for. Beacons, for example, are left out. */
  get awaited(): HeldBack[] {
    return this.heldBack.filter(({ method, url }) => this.#awaited.has(`${method} ${url}`))
  }

  /**
   * Names the route that is about to be opened. Without a route, a write is listed under the screen at which its step
   * ends.
   */
  opening(route: string | undefined): void {
    this.#file(this.#lastPath)
    this.#route = route
  }

  /** From now on no write leaves the page, until its sessions are detached. */
  async holdIn(page: WritingPage): Promise<void> {
    this.opening(undefined)
    this.#awaitsReplies = false
    // A replay starts with the page's first agent, which a router that loads late may have replaced by now.
    this.#lastPath = (await page.agent().call('status', {}).catch(unlessGone))?.path ?? ''
    const policy = { mode: 'read-only', allowed: this.#allowed } as const
    await enforce(page.sessions, { policy, origin: page.origin, onHeld: (request) => this.#hold(request, page) })
  }

  /** Wraps `target`, so that its results omit the errors that holding back a write may have caused. */
  around(target: ReplayTarget): ReplayTarget {
    return withResults(target, async (step): Promise<StepResult> => {
      // The app notices a missing reply only when its own timeout expires, which may be several steps later.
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

  /** A request fails only after the page has its other responses, so that the page's unrelated errors come first. */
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
      // Include the previous screen, which may have sent the request as it was left.
      if (channel === 'data')
        for (const one of [route, ...`${path}/${this.#lastPath}`.split('/')]) this.afterFailure.add(one)
    }
    this.#lastPath = path
  }
}
