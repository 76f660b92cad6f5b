/*
 * Enforces a policy on everything that a page or a worker can send. Data requests (`fetch` and XHR) need an answer, so
 * other code handles them, except in a shared worker.
 */
import { patch, undoAll } from '../core/patch.ts'
import { decide, type Policy } from './policy.ts'
import { relativeTo, type Channel, type Outgoing } from './request.ts'

type Holds = (channel: Channel, url: unknown, more?: Partial<Outgoing>) => boolean

/**
 * A fake connection that stays in the connecting state forever, so that the app neither reaches its server nor sees a
 * failure.
 */
function silentConnection(prototype: object, url: unknown): object {
  const never = new Promise(() => {})
  const fields = {
    url: String(url),
    readyState: 0,
    bufferedAmount: 0,
    binaryType: 'blob',
    protocol: '',
    send() {},
    close() {},
  }
  const news = {
    onopen: null,
    onmessage: null,
    onerror: null,
    onclose: null,
    ready: never,
    opened: never,
    closed: never,
  }
  return Object.setPrototypeOf(Object.assign(new EventTarget(), fields, news), prototype) as object
}

const textOf = (body: unknown) => (typeof body === 'string' ? body : undefined)

function guardSockets(holds: Holds): (() => void)[] {
  const classes = globalThis as unknown as Record<string, new (...args: unknown[]) => object>
  const guardOpening = (name: string, channel: Channel) =>
    patch(classes, name, (make, url, ...rest) =>
      holds(channel, url, { protocol: typeof rest[0] === 'string' ? rest[0] : '' })
        ? silentConnection(classes[name]!.prototype as object, url)
        : make(url, ...rest),
    )
  return [
    ...['WebSocket', 'EventSource'].map((name) => guardOpening(name, 'connection')),
    // These APIs write through streams, where messages cannot be told apart, so opening one is treated as a message.
    ...['WebSocketStream', 'WebTransport'].map((name) => guardOpening(name, 'message')),
    patch(WebSocket.prototype, 'send', function (send, data) {
      if (!holds('message', this.url, { method: 'WS', body: textOf(data), protocol: this.protocol })) send(data)
    }),
  ]
}

/** Guards beacons. A beacon outlives its page, and so also outlives the other code that enforces the page's policy. */
function guardBeacons(holds: Holds): (() => void)[] {
  return [
    patch(
      globalThis.Navigator?.prototype,
      'sendBeacon',
      (send, url, data) => holds('beacon', url, { method: 'POST', body: textOf(data) }) || send(url, data),
    ),
    patch(globalThis, 'fetch', (fetch, input, init) => {
      const isBeacon = (init?.keepalive || init?.mode === 'no-cors') && !(input instanceof Request) && init.method
      const isHeld = isBeacon && holds('beacon', input, { method: init.method!.toUpperCase(), body: textOf(init.body) })
      return isHeld ? Promise.resolve(Response.json({})) : fetch(input, init)
    }),
    patch(
      globalThis as { fetchLater?: (input: RequestInfo, init?: RequestInit) => object },
      'fetchLater',
      (fetchLater, input, init) => {
        const { url, method } = input instanceof Request ? input : { url: input, method: 'GET' }
        return holds('beacon', url, { method: init?.method ?? method }) ? { activated: false } : fetchLater(input, init)
      },
    ),
  ]
}

/**
 * Guards data requests in a shared worker. The DevTools Protocol cannot intercept a shared worker that is already
 * running.
 */
function guardSharedWorker(holds: Holds): (() => void)[] {
  const opened = new WeakMap<XMLHttpRequest, { url: unknown; method: string }>()
  return [
    patch(globalThis, 'fetch', async (fetch, input, init) => {
      const request = new Request(input, init)
      const { url, method, headers } = request
      if (holds('data', url, { method, headers: [...headers], body: await request.clone().text() }))
        throw new TypeError('Failed to fetch')
      return fetch(request)
    }),
    patch(XMLHttpRequest.prototype, 'open', function (open, method, url, ...rest) {
      opened.set(this, { url, method: method.toUpperCase() })
      open(method, url, ...rest)
    }),
    patch(XMLHttpRequest.prototype, 'send', function (send, body) {
      const { url, method } = opened.get(this) ?? { method: 'POST' }
      if (!holds('data', url, { method, body: textOf(body) })) return send(body)
      setTimeout(() => ['error', 'loadend'].forEach((type) => this.dispatchEvent(new ProgressEvent(type))))
    }),
  ]
}

