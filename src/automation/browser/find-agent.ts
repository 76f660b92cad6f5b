import { setTimeout as delay } from 'node:timers/promises'
import type { CDPSession, Page } from 'puppeteer-core'
import { unlessGone, type AgentClient, type Connection } from '../../bridge/connection.ts'
import type { AgentInfo } from '../../bridge/protocol.ts'
import type { Traffic } from './traffic.ts'

/** How long to wait for an agent after the page's network has gone idle, unless the user set a timeout. */
const QUIET_WAIT = 4_000
/**
 * How long to wait for a router before accepting an agent that only follows the address bar. A router often starts just
 * after the first render.
 */
const TRIAL = 250

/**
 * The ranks of agents, from worst to best: following only the address bar, a detected router, and the app's own call.
 */
export const STANDING = { guess: 0, router: 1, own: 2 } as const

export function standingOf({ isAttached, isGuessing }: AgentInfo): number {
  return isAttached ? (isGuessing ? STANDING.guess : STANDING.router) : STANDING.own
}

export interface LoadingTab {
  page: Page
  session: CDPSession
  connection: Connection
  traffic: Traffic
}

export interface AgentSearch {
  /** The name that the app gave to `inspect`, for a page with several navigators. The default is the first. */
  name?: string | undefined
  /** The standing that an earlier load of this app reached. The search does not wait for a better agent than that. */
  standing?: number | undefined
  timeout: number
  /** Waits for the full timeout, even when the page's network is idle. */
  isPatient: boolean
  /** Accepts the first agent. For a caller that itself follows the page's agents as one replaces another. */
  takesFirst?: boolean
}

/**
 * Whether the page's scripts contain Navscope's agent or import its entry points, so that the app may still call it.
 */
async function mayCallInspect({ session }: LoadingTab): Promise<boolean> {
  await session.send('Page.enable')
  const { frame, resources } = (await session.send('Page.getResourceTree')).frameTree
  const query = String.raw`__NAVSCOPE__|navscope[/_](inspect|adapters)`
  const urls = [frame.url, ...resources.flatMap(({ type, url }) => (type === 'Script' ? url : []))]
  const searches = urls.map((url) =>
    session.send('Page.searchInResource', { frameId: frame.id, url, query, isRegex: true, caseSensitive: true }).then(
      ({ result }) => result.length > 0,
      () => false,
    ),
  )
  return (await Promise.all(searches)).includes(true)
}

/** Resolves when there is no more reason to wait for a page to start. */
function giveUp({ page }: LoadingTab, { timeout, isPatient }: AgentSearch, signal: AbortSignal): Promise<unknown> {
  const goneQuiet = async () => {
    await page.waitForNetworkIdle({ idleTime: QUIET_WAIT, timeout: 0, signal })
    // Wait for idle time too, to be sure that the page is not just busy starting.
    await page.evaluate('new Promise((resolve) => requestIdleCallback(resolve))')
  }
  const timeUp = delay(timeout, undefined, { signal, ref: false })
  return Promise.race([timeUp, ...(isPatient ? [] : [goneQuiet()])]).catch(() => {})
}

/** The best agent of a page that has just been opened, once the app shows more than its fallback. */
export async function findAgent(tab: LoadingTab, search: AgentSearch): Promise<AgentClient | undefined> {
  const { connection, traffic } = tab
  const { name, timeout, standing = STANDING.guess } = search
  const ended = new AbortController()
  const givenUp = giveUp(tab, search, ended.signal)

  const best = (least: number) =>
    connection.agents
      .filter(({ info }) => (name ?? info.name) === info.name && standingOf(info) >= least)
      .sort((a, b) => standingOf(b.info) - standingOf(a.info))[0]

  async function waitFor(least: number, end: Promise<unknown>): Promise<void> {
    const found = new Promise<void>((resolve) => {
      const look = () => best(least) && resolve()
      ended.signal.addEventListener('abort', connection.onChange(look))
      look()
    })
    await Promise.race([found, end])
  }

  /** Waits for a better agent to appear. It waits the full time if there are signs that one will come. */
  async function tryOut(agent: AgentClient): Promise<void> {
    const trial = delay(TRIAL, undefined, { ref: false })
    const survey = agent.info.canSurvey ? await traffic.settle(agent, timeout) : undefined
    if (!agent.info.isAttached || search.standing !== undefined) return
    const hasNoLinks = agent.info.isGuessing && survey!.destinations.length <= 1
    const better = standingOf(agent.info) + 1
    if (hasNoLinks || (await mayCallInspect(tab))) await waitFor(better, givenUp)
    else if (agent.info.isGuessing) await waitFor(better, trial)
  }

  try {
    for (let tried: AgentClient | undefined, tries = 0; ; tries++) {
      await waitFor(standing, givenUp)
      const agent = best(standing)
      if (!agent || agent === tried || search.takesFirst || tries > Object.keys(STANDING).length) return agent
      tried = agent
      await tryOut(agent).catch(unlessGone)
    }
  } finally {
    ended.abort()
  }
}
