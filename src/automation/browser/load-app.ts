import { setTimeout as delay } from 'node:timers/promises'
import type { Page } from 'puppeteer-core'
import type { AgentClient, Connection } from '../../bridge/connection.ts'
import type { AgentInfo } from '../../bridge/protocol.ts'
import { messageOf } from '../../core/rejection.ts'

/** How long a page that has stopped loading anything gets to call `inspect()`, unless a timeout was asked for. */
const QUIET_WAIT = 4_000

export const INSPECT_ADVICE =
  "Call inspect(nav) from 'navscope/inspect' in this build: under `import.meta.env.DEV`, every build leaves it out. With Vite, test `import.meta.env.MODE !== 'production'`, and build with --mode leaks."

export interface LoadOptions {
  url: string
  /** The name that the app gave to `inspect`, for a page with several navigators. The default is the first. */
  name?: string | undefined
  timeout: number
  /** Waits out the timeout even when the page has gone quiet. */
  isPatient: boolean
}

/** A URL for a message: without a user, a password or a query, which may hold secrets. */
export function shownUrl(url: string): string {
  const { origin, pathname } = new URL(url)
  return origin === 'null' ? url : origin + pathname
}

function loadFailure(url: string, timeout: number, error: unknown): Error {
  const code = /net::\w+/.exec(messageOf(error))?.[0]
  const why =
    (error as Error).name === 'TimeoutError'
      ? `It did not load within ${timeout / 1000} s. Check the server, or raise --timeout.`
      : code?.includes('_CERT_')
        ? `Its certificate is not trusted (${code}). Trust it, or pass --ignore-https-errors.`
        : code && /CONNECTION_REFUSED|NAME_NOT_RESOLVED|ADDRESS_UNREACHABLE/.test(code)
          ? `No server answers there (${code}). Start the app, or correct the URL.`
          : `${code ?? messageOf(error)}. Check that the URL opens in Chrome.`
  return new Error(`Cannot open ${shownUrl(url)}. ${why}`, { cause: error })
}

async function waitForAgent(
  page: Page,
  connection: Connection,
  isIt: (info: AgentInfo) => boolean,
  { timeout, isPatient }: LoadOptions,
) {
  const ended = new AbortController()
  const { signal } = ended
  const found = new Promise<void>((resolve) => {
    const look = () => connection.agents.some(({ info }) => isIt(info)) && resolve()
    signal.addEventListener('abort', connection.onChange(look))
    look()
  })
  const goneQuiet = async () => {
    await page.waitForNetworkIdle({ idleTime: QUIET_WAIT, timeout: 0, signal })
    // A page that has time to spare is not merely busy starting.
    await page.evaluate('new Promise((resolve) => requestIdleCallback(resolve))')
  }
  const timeUp = delay(timeout, undefined, { signal, ref: false })
  await Promise.race([found, timeUp, ...(isPatient ? [] : [goneQuiet()])]).catch(() => {})
  ended.abort()
}

/** Loads the URL and waits for the app's agent. Throws with the cause and the fix if there is none. */
export async function loadApp(page: Page, connection: Connection, options: LoadOptions): Promise<AgentClient> {
  const { url, name, timeout } = options
  let firstError: string | undefined
  const onError = (error: unknown) => void (firstError ??= messageOf(error).split('\n')[0])
  page.on('pageerror', onError)
  const response = await page.goto(url, { timeout, waitUntil: 'domcontentloaded' }).catch((error: unknown) => {
    throw loadFailure(url, timeout, error)
  })

  const isIt = (info: AgentInfo) => name === undefined || info.name === name
  await waitForAgent(page, connection, isIt, options)
  page.off('pageerror', onError)
  const agent = connection.agents.find(({ info }) => isIt(info))
  if (agent) return agent

  const advice = connection.versionAdvice('the navscope command')
  if (advice) throw new Error(advice)
  const names = connection.agents.map(({ info }) => `"${info.name}"`).join(', ')
  if (names) throw new Error(`The page has no navigator named "${name}". It has ${names}.`)
  const status = response?.status() ?? 200
  if (status >= 400) throw new Error(`${shownUrl(url)} answered with status ${status}, and no app. Correct the URL.`)
  const landed = shownUrl(page.url())
  const why = firstError
    ? `It failed with: ${firstError}`
    : landed === shownUrl(url)
      ? `${INSPECT_ADVICE} If the app is only slow to start, set --timeout.`
      : `It led to ${landed}. If that is a sign-in page, pass --storage-state or --setup. If not: ${INSPECT_ADVICE}`
  throw new Error(`The page at ${shownUrl(url)} did not call inspect(). ${why}`)
}
