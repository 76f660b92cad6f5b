import type { Page } from '@playwright/test'
import type { AgentClient, Connection } from '../../bridge/connection.ts'
import type { AgentInfo } from '../../bridge/protocol.ts'
import { replayTarget } from '../../bridge/replay-target.ts'
import type { RecordingFile } from '../../recording/write.ts'
import { connectPlaywright, guardedSessionsOf, type PlaywrightSession } from './playwright-session.ts'
import { attachScriptFor } from '../browser/page-scripts.ts'
import { standingOf } from '../browser/find-agent.ts'
import { shownUrl } from '../browser/load-app.ts'
import { WholeReplayTarget } from '../../bridge/whole-replay-target.ts'
import {
  NETWORKS,
  planReplay,
  requireSecrets,
  type Network,
  type ReplaySetup,
} from '../../recording/whole/replay-setup.ts'
import { InputMaker } from '../replay/make-input.ts'
import { setUpBrowser } from '../replay/set-up-browser.ts'
import { OfflineReplay } from '../network/offline-replay.ts'
import { givenSecrets, replayOrThrow, toRecording, type CommonReplayOptions } from './replay-or-throw.ts'

const START_PATIENCE = 20_000
const [TRIAL, GUESS_TRIAL] = [1_000, 3_000]

/** The last argument of `replay`. */
export interface ReplayOptions extends CommonReplayOptions {
  /** Picks a navigator by name, on a page with several. */
  readonly app?: string
  /** Where a whole recording's answers come from. The default is `recorded`. */
  readonly network?: Network
}

/**
 * Before accepting an attached agent, waits briefly for a better one. The wait is longer if the agent only follows the
 * address bar.
 */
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

function whyNoAgent(page: Page, connection: Connection, name: string | undefined): Error {
  const missing = name === undefined ? 'shows no app' : `has no navigator named "${name}"`
  const said = connection.versionAdvice("the tests' navscope package") ?? connection.refusal
  return new Error(said ?? `The page at ${shownUrl(page.url())} ${missing}.`)
}

async function attachTo(page: Page, { session, connection }: PlaywrightSession, name: string | undefined) {
  const source = attachScriptFor(page.url())
  await session.send('Page.enable')
  await session.send('Page.addScriptToEvaluateOnNewDocument', { source })
  await session.send('Runtime.evaluate', { expression: source })
  const agent = await agentFor(connection, name)
  if (!agent) throw whyNoAgent(page, connection, name)
  const target = replayTarget(connection, agent)
  return { target, follower: target }
}

/** Loads the recording's first address, on the page's origin or else at the project's `baseURL`. */
async function loadPageForReplay(
  page: Page,
  { session, connection }: PlaywrightSession,
  name: string | undefined,
  replaySetup: ReplaySetup,
) {
  const base = /^https?:/.test(page.url()) ? page.url() : undefined
  const offline = new OfflineReplay()
  await page.goto('about:blank')
  if (replaySetup.answers) await offline.start(await guardedSessionsOf(page), replaySetup.answers)
  if (replaySetup.viewport) await page.setViewportSize(replaySetup.viewport)
  await setUpBrowser(session, replaySetup)
  await session.send('Page.addScriptToEvaluateOnNewDocument', { source: attachScriptFor(base, { replaySetup }) })
  await page.goto(base ? new URL(replaySetup.url ?? '', base).href : (replaySetup.url ?? ''))
  const agent = await connection.waitForAgent(
    START_PATIENCE,
    (info) => !info.frame && (name ?? info.name) === info.name,
  )
  if (!agent) throw whyNoAgent(page, connection, name)
  const devices = { session, keyboard: page.keyboard, resize: page.setViewportSize.bind(page) }
  const follower = new WholeReplayTarget(connection, agent, { name, make: new InputMaker(devices).make })
  return { target: offline.around(follower), follower }
}

/**
 * Replays a recording, or the file at a path, in the app that a Chromium page shows. Rejects at the first divergence or
 * page error, naming the step.
 */
export async function replay(
  page: Page,
  recording: RecordingFile | string | URL,
  options: ReplayOptions = {},
): Promise<void> {
  const read = toRecording(recording)
  const browser = page.context().browser()?.browserType().name() ?? 'chromium'
  if (browser !== 'chromium') throw new Error(`A replay needs Chromium, and this project runs ${browser}.`)
  if (options.network !== undefined && !NETWORKS.includes(options.network))
    throw new TypeError(`network must be "recorded" or "live", but it is ${JSON.stringify(options.network)}.`)
  const plan = planReplay(read, givenSecrets(options), options.network)
  requireSecrets(plan, 'Give them in `secrets`.')
  const { replaySetup } = plan
  const connected = await connectPlaywright(page)
  try {
    const { target, follower } = await (replaySetup
      ? loadPageForReplay(page, connected, options.app, replaySetup)
      : attachTo(page, connected, options.app))
    const app = {
      target,
      get agent() {
        return follower.agent
      },
    }
    await replayOrThrow(app, read, options)
  } finally {
    await connected.detach()
  }
}
