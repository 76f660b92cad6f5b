/** The ways in which something can leave the browser. */
export const CHANNELS = [
  /** `fetch` and XHR. */
  'data',
  /** A request whose answer the page does not wait for. */
  'beacon',
  /** A document for a tab or a frame, which a link, a form or a script asks for. */
  'page',
  'popup',
  'download',
  /** A picture or a sound. */
  'media',
  /** The opening of a socket, or of a stream of events. */
  'connection',
  /** What is sent over an open socket. */
  'message',
] as const

export type Channel = (typeof CHANNELS)[number]

/** A request or a message that is about to leave the browser. */
export interface Outgoing {
  channel: Channel
  method: string
  /** The URL has no origin if the request goes to the app's own origin. */
  url: string
  /** Undefined if there is no body, or if the body is binary. */
  body?: string | undefined
  headers?: readonly (readonly [name: string, value: string])[]
  /** A socket's subprotocols. */
  protocol?: string
}

/** Returns the URL without its fragment, and also without its origin if that equals `origin`. */
export function relativeTo(origin: string, { href, origin: its, pathname, search }: URL): string {
  return its === origin ? pathname + search : href.replace(/#.*/s, '')
}

export const withoutQuery = (url: string) => url.replace(/[?#].*/s, '')

export const pathOf = (url: string) => withoutQuery(url).replace(/^\w+:\/\/[^/]*/, '') || '/'

export const queryOf = (url: string) => new URLSearchParams(/\?(.*)/s.exec(url)?.[1])
