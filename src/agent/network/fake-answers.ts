/* Hands a recorded answer to `fetch` or to an XHR, as the browser would have. */
import { nextTask } from '../../bridge/clock.ts'
import { parseJson } from '../../core/values/values.ts'
import type { ServerAnswer } from '../../recording/whole/parts.ts'
import { bytesOf, decodeText } from '../../recording/bytes.ts'

const HAS_NO_BODY = [204, 205, 304]

const urlOf = ({ finalUrl }: ServerAnswer, asked: string) => new URL(finalUrl ?? asked, location.href).href

/** Returns the answer's headers without the invalid ones, which occur only in a file that was edited. */
function headersOf(answer: ServerAnswer): Headers {
  const isValid = ([name, value]: [string, string]) => /^[\w-]+$/.test(name) && /^[ -\xff]*$/.test(value)
  const headers = new Headers(Object.entries(answer.headers ?? {}).filter(isValid))
  const { length } = bytesOf(answer)
  // The recorded length may be wrong if the body was compressed or contains a stand-in for a secret. The answer to
  // `HEAD` keeps its length, although it has no body.
  if (headers.has('content-length') && length > 0 && !answer.chunks) headers.set('content-length', `${length}`)
  return headers
}

/** `stream` is the body, for an answer that arrives in chunks. */
export function toResponse(answer: ServerAnswer, asked: string, stream?: ReadableStream): Response {
  const { status = 200, statusText = '', finalUrl } = answer
  // The `Response` constructor rejects the status 0 of an opaque answer, and any status over 599.
  const init = {
    status: Math.min(Math.max(status, 200), 599),
    statusText: statusText.replace(/[^ -~]/g, ''),
    headers: headersOf(answer),
  }
  const fields = { url: urlOf(answer, asked), redirected: !!finalUrl, status, ok: status >= 200 && status < 300 }
  const dress = (response: Response): Response =>
    shadow(response, {
      ...fields,
      type: status ? 'basic' : 'opaque',
      clone: () => dress(Response.prototype.clone.call(response)),
    })
  return dress(new Response(HAS_NO_BODY.includes(status) ? null : (stream ?? bytesOf(answer)), init))
}

function shadow<Target extends object>(target: Target, fields: Record<string, unknown>): Target {
  for (const [name, value] of Object.entries(fields))
    Object.defineProperty(target, name, { value, configurable: true, writable: true })
  return target
}

function responseFor({ responseType }: XMLHttpRequest, answer: ServerAnswer, text: string): unknown {
  if (responseType === 'arraybuffer') return bytesOf(answer).buffer
  if (responseType === 'blob') return new Blob([bytesOf(answer)], { type: answer.headers?.['content-type'] })
  return responseType === 'json' ? (parseJson(text) ?? null) : text
}

/**
 * Takes over an opened XHR. Returns a function that completes the XHR with an answer, or with a network error if there
 * is no answer.
 */
export function takeOverXhr(
  xhr: XMLHttpRequest,
  { url: asked, size }: { url: string; size: number },
  onAbort: () => void,
): (answer: ServerAnswer | undefined) => void {
  let hasEnded = false
  const tell = (type: string) =>
    xhr.dispatchEvent(type === 'readystatechange' ? new Event(type) : new ProgressEvent(type))
  const enter = (readyState: number) => {
    shadow(xhr, { readyState })
    tell('readystatechange')
  }
  const tellUpload = (type: string, share: number) =>
    size > 0 &&
    xhr.upload.dispatchEvent(
      new ProgressEvent(type, { lengthComputable: true, loaded: Math.ceil(size * share), total: size }),
    )
  function end(how: 'load' | 'error' | 'timeout' | 'abort'): void {
    hasEnded = true
    if (how !== 'load') for (const type of [how, 'loadend']) tellUpload(type, 0)
    enter(XMLHttpRequest.DONE)
    for (const type of [how, 'loadend']) tell(type)
  }
  shadow(xhr, {
    abort() {
      if (hasEnded) return
      onAbort()
      end('abort')
    },
    open(...args: Parameters<XMLHttpRequest['open']>) {
      if (!hasEnded) onAbort()
      hasEnded = true
      for (const name of Object.getOwnPropertyNames(xhr))
        if (name in XMLHttpRequest.prototype) Reflect.deleteProperty(xhr, name)
      xhr.open(...args)
    },
  })
  tell('loadstart')
  tellUpload('loadstart', 0)
  // Upload progress is not recorded, so the replay reports progress once at half and once at the end.
  void nextTask().then(() => hasEnded || tellUpload('progress', 0.5))
  return (answer) => {
    if (hasEnded) return
    if (!answer || answer.failure) {
      end(answer?.failure === 'timeout' ? 'timeout' : 'error')
      return
    }
    for (const type of ['progress', 'load', 'loadend']) tellUpload(type, 1)
    const headers = headersOf(answer)
    const text = answer.body ?? decodeText(bytesOf(answer), answer.headers?.['content-type'])
    shadow(xhr, {
      status: answer.status ?? 200,
      statusText: answer.statusText ?? '',
      responseURL: urlOf(answer, asked),
      getResponseHeader: (name: string) => headers.get(name),
      getAllResponseHeaders: () => [...headers].map(([name, value]) => `${name}: ${value}\r\n`).join(''),
    })
    enter(XMLHttpRequest.HEADERS_RECEIVED)
    shadow(xhr, { responseText: text, response: responseFor(xhr, answer, text) })
    enter(XMLHttpRequest.LOADING)
    const { length } = bytesOf(answer)
    xhr.dispatchEvent(new ProgressEvent('progress', { lengthComputable: true, loaded: length, total: length }))
    end('load')
  }
}
