/* Hands a recorded answer to `fetch` or to an XHR, as the browser would have. */
import { parseJson } from '../../core/values.ts'
import type { ServerAnswer } from '../../recording/whole/parts.ts'
import { decodeText, fromBase64 } from '../../recording/bytes.ts'

const HAS_NO_BODY = [204, 205, 304]

const bytesOf = ({ body = '', base64 }: ServerAnswer) => (base64 ? fromBase64(base64) : new TextEncoder().encode(body))
const urlOf = ({ finalUrl }: ServerAnswer, asked: string) => new URL(finalUrl ?? asked, location.href).href

/** Without what is no valid header, which only a file that was edited has. */
function headersOf({ headers = {} }: ServerAnswer): Headers {
  return new Headers(
    Object.entries(headers).filter(([name, value]) => /^[\w-]+$/.test(name) && /^[ -\xff]*$/.test(value)),
  )
}

export function toResponse(answer: ServerAnswer, asked: string): Response {
  const { status = 200, statusText = '', finalUrl } = answer
  // An answer that the page may not read has the status 0, which cannot be given to the constructor.
  const init = {
    status: Math.max(status, 200),
    statusText: statusText.replace(/[^ -~]/g, ''),
    headers: headersOf(answer),
  }
  const response = new Response(HAS_NO_BODY.includes(status) ? null : bytesOf(answer), init)
  const fields = { url: urlOf(answer, asked), redirected: !!finalUrl, status, ok: status >= 200 && status < 300 }
  return shadow(response, { ...fields, type: status ? 'basic' : 'opaque', clone: () => toResponse(answer, asked) })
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

/** Takes over an XHR that is open. Gives the function that ends it, with an answer or else as a failure of the network. */
export function takeOverXhr(
  xhr: XMLHttpRequest,
  asked: string,
  onAbort: () => void,
): (answer: ServerAnswer | undefined) => void {
  let hasEnded = false
  const tell = (type: string) =>
    xhr.dispatchEvent(type === 'readystatechange' ? new Event(type) : new ProgressEvent(type))
  const enter = (readyState: number) => (shadow(xhr, { readyState }), tell('readystatechange'))
  function end(how: 'load' | 'error' | 'abort'): void {
    hasEnded = true
    enter(XMLHttpRequest.DONE)
    for (const type of [how, 'loadend']) tell(type)
  }
  shadow(xhr, {
    abort: () => hasEnded || (onAbort(), end('abort')),
    open(...args: Parameters<XMLHttpRequest['open']>) {
      if (!hasEnded) onAbort()
      hasEnded = true
      for (const name of Object.getOwnPropertyNames(xhr))
        if (name in XMLHttpRequest.prototype) Reflect.deleteProperty(xhr, name)
      xhr.open(...args)
    },
  })
  tell('loadstart')
  return (answer) => {
    if (hasEnded) return
    if (!answer) return end('error')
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
    tell('progress')
    end('load')
  }
}
