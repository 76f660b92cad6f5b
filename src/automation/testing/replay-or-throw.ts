import type { Recording } from '../../recording/format.ts'
import { readRecording } from '../../recording/read.ts'
import { planReplay, type Network } from '../../recording/whole/replay-setup.ts'
import type { RecordingFile } from '../../recording/write.ts'
import { plain } from '../plain-text.ts'
import { readRecordingFile } from '../replay/recording-file.ts'
import { holdingAny, replayInApp } from '../replay/replay-in-app.ts'
import type { ChromeApp } from '../browser/chrome-app.ts'

/** The options that both `replay` functions take, in Node and in Playwright. */
export interface CommonReplayOptions {
  /** The values that the recording has redacted, by key. */
  readonly secrets?: Readonly<Record<string, string | undefined>>
  /** Page errors that contain one of these texts do not fail the replay. */
  readonly ignoreErrors?: readonly string[]
}

/** Reads a recording that a test gave as an object or as a file. An object is validated in the same way as a file. */
export function toRecording(given: RecordingFile | string | URL): Recording {
  if (typeof given === 'string' || given instanceof URL) return readRecordingFile(given)
  return readRecording(JSON.stringify(given) ?? '', 'the second argument')
}

export function givenSecrets({ secrets = {} }: CommonReplayOptions): Record<string, string> {
  return Object.fromEntries(
    Object.entries(secrets).filter((entry): entry is [string, string] => entry[1] !== undefined),
  )
}

/** Replays for a test. A failure is thrown as an error, with hints that may explain it. */
export async function replayOrThrow(
  app: Pick<ChromeApp, 'target' | 'agent'>,
  recording: Recording,
  options: CommonReplayOptions & { network?: Network | undefined },
  hints: string[] = [],
): Promise<void> {
  const { secrets, missing } = planReplay(recording, givenSecrets(options), options.network)
  const report = await replayInApp(app, recording, { secrets, ignoresError: holdingAny(options.ignoreErrors) })
  if (!('message' in report)) return
  const secretsHint =
    missing.length > 0 ? [`These redacted values were not given in \`secrets\`: ${missing.join(', ')}.`] : []
  throw new Error([report.message, ...secretsHint, ...hints].map(plain).join('\n'))
}