function guardNavigations(holds: Holds): (() => void)[] {
  const ended = new AbortController()
  const opensTab = (target: string | null) =>
    !!target && !/^_(self|top|parent)$/.test(target) && !Object.hasOwn(window, target)
  function holdsForm(form: HTMLFormElement, submitter?: HTMLElement | null): boolean {
    // A field named "action" or "method" hides the form's property of that name.
    const read = (name: string) => submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name)
    const method = read('method')?.toUpperCase()
    const channel = opensTab(read('target')) ? 'popup' : 'page'
    return method !== 'DIALOG' && holds(channel, read('action') ?? '', { method: method === 'POST' ? method : 'GET' })
  }
  /**
   * Prevents an event if `isHeld` says so. The listener is added during the capture phase, so that it runs after all of
   * the app's listeners.
   */
  function preventIf<Type extends 'click' | 'submit'>(type: Type, isHeld: (event: WindowEventMap[Type]) => boolean) {
    const atEnd = (event: WindowEventMap[Type]) => !event.defaultPrevented && isHeld(event) && event.preventDefault()
    const addLast = () => [removeEventListener, addEventListener].forEach((change) => change(type, atEnd))
    addEventListener(type, addLast, { capture: true, signal: ended.signal })
    return () => removeEventListener(type, atEnd)
  }
  const holdsLink = (link: unknown, hasModifier = false) =>
    link instanceof HTMLAnchorElement &&
    (link.hasAttribute('download')
      ? holds('download', link.href)
      : (hasModifier || opensTab(link.target)) && holds('popup', link.href))
  function onNavigate(event: NavigateEvent): void {
    const { downloadRequest, navigationType, userInitiated, destination, formData } = event
    // The user may always move through the browser's history.
    if (event.defaultPrevented || (navigationType === 'traverse' && userInitiated)) return
    const method = formData ? 'POST' : 'GET'
    if (holds(downloadRequest === null ? 'page' : 'download', destination.url, { method })) event.preventDefault()
  }
  globalThis.navigation?.addEventListener('navigate', onNavigate, { signal: ended.signal })
  return [
    () => ended.abort(),
    preventIf('submit', ({ target, submitter }) => holdsForm(target as HTMLFormElement, submitter)),
    preventIf('click', (event) =>
      event.composedPath().some((node) => holdsLink(node, event.ctrlKey || event.metaKey || event.shiftKey)),
    ),
    patch(HTMLFormElement.prototype, 'submit', function (submit) {
      if (!holdsForm(this)) submit()
    }),
    // A click on a link that is not in the document never reaches the window's listeners.
    patch(HTMLElement.prototype, 'click', function (click) {
      if (this.isConnected || !holdsLink(this)) click()
    }),
    patch(window, 'open', (open, url, target, features) =>
      opensTab(target ?? '_blank') && holds('popup', url || '/') ? null : open(url, target, features),
    ),
  ]
}

/** `policyNow` returns undefined while every request is allowed. Returns a function that stops the enforcement. */
export function enforceInPage(policyNow: () => Policy | undefined, onHeld: (request: Outgoing) => void): () => void {
  const holds: Holds = (channel, url, more) => {
    const [policy, base] = [policyNow(), globalThis.document?.baseURI ?? location.href]
    if (!policy || !URL.canParse(String(url), base)) return false
    const request = { channel, method: 'GET', url: relativeTo(origin, new URL(String(url), base)), ...more }
    if (decide(policy, request) === 'send') return false
    onHeld(request)
    return true
  }
  return undoAll(
    ...guardSockets(holds),
    ...guardBeacons(holds),
    ...('SharedWorkerGlobalScope' in globalThis ? guardSharedWorker(holds) : []),
    ...(globalThis.document ? guardNavigations(holds) : []),
  )
}
