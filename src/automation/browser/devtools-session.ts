import type { CDPEvents, CDPSession } from 'puppeteer-core'

/**
 * A DevTools Protocol session. Puppeteer's session fits as it is; Playwright's and Node's differ only in their types.
 */
export interface DevToolsSession {
  send: CDPSession['send']
  on<Name extends keyof CDPEvents>(name: Name, listener: (event: CDPEvents[Name]) => void): unknown
  off<Name extends keyof CDPEvents>(name: Name, listener: (event: CDPEvents[Name]) => void): unknown
}

/** Listens to one of a session's events. Returns a function that removes the listener. */
export function listenTo<Name extends keyof CDPEvents>(
  session: DevToolsSession,
  name: Name,
  listener: (event: CDPEvents[Name]) => void,
): () => void {
  session.on(name, listener)
  return () => void session.off(name, listener)
}
