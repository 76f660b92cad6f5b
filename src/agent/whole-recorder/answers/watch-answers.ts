import { patch, undoAll } from '../../../core/patch.ts'
import { isOfTheBuild } from '../../../network/policy.ts'
import { toContent } from '../../../recording/bytes.ts'
import type { ServerAnswer } from '../../../recording/whole/parts.ts'
import { isPageProbe } from '../../network/next-js.ts'
import { recordedUrl, sentByFetch, wrapXhr, type Sent } from '../../network/requests.ts'
import { safely } from '../../page/safely.ts'
import { recordBody } from './bodies.ts'
import type { Exchange } from './exchange.ts'

/**
 * The headers that are not recorded. They describe the bytes as they were transferred, or they differ each time and
 * mean nothing to an app.
 */
const UNKEPT_HEADERS = /^(content-encoding|transfer-encoding|connection|keep-alive|vary|access-control-.*)$/

const XHR_FAILURES = { error: 'failed', timeout: 'timeout', abort: 'unfinished' } as const

function headOf(status: number, statusText: string, headers: Iterable<[string, string]>, sent: Sent, url: string) {
  const finalUrl = url && recordedUrl(url)
  return {
    status,
    ...(statusText && { statusText }),
    headers: Object.fromEntries([...headers].filter(([name]) => !UNKEPT_HEADERS.test(name))),
    ...(finalUrl && finalUrl !== sent.url && { finalUrl }),
  }
}

function endWith(exchange: Exchange, head: Partial<ServerAnswer>, bytes: Uint8Array): void {
  const excess = exchange.count(bytes.length)
  if (excess) exchange.omit(head, excess)
  else exchange.settle({ ...head, ...(bytes.length > 0 && toContent(bytes)) })
}

function failureOf(error: unknown): ServerAnswer['failure'] {
  if (error instanceof TypeError) return 'failed'
  return error instanceof DOMException && error.name === 'TimeoutError' ? 'timeout' : 'unfinished'
}

function endXhr(xhr: XMLHttpRequest, sent: Sent, exchange: Exchange): void {
  const lines = xhr.getAllResponseHeaders().matchAll(/^([^:\n]+): (.*?)\r?$/gm)
  const headers = Array.from(lines, ([, name, value]): [string, string] => [name!, value!])
  const head = headOf(xhr.status, xhr.statusText, headers, sent, xhr.responseURL)
  if (isOfTheBuild(sent, head.headers['content-type'])) return exchange.takeBack()
  if (xhr.responseType === 'document') return exchange.omit(head, 'is in a form that cannot be kept')
  const content: unknown = xhr.responseType === 'json' ? JSON.stringify(xhr.response) : xhr.response
  if (content instanceof Blob) return void recordBody(exchange, head, new Response(content))
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content as ArrayBuffer)
  endWith(exchange, head, bytes)
}

/** Calls `begin` for each data request of the page, and changes no request. Returns a function that stops watching. */
export function watchAnswers(begin: (sent: Sent) => Exchange): () => void {
  function follow(sent: Sent | undefined): Exchange | undefined {
    if (!sent || !/^(\/|https?:)/.test(sent.url) || isOfTheBuild(sent)) return undefined
    const exchange = begin(sent)
    void Promise.resolve(sent.body).then((requestBody) => requestBody && exchange.setRequestBody(requestBody))
    return exchange
  }
  return undoAll(
    patch(globalThis, 'fetch', (fetch, input, init) => {
      const sent = sentByFetch(input, init)
      // Only the answer shows whether a probe comes from the framework, so a probe is recorded only once it is
      // answered. A probe that gets no answer must not be held in a replay.
      const isProbe = !!sent && isPageProbe(sent)
      const begun = isProbe ? undefined : safely(() => follow(sent))
      const answer = fetch(input, init)
      if (!begun && !isProbe) return answer
      // A new promise, so that the app still gets `unhandledrejection` if it ignores a failure.
      return answer.then(
        (response) => {
          const { status, statusText, headers, url } = response
          const head = headOf(status, statusText, headers, sent!, url)
          const type = head.headers['content-type']
          const exchange = begun ?? (type?.startsWith('text/html') ? undefined : safely(() => follow(sent)))
          if (isOfTheBuild(sent!, type)) exchange?.takeBack()
          else if (exchange) void safely(() => recordBody(exchange, head, response))
          return response
        },
        (error: unknown) => {
          begun?.settle({ failure: failureOf(error) })
          throw error
        },
      )
    }),
    wrapXhr((xhr, sent, send) => {
      const exchange = safely(() => follow(sent))
      const ended = new AbortController()
      const onEnd = ({ type }: Event) => {
        ended.abort()
        if (type === 'load') safely(() => endXhr(xhr, sent, exchange!))
        else exchange!.settle({ failure: XHR_FAILURES[type as keyof typeof XHR_FAILURES] })
      }
      // In the capture phase, this listener runs before the app's own listener, which may reuse the XHR object.
      if (exchange)
        for (const type of ['load', 'error', 'timeout', 'abort'])
          xhr.addEventListener(type, onEnd, { capture: true, signal: ended.signal })
      send()
    }),
  )
}
