/** The connection between an agent and its clients. Messages are JSON, and the receiver validates them. */
export interface Transport {
  send(message: unknown): void
  /** Returns a function that removes the listener. */
  listen(listener: (message: unknown) => void): () => void
}

/** Every message has this as its `channel`. */
export const CHANNEL = 'navscope'

/**
 * The transport between a page and its content script, which uses a custom event on their shared window. `postMessage`
 * would also reach the app's listeners, and would let a frame or an opener of another origin send messages. Only text
 * can pass between the page's JavaScript world and the content script's.
 */
export function windowTransport(target: Window): Transport {
  return {
    send: (message) => void target.dispatchEvent(new CustomEvent(CHANNEL, { detail: JSON.stringify(message) })),
    listen(listener) {
      const onEvent = (event: Event) => {
        const message = parseMessage((event as CustomEvent<unknown>).detail)
        // DOM events are delivered synchronously, but no sender expects a response before `send` has returned.
        if (message) void Promise.resolve(message).then(listener)
      }
      target.addEventListener(CHANNEL, onEvent)
      return () => target.removeEventListener(CHANNEL, onEvent)
    },
  }
}

/** Returns undefined unless `text` is the JSON of an object. */
export function parseMessage(text: unknown): object | undefined {
  try {
    const message: unknown = JSON.parse(text as string)
    return typeof message === 'object' && message ? message : undefined
  } catch {
    return undefined
  }
}

/**
 * The transport on a page's global object, for clients that can run code in the page: the DevTools Protocol, a page of
 * the same origin, or a test in the same process. The first caller creates the transport. This function refers to
 * nothing outside itself, so that its source text can be sent to a browser.
 */
export function globalTransport(scope: object = globalThis): Transport {
  const listeners = new Set<(message: unknown) => void>()
  const value: Transport = {
    send: (message) => void Promise.resolve().then(() => listeners.forEach((listener) => listener(message))),
    listen: (listener) => {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
  }
  // The property is not enumerable, so that an app which lists its globals sees no difference.
  if (!('__NAVSCOPE__' in scope)) Object.defineProperty(scope, '__NAVSCOPE__', { value, configurable: true })
  return (scope as { __NAVSCOPE__: Transport }).__NAVSCOPE__
}

/** All the ways in which a client can reach an agent here. */
export function pageTransports(): Transport[] {
  return [globalTransport(), ...(typeof document === 'undefined' ? [] : [windowTransport(window)])]
}
