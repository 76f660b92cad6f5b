import { needsAnswer, recordedPolicy } from '../../network/policy.ts'
import { withoutQuery } from '../../network/request.ts'
import type { ReplayTarget } from '../../recording/replay-target.ts'
import { describeRequest, type ServerAnswer } from '../../recording/whole/parts.ts'
import { Redactor } from '../../recording/secrets/redactor.ts'
import { withResults } from '../replay/with-results.ts'
import { enforce, type GuardedSessions } from './enforce.ts'

const MAX_LISTED = 10

/** Keeps a replay from reaching the backend from workers and frames, which the page's own enforcer does not cover. */
export class OfflineReplay {
  /** The requests that were held back, and whose response the app waited for. */
  readonly unanswered: string[] = []

  /** The sockets and streams that were held back. Only a worker's connections get past the page's enforcer to here. */
  readonly gaps: string[] = []

  /** Call this before the app's first page loads. */
  async start(sessions: GuardedSessions, answers: readonly ServerAnswer[]): Promise<void> {
    // Bypass service workers: their requests are held back, and the page must still load.
    await sessions.page.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0 })
    await sessions.page.send('Network.setBypassServiceWorker', { bypass: true })
    await enforce(sessions, {
      policy: recordedPolicy(answers),
      onHeld: (request, isOfServiceWorker) => {
        if (request.channel === 'connection' && !isOfServiceWorker && this.gaps.length < MAX_LISTED)
          this.gaps.push(`What came to a worker over ${new Redactor().text(withoutQuery(request.url))}.`)
        if (isOfServiceWorker || !needsAnswer(request) || this.unanswered.length >= MAX_LISTED) return
        this.unanswered.push(describeRequest({ ...request, url: new Redactor().text(request.url) }))
      },
    })
  }

  /** Wraps `target`, so that its results also list what was held back. */
  around(target: ReplayTarget): ReplayTarget {
    return withResults(target, async (step) => {
      const result = await step()
      return {
        ...result,
        unanswered: [...new Set([...(result.unanswered ?? []), ...this.unanswered.splice(0)])],
        gaps: [...(result.gaps ?? []), ...this.gaps.splice(0)],
      }
    })
  }
}
