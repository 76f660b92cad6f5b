/** All that the agent and its clients need of the way between them. Messages are JSON, and checked on arrival. */
export interface Transport {
  send(message: unknown): void
  /** Returns its own undo. */
  listen(listener: (message: unknown) => void): () => void
}

/** Every message has this as its `channel`. */
export const CHANNEL = 'navscope'

/**
 * Between a page and its content script, as an event of our own on their window. `postMessage` would reach the app's
 * listeners too, and would let a frame or an opener of another origin speak. Only text can pass between the two worlds.
 */
export function windowTransport(target: Window): Transport {
  return {
    send: (message) => void target.dispatchEvent(new CustomEvent(CHANNEL, { detail: JSON.stringify(message) })),
    listen(listener) {
      const onEvent = (event: Event) => {
        const message = parseMessage((event as CustomEvent<unknown>).detail)
        // An event is delivered at once, and no sender expects its answer before `send` has returned.
        if (message) void Promise.resolve(message).then(listener)
      }
      target.addEventListener(CHANNEL, onEvent)
      return () => target.removeEventListener(CHANNEL, onEvent)
    },
  }
}

/** Undefined for anything but the JSON text of an object. */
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
 * the same origin, or a test in the same process. Whoever comes first makes it. It refers to nothing outside itself, so
 * that its source can be sent to a browser.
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
  // Not enumerable, so that an app which lists its globals finds the same ones.
  if (!('__NAVSCOPE__' in scope)) Object.defineProperty(scope, '__NAVSCOPE__', { value, configurable: true })
  return (scope as { __NAVSCOPE__: Transport }).__NAVSCOPE__
}

/** All the ways in which a client can reach an agent here. */
export function pageTransports(): Transport[] {
  return [globalTransport(), ...(typeof document === 'undefined' ? [] : [windowTransport(window)])]
}
