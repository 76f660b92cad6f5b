import { isWhole, type Recording } from '../../recording/format.ts'
import { replay, type ReplayOptions, type ReplayReport } from '../../recording/replay.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { loadErrors } from '../browser/first-screen.ts'
import { checkingUrl } from './url-check.ts'

/** Returns a function that tests whether a page error's message contains any of `texts`. */
export function holdingAny(texts: readonly string[] = []): (message: string) => boolean {
  return (message) => texts.some((text) => message.includes(text))
}

/**
 * Replays in an app that has just loaded. An error during that load also fails the replay, but is reported only if all
 * steps pass.
 */
export async function replayInApp(
  app: Pick<ChromeApp, 'target' | 'agent'>,
  recording: Recording,
  options: ReplayOptions,
): Promise<ReplayReport> {
  if (isWhole(recording)) return replay(recording, app.target, options)
  const actual = (await loadErrors(app.agent)).find((message) => !options.ignoresError?.(message))
  const report = await replay(recording, checkingUrl(app), options)
  if (report.status !== 'passed' || actual === undefined) return report
  return { status: 'page-error', index: -1, actual, message: `Loading the app led to a page error: ${actual}` }
}
