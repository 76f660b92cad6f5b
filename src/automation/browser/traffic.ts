import { setTimeout as delay } from 'node:timers/promises'
import type { HTTPRequest, Page } from 'puppeteer-core'
import { now } from '../../bridge/clock.ts'
import type { AgentClient } from '../../bridge/connection.ts'
import type { Survey } from '../../bridge/wire.ts'
import { isRead } from '../../network/reads.ts'

/** A request for data that takes longer than this is treated as a stream or a long poll. Scripts have no such limit. */
const LONGEST_DATA = 3_000
/** If one request leads to another, the second starts within this time. */
const QUIET = 50
/** A loading fallback that still shows this long after all requests have ended is treated as permanent. */
const STUCK = 3_000
const POLL = 10

/** The requests of a page that a screen may be waiting for. */
export class Traffic {
  /** For each request, the time until which it is waited for. */
  readonly #pending = new Map<HTTPRequest, number>()
  #codeEndedAt = -Infinity
  #endedAt = -Infinity

  constructor(page: Page) {
    page.on('request', (request) => {
      const type = request.resourceType()
      // The page gets no event when a worker's script has loaded, so that wait must be bounded. Playwright's requests
      // do not show whether a script is a worker's.
      if (
        type === 'script' &&
        'initiator' in request &&
        request.frame() === page.mainFrame() &&
        request.initiator()?.type !== 'other'
      )
        this.#pending.set(request, Infinity)
      else if (['script', 'fetch', 'xhr'].includes(type)) this.#pending.set(request, now() + LONGEST_DATA)
    })
    const onEnd = (request: HTTPRequest) => {
      if (this.#pending.get(request) === Infinity) this.#codeEndedAt = now()
      if (this.#pending.delete(request)) this.#endedAt = now()
    }
    page.on('requestfinished', onEnd).on('requestfailed', onEnd)
    // Chrome may never report the end of a request whose document has been replaced.
    page.on('response', (response) => {
      if (response.request().isNavigationRequest() && response.frame() === page.mainFrame()) this.#pending.clear()
    })
    page.once('close', () => this.#pending.clear())
  }

  /**
   * Waits until the current requests have ended and no new request has followed. Requests that `ignored` accepts do not
   * count.
   */
  async ended(ignored?: (request: HTTPRequest) => boolean): Promise<void> {
    const deadline = now() + LONGEST_DATA
    const isBusy = () => [...this.#pending].some(([request, until]) => until > now() && !ignored?.(request))
    do await delay(QUIET)
    while (now() < deadline && (isBusy() || now() - this.#endedAt < QUIET))
  }

  /** Like `ended`, but only for reads, because a write may itself be waiting for this promise. */
  readsEnded(): Promise<void> {
    return this.ended(
      (request) => !isRead({ method: request.method(), url: request.url(), body: request.postData() ?? undefined }),
    )
  }

  /**
   * Waits until the page shows its screen and has its responses, or until `timeout`. Returns a survey of what it shows.
   * `isWarm` means that the screen's code is already loaded, so the step that opened it has waited for each chain of
   * requests.
   */
  async settle(agent: AgentClient, timeout: number, isWarm = false): Promise<Survey> {
    const began = now()
    for (; ; await delay(POLL)) {
      const deadlines = [...this.#pending.values()]
      const loadsCode = deadlines.includes(Infinity)
      // An app that polls is never idle, so the total wait for data is bounded.
      const dataTime = now() - Math.max(began, this.#codeEndedAt)
      const loadsData = deadlines.some((until) => until > now()) || (!isWarm && now() - this.#endedAt < QUIET)
      const isOver = now() - began > timeout
      if (!isOver && (loadsCode || (loadsData && dataTime < LONGEST_DATA))) continue
      const survey = agent.info.canSurvey ? await agent.call('survey', {}) : { destinations: [], isWaiting: false }
      const isStuck = dataTime > STUCK && (now() - this.#endedAt > STUCK || dataTime > 3 * STUCK)
      if (!survey.isWaiting || isOver || isStuck) return survey
    }
  }
}
