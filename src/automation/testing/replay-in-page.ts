import type { Page } from '@playwright/test'
import type { AgentClient, Connection } from '../../bridge/connection.ts'
import type { AgentInfo } from '../../bridge/protocol.ts'
import { replayTarget } from '../../bridge/replay-target.ts'
import type { Recording } from '../../recording/format.ts'
import { connectPlaywright } from './playwright-session.ts'
import { attachScriptFor } from '../browser/page-scripts.ts'
import { standingOf } from '../browser/find-agent.ts'
import { shownUrl } from '../browser/load-app.ts'
import { replayOrThrow, toRecording, type CommonReplayOptions } from './replay-or-throw.ts'

const START_PATIENCE = 20_000
const [TRIAL, GUESS_TRIAL] = [1_000, 3_000]

/** The last argument of `replay`. */
export interface ReplayOptions extends CommonReplayOptions {
  /** Picks a navigator by name, on a page with several. */
  readonly app?: string
}

/** An attached agent is taken only once a better one has had a moment to come, or longer if it merely guesses. */
async function agentFor(connection: Connection, name: string | undefined): Promise<AgentClient | undefined> {
  const isNamed = (info: AgentInfo) => (name ?? info.name) === info.name
  let agent = await connection.waitForAgent(START_PATIENCE, isNamed)
  while (agent?.info.isAttached) {
    const { info: known } = agent
    const isBetter = (info: AgentInfo) => isNamed(info) && standingOf(info) > standingOf(known)
    const better = await connection.waitForAgent(known.isGuessing ? GUESS_TRIAL : TRIAL, isBetter)
    if (!better && connection.agents.includes(agent)) break
    agent = better ?? (await connection.waitForAgent(START_PATIENCE, isNamed))
  }
  return agent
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
  const { session, connection, detach } = await connectPlaywright(page)
  try {
    const source = attachScriptFor(page.url())
    await session.send('Page.enable')
    await session.send('Page.addScriptToEvaluateOnNewDocument', { source })
    await session.send('Runtime.evaluate', { expression: source })
    const agent = await agentFor(connection, options.app)
    if (!agent) {
      const missing = options.app === undefined ? 'shows no app' : `has no navigator named "${options.app}"`
      const said = connection.versionAdvice("the tests' navscope package") ?? connection.refusal
      throw new Error(said ?? `The page at ${shownUrl(page.url())} ${missing}.`)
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
