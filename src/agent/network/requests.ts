/* A request of `fetch` or XHR in the form in which it is recorded, and in which a replay looks it up. */
import { patch, undoAll } from '../../core/patch.ts'
import { relativeTo } from '../../network/request.ts'
import { RECORDER_LIMITS } from '../../recording/limits.ts'

export interface Sent {
  method: string
  url: string
  headers: [name: string, value: string][]
  /**
   * Undefined if there is no body, or if it is binary. A promise for a `Request`, whose body is read asynchronously.
   */
  body: string | undefined | Promise<string | undefined>
}

/** Uses the global `origin`, because an empty frame inherits its parent's `origin` while its `location` has none. */
export const recordedUrl = (url: string | URL) => relativeTo(origin, new URL(url, document.baseURI))

export const socketUrl = (url: string | URL) => recordedUrl(String(url).replace(/^ws/i, 'http'))

/** Returns a request body as text. A file in a form is represented by its name only. */
function textOf(body: unknown): string | undefined {
  if (body instanceof FormData)
    return String(
      new URLSearchParams([...body].map(([key, value]) => [key, typeof value === 'string' ? value : value.name])),
    )
  const text = typeof body === 'string' || body instanceof URLSearchParams ? body.toString() : ''
  return text && text.length <= RECORDER_LIMITS.body ? text : undefined
}

/** About how many bytes a body has. */
function sizeOf(body: unknown): number {
  if (body instanceof FormData) return [...body].reduce((sum, [key, value]) => sum + key.length + sizeOf(value), 0)
  if (body instanceof ArrayBuffer || ArrayBuffer.isView(body)) return body.byteLength
  return body instanceof Blob
    ? body.size
    : typeof body === 'string' || body instanceof URLSearchParams
      ? body.toString().length
      : 0
}

async function bodyOf(request: Request): Promise<string | undefined> {
  const isForm = request.headers.get('content-type')?.startsWith('multipart/form-data')
  const body = await (isForm ? request.formData() : request.text()).catch(() => undefined)
  return typeof body === 'string' && body.includes('\ufffd') ? undefined : textOf(body)
}

/** Returns undefined for arguments that `fetch` itself will reject. */
export function sentByFetch(input: RequestInfo | URL, init: RequestInit | undefined): Sent | undefined {
  try {
    const request = input instanceof Request ? input : undefined
    return {
      method: (init?.method ?? request?.method ?? 'GET').toUpperCase(),
      url: recordedUrl(request?.url ?? (input as string | URL)),
      headers: [...new Headers(init?.headers ?? request?.headers)],
      body: init?.body == null && request?.body ? bodyOf(request.clone()) : textOf(init?.body),
    }
  } catch {
    return undefined
  }
}

/** Calls `onSend` for each XHR. The XHR is sent only if `onSend` calls `send`. Returns a function that undoes this. */
export function wrapXhr(
  onSend: (xhr: XMLHttpRequest, sent: Sent & { isAsync: boolean; size: number }, send: () => void) => void,
): () => void {
  const opened = new WeakMap<XMLHttpRequest, Omit<Sent, 'body'> & { isAsync: boolean }>()
  const { prototype } = XMLHttpRequest
  return undoAll(
    patch(prototype, 'open', function (open, ...args) {
      open(...args)
      const [method, url, isAsync] = args
      const sent = { method: method.toUpperCase(), url: recordedUrl(url), headers: [] }
      opened.set(this, { ...sent, isAsync: args.length < 3 || isAsync })
    }),
    patch(prototype, 'setRequestHeader', function (set, name, value) {
      set(name, value)
      opened.get(this)?.headers.push([name, value])
    }),
    patch(prototype, 'send', function (send, body) {
      const request = opened.get(this)
      if (request) onSend(this, { ...request, body: textOf(body), size: sizeOf(body) }, () => send(body))
      else send(body)
    }),
  )
}
