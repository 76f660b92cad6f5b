import type { Protocol } from 'puppeteer-core'
import { isOfTheBuild, relativeTo } from '../../recording/whole/answers/request-kinds.ts'
import { describeRequest } from '../../recording/whole/parts.ts'
import type { Staging } from '../../recording/whole/staging.ts'
import type { ReplayTarget, StepResult } from '../../recording/replay.ts'
import { listenTo, type DevToolsSession } from '../browser/devtools-session.ts'

const WATCHED: Protocol.Network.ResourceType[] = ['Document', 'XHR', 'Fetch', 'Ping', 'EventSource']

/** Gives a tab the recording's time zone and language. One that Chrome does not know, or that a test has set, is left as it is. */
export async function setScene(session: DevToolsSession, { timeZone, locale }: Staging): Promise<void> {
  const { userAgent } = await session.send('Browser.getVersion')
  await Promise.allSettled([
    timeZone && session.send('Emulation.setTimezoneOverride', { timezoneId: timeZone }),
    locale && session.send('Emulation.setLocaleOverride', { locale }),
    locale && session.send('Emulation.setUserAgentOverride', { userAgent, acceptLanguage: locale }),
  ])
  await session.send('Page.enable')
  // Nobody is there to pick a file.
  await session.send('Page.setInterceptFileChooserDialog', { enabled: true })
}

/**
 * Stops what the page's own stand-in for the network cannot: the requests of workers and frames, forms that are posted, and
 * moves to another site. The app's origin is that of the first page that loads.
 */
export class Fence {
  /** The requests that were stopped, and that no answer was given to. */
  readonly stopped: string[] = []
  #origin: string | undefined

  async raise(session: DevToolsSession): Promise<void> {
    listenTo(session, 'Fetch.requestPaused', (event) => {
      const { requestId } = event
      const answer = this.#passes(event)
        ? session.send('Fetch.continueRequest', { requestId })
        : session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' })
      answer.catch(() => {})
    })
    await session.send('Fetch.enable', { patterns: WATCHED.map((resourceType) => ({ resourceType })) })
  }

  /** `target`, whose results also name what was stopped. */
  around(target: ReplayTarget): ReplayTarget {
    const told = async (step: Promise<StepResult>) => {
      const result = await step
      return { ...result, unanswered: [...(result.unanswered ?? []), ...this.stopped.splice(0)] }
    }
    return {
      check: (steps) => target.check(steps),
      begin: (start, upcoming) => told(target.begin(start, upcoming)),
      run: (step, upcoming) => told(target.run(step, upcoming)),
      end: () => told(target.end()),
    }
  }

  #passes({ request: { method, url: whole }, resourceType }: Protocol.Fetch.RequestPausedEvent): boolean {
    const address = new URL(whole)
    const url = relativeTo((this.#origin ??= address.origin), address)
    const isOwnPage = resourceType === 'Document' && method === 'GET' && url[0] === '/'
    if (isOwnPage || isOfTheBuild(method, url)) return true
    const needsNoAnswer = resourceType === 'Ping' || (resourceType === 'Document' && url[0] !== '/')
    if (!needsNoAnswer && this.stopped.length < 10) this.stopped.push(describeRequest({ method, url }))
    return false
  }
}
