import { isUrlAstray } from '../../bridge/wire.ts'
import type { ReplayTarget, StepResult } from '../../recording/replay-target.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'

export const URL_MISMATCH = 'URL mismatch'

export const isUrlMismatch = (error: string) => error.startsWith(`${URL_MISMATCH}: `)

/** Wraps the app's target, so that it reports a page error when the address bar and the screen start to disagree. */
export function checkingUrl(app: Pick<ChromeApp, 'target' | 'agent'>): ReplayTarget {
  let hasDisagreed = false
  async function check(result: StepResult): Promise<StepResult> {
    // The page may be unloading, as the next step expects. If the page is lost for good, that step reports it.
    const status = await app.agent.call('status', {}).catch(() => undefined)
    const disagrees = status && isUrlAstray(status)
    if (!status || disagrees === undefined) return result
    const { path, url, history } = status
    const isNew = disagrees && !hasDisagreed
    hasDisagreed = disagrees
    const shown = history?.url ?? 'a URL outside the app'
    const error = `${URL_MISMATCH}: the address bar shows ${shown}, but the screen ${path} has ${url}`
    return isNew ? { ...result, errors: [...result.errors, error] } : result
  }
  return {
    check: (steps) => app.target.check(steps),
    begin(start, upcoming) {
      hasDisagreed = false
      return app.target.begin(start, upcoming)
    },
    // A user's action is not checked: what it does to the address bar is up to the app.
    run: (step, upcoming) => app.target.run(step, upcoming).then((result) => (result.ledTo ? result : check(result))),
    end: () => app.target.end(),
  }
}
