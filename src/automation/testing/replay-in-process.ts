import { replayTarget } from '../../bridge/replay-target.ts'
import type { Navigator } from '../../core/navigator.ts'
import type { RecordingFile } from '../../recording/write.ts'
import { navigationOf } from '../../recording/whole/navigation-of.ts'
import { withAgent } from './connect-in-process.ts'
import { replayOrThrow, toRecording, type CommonReplayOptions } from './replay-or-throw.ts'

const NO_LOADER = "The recording begins with the app's own state, which was not loaded. Pass `loadState`."

/** The last argument of `replay`. */
export interface ReplayOptions extends CommonReplayOptions {
  /** Receives the app's own state from the recording's start, as `state.load` of `inspect` does. */
  readonly loadState?: (saved: never) => unknown
}

/**
 * Replays a recording, or the file at a path, on a navigator. Rejects at the first divergence or error, naming the
 * step.
 */
export async function replay(
  navigator: Navigator,
  recording: RecordingFile | string | URL,
  options: ReplayOptions = {},
): Promise<void> {
  const { loadState: load } = options
  const read = navigationOf(toRecording(recording))
  const hints = read.start?.state !== undefined && !load ? [NO_LOADER] : []
  await withAgent(
    navigator,
    (agent, connection) => replayOrThrow({ agent, target: replayTarget(connection, agent) }, read, options, hints),
    { state: load && { save: () => undefined, load } },
  )
}
