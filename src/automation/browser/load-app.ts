import type { AgentClient } from '../../bridge/connection.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { Redactor } from '../../recording/secrets/redactor.ts'
import { findAgent, STANDING, type AgentSearch, type LoadingTab } from './find-agent.ts'

export interface LoadOptions extends AgentSearch {
  url: string
}

/** A URL for a message: without a user, a password, a query or a token in its path. */
export function shownUrl(url: string): string {
  const { origin, pathname } = new URL(url)
  return origin === 'null' ? url : origin + new Redactor().address(pathname)
}

/** Chrome's name for why a page did not load, such as `net::ERR_CONNECTION_REFUSED`. */
export const networkCodeOf = (error: unknown) => /net::\w+/.exec(messageOf(error))?.[0]

export const isNoServer = (code = '') => /CONNECTION_REFUSED|NAME_NOT_RESOLVED|ADDRESS_UNREACHABLE/.test(code)

function adviceFor(code: string): string {
  if (isNoServer(code)) return `No server answers there (${code}). Start the app, or correct the URL.`
  if (code.includes('_CERT_'))
    return `Its certificate is not trusted (${code}). Trust it, or pass --ignore-https-errors.`
  if (code.includes('_AUTH_'))
    return `It asks for a user and a password (${code}). Give them with page.authenticate, in a --setup module.`
  return `${code}. Check that the URL opens in Chrome.`
}

export function loadFailure(url: string, timeout: number, error: unknown): Error {
  const why =
    (error as Error).name === 'TimeoutError'
      ? `It did not load within ${timeout / 1000} s. Check the server, or raise --timeout.`
      : adviceFor(networkCodeOf(error) ?? messageOf(error))
  return new Error(`Cannot open ${shownUrl(url)}. ${why}`, { cause: error })
}

function whyNoAgent(
  { page, connection }: LoadingTab,
  { url, name, standing }: LoadOptions,
  firstError: string | undefined,
): string {
  const names = connection.agents.map(({ info }) => `"${info.name}"`).join(', ')
  if (names && name !== undefined) return `The page has no navigator named "${name}". It has ${names}.`
  const landed = shownUrl(page.url())
  const why = firstError
    ? `It failed with: ${firstError}`
    : new URL(landed).origin === new URL(url).origin
      ? 'If it is only slow to start, set --timeout.'
      : `It led to ${landed}. If that is a sign-in page, pass --storage-state or --setup. If it is the app, give that URL.`
  const what =
    standing === STANDING.own
      ? 'did not call inspect() this time'
      : standing
        ? 'did not start its router this time'
        : 'shows no app'
  return `The page at ${shownUrl(url)} ${what}. ${why}`
}

/** Loads the URL and waits for the app. Throws with the cause and the fix if it has no agent. */
export async function loadApp(tab: LoadingTab, options: LoadOptions): Promise<AgentClient> {
  const { page, connection } = tab
  const { url, timeout } = options
  let firstError: string | undefined
  const onError = (error: unknown) => {
    firstError ??= messageOf(error).split('\n')[0]
  }
  page.on('pageerror', onError)
  const response = await page.goto(url, { timeout, waitUntil: 'domcontentloaded' }).catch((error: unknown) => {
    throw loadFailure(url, timeout, error)
  })
  const agent = await findAgent(tab, options)
  page.off('pageerror', onError)

  // A static host may serve an app as its "not found" page, so an error status alone does not mean that there is no
  // app.
  const status = response?.status() ?? 200
  if (agent && (status < 400 || !agent.info.isGuessing)) return agent
  const said = connection.versionAdvice('the navscope command') ?? connection.refusal
  if (said !== undefined) throw new Error(said)
  if (status >= 400) throw new Error(`${shownUrl(url)} answered with status ${status}, and no app. Correct the URL.`)
  throw new Error(whyNoAgent(tab, options, firstError))
}
