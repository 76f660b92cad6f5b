import type { AgentClient } from '../bridge/connection.ts'
import type { ReplayTarget, StepResult } from '../recording/replay.ts'
import type { LeakChecker } from './leak-checker.ts'

/** An app that can be run again and again, such as a `ChromeApp`. */
export interface Subject {
  readonly target: ReplayTarget
  readonly agent: AgentClient
  readonly leaks: Pick<LeakChecker, 'check'>
  /** Loads the app anew, with nothing left of earlier runs. */
  startAfresh(): Promise<void>
}

export const URL_MISMATCH = 'URL mismatch'

export const isUrlMismatch = (error: string) => error.startsWith(`${URL_MISMATCH}: `)

/** The same target, for which it is a page error when the address bar and the screen come to disagree. */
export function checkingUrl(app: Pick<Subject, 'target' | 'agent'>): ReplayTarget {
  let hasDisagreed = false
  async function check(result: StepResult): Promise<StepResult> {
    // The page may be on its way out, as the next step says. If it is lost for good, that step tells.
    const status = await app.agent.call('status', {}).catch(() => undefined)
    if (!status?.history || status.history.isBusy || !status.url) return result
    const { path, url, history } = status
    const disagrees = history.url !== url
    const isNew = disagrees && !hasDisagreed
    hasDisagreed = disagrees
    const shown = history.url ?? 'a URL outside the app'
    const error = `${URL_MISMATCH}: the address bar shows ${shown}, but the screen ${path} has ${url}`
    return isNew ? { ...result, errors: [...result.errors, error] } : result
  }
  return {
    check: (steps) => app.target.check(steps),
    begin(start, upcoming) {
      hasDisagreed = false
      return app.target.begin(start, upcoming)
    },
    run: async (step, upcoming) => check(await app.target.run(step, upcoming)),
    end: () => app.target.end(),
  }
}

/** The page errors that came as the app loaded. Ask before anything else has run. */
export async function loadErrors(agent: AgentClient): Promise<string[]> {
  const { entries } = await agent.call('read', { after: 0 })
  return entries.flatMap((entry) => (entry.type === 'error' ? entry.message : []))
}
