import { isWhole, type Recording } from '../../recording/format.ts'
import { replay, type ReplayOptions, type ReplayReport } from '../../recording/replay.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'
import { loadErrors } from '../browser/first-screen.ts'
import { checkingUrl } from './url-check.ts'

/** A test for page errors that hold any of `texts`. */
export function holdingAny(texts: readonly string[] = []): (message: string) => boolean {
  return (message) => texts.some((text) => message.includes(text))
}

/** Replays in an app that has just loaded. An error of that load fails it too, but only once all else has passed. */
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
