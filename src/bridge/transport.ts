/** All that the agent and its clients need of the way between them. Messages are JSON, and checked on arrival. */
export interface Transport {
  send(message: unknown): void
  /** Returns its own undo. */
  listen(listener: (message: unknown) => void): () => void
}

/** Every message has this as its `channel`. */
export const CHANNEL = 'navscope'

/** Between a page and its content script. It hears its own window only, so no frame or opener can send commands. */
export function windowTransport(target: Window): Transport {
  return {
    // A message to one's own window reaches no other, and `*` also works where the origin is opaque.
    send: (message) => target.postMessage(message, '*'),
    listen(listener) {
      const onMessage = (event: MessageEvent) => {
        if (event.source === target && (event.data as { channel?: unknown } | null)?.channel === CHANNEL)
          listener(event.data)
      }
      target.addEventListener('message', onMessage)
      return () => target.removeEventListener('message', onMessage)
    },
  }
}

/**
 * The transport on a page's global object, for clients that can run code in the page: the DevTools Protocol, a page of
 * the same origin, or a test in the same process. Whoever comes first makes it. It refers to nothing outside itself, so
 * that its source can be sent to a browser.
 */
export function globalTransport(scope: object = globalThis): Transport {
  const listeners = new Set<(message: unknown) => void>()
  return ((scope as { __NAVSCOPE__?: Transport }).__NAVSCOPE__ ??= {
    send: (message) => void Promise.resolve().then(() => listeners.forEach((listener) => listener(message))),
    listen: (listener) => (listeners.add(listener), () => void listeners.delete(listener)),
  })
}

/** All the ways in which a client can reach an agent here. */
export function pageTransports(): Transport[] {
  return [globalTransport(), ...(typeof document === 'undefined' ? [] : [windowTransport(window)])]
}
