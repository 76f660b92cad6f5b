import { patch, undoAll } from '../../core/patch.ts'
import { CAPTURE_LIMITS } from '../../recording/limits.ts'
import type { ServerAnswer } from '../../recording/whole/parts.ts'
import { decodeText, isUtf8Of, toBase64 } from '../../recording/bytes.ts'
import { isOfTheBuild } from '../../network/policy.ts'
import { recordedUrl, sentByFetch, wrapXhr, type Sent } from '../network/requests.ts'
import { safely } from '../safely.ts'

/** Why an answer is not kept. */
export type Omission = 'is a stream' | 'is past the limit of size' | 'is in a form that cannot be kept'

/** Gets what becomes of one request. */
export interface Exchange {
  update(fields: Partial<ServerAnswer>): void
  /** The answer has shown it to be for a part of the build. */
  takeBack(): void
  end(fields: Partial<ServerAnswer>, omission?: Omission): void
}

const STREAM = /^(text\/event-stream|multipart\/x-mixed-replace)/
/** These tell of the bytes as they were sent, or differ each time and mean nothing to an app. */
const UNKEPT_HEADERS = /^(content-(length|encoding)|transfer-encoding|connection|keep-alive|vary|access-control-.*)$/

function headOf(status: number, statusText: string, headers: Iterable<[string, string]>, sent: Sent, url: string) {
  const finalUrl = url && recordedUrl(url)
  return {
    status,
    ...(statusText && { statusText }),
    headers: Object.fromEntries([...headers].filter(([name]) => !UNKEPT_HEADERS.test(name))),
    ...(finalUrl && finalUrl !== sent.url && { finalUrl }),
  }
}

type Bytes = Uint8Array<ArrayBuffer>

function endWith(exchange: Exchange, head: Partial<ServerAnswer>, bytes: Bytes): void {
  if (bytes.length > CAPTURE_LIMITS.body) return exchange.end(head, 'is past the limit of size')
  const text = decodeText(bytes)
  exchange.end({ ...head, ...(isUtf8Of(bytes, text) ? { body: text || undefined } : { base64: toBase64(bytes) }) })
}

/** It takes no task more than the app's own reading does, after which the app may leave the page. */
async function endWithStream(exchange: Exchange, head: Partial<ServerAnswer>, open: () => Response['body']) {
  if (STREAM.test(head.headers?.['content-type'] ?? '')) return exchange.end(head, 'is a stream')
  // For an app that leaves without reading it.
  exchange.update({ ...head, failure: undefined })
  const chunks: Bytes[] = []
  let size = 0
  try {
    const reader = open()?.getReader()
    for (let chunk; size <= CAPTURE_LIMITS.body && (chunk = (await reader?.read())?.value); size += chunk.length)
      chunks.push(chunk)
    reader?.cancel().catch(() => {})
  } catch {
    return exchange.end({ ...head, failure: 'unfinished' })
  }
  const bytes = new Uint8Array(size)
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0)
  endWith(exchange, head, bytes)
}

function endXhr(xhr: XMLHttpRequest, sent: Sent, exchange: Exchange): void {
  const lines = xhr.getAllResponseHeaders().matchAll(/^([^:\n]+): (.*?)\r?$/gm)
  const headers = Array.from(lines, ([, name, value]): [string, string] => [name!, value!])
  const head = headOf(xhr.status, xhr.statusText, headers, sent, xhr.responseURL)
  if (isOfTheBuild(sent, head.headers['content-type'])) return exchange.takeBack()
  if (xhr.responseType === 'document') return exchange.end(head, 'is in a form that cannot be kept')
  const content: unknown = xhr.responseType === 'json' ? JSON.stringify(xhr.response) : xhr.response
  if (content instanceof Blob) return void endWithStream(exchange, head, () => content.stream())
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content as ArrayBuffer)
  endWith(exchange, head, bytes)
}

/** Tells `begin` of each request for data that the page makes, and changes none. Returns its own undo. */
export function watchAnswers(begin: (sent: Sent) => Exchange): () => void {
  function follow(sent: Sent | undefined): Exchange | undefined {
    if (!sent || !/^(\/|https?:)/.test(sent.url) || isOfTheBuild(sent)) return undefined
    const exchange = begin(sent)
    void Promise.resolve(sent.body).then((requestBody) => requestBody && exchange.update({ requestBody }))
    return exchange
  }
  return undoAll(
    patch(globalThis, 'fetch', (fetch, input, init) => {
      const sent = sentByFetch(input, init)
      const exchange = safely(() => follow(sent))
      const answer = fetch(input, init)
      if (!exchange) return answer
      // A new promise, so that the app still gets `unhandledrejection` if it ignores a failure.
      return answer.then(
        (response) => {
          const { status, statusText, headers, url } = response
          const head = headOf(status, statusText, headers, sent!, url)
          if (isOfTheBuild(sent!, head.headers['content-type'])) exchange.takeBack()
          else void safely(() => endWithStream(exchange, head, () => response.clone().body))
          return response
        },
        (error: unknown) => {
          exchange.end({ failure: error instanceof TypeError ? 'failed' : 'unfinished' })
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
        else exchange!.end({ failure: type === 'abort' ? 'unfinished' : 'failed' })
      }
      // In the capture phase it comes before the app's own listener, which may use the object again.
      if (exchange)
        for (const type of ['load', 'error', 'timeout', 'abort'])
          xhr.addEventListener(type, onEnd, { capture: true, signal: ended.signal })
      send()
    }),
  )
}
