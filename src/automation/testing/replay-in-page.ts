import type { Page } from '@playwright/test'
import { replayTarget } from '../../bridge/replay-target.ts'
import type { Recording } from '../../recording/format.ts'
import { attachToPage } from './playwright-session.ts'
import { INSPECT_ADVICE, shownUrl } from '../browser/load-app.ts'
import { replayOrThrow, toRecording, type CommonReplayOptions } from './replay-or-throw.ts'

const START_PATIENCE = 20_000

/** The last argument of `replay`. */
export interface ReplayOptions extends CommonReplayOptions {
  /** Picks a navigator by name, on a page with several. */
  readonly app?: string
}

/**
 * Replays a recording, or the file at a path, in the app that a Chromium page shows. Rejects at the first divergence or
 * page error, naming the step.
 */
export async function replay(
  page: Page,
  recording: Recording | string | URL,
  options: ReplayOptions = {},
): Promise<void> {
  const read = toRecording(recording)
  const browser = page.context().browser()?.browserType().name() ?? 'chromium'
  if (browser !== 'chromium') throw new Error(`A replay needs Chromium, and this project runs ${browser}.`)
  const { connection, detach } = await attachToPage(page)
  try {
    const agent = await connection.waitForAgent(START_PATIENCE, ({ name }) => (options.app ?? name) === name)
    if (!agent) {
      const named = options.app === undefined ? '' : ` for "${options.app}"`
      const silent = `The page at ${shownUrl(page.url())} did not call inspect()${named}. ${INSPECT_ADVICE}`
      throw new Error(connection.versionAdvice("the tests' navscope package") ?? silent)
    }
    const target = replayTarget(connection, agent)
    const app = {
      target,
      get agent() {
        return target.agent
      },
    }
    await replayOrThrow(app, read, options)
  } finally {
    await detach()
  }
}
