/* Records the body of an answer to `fetch`. The body may arrive in chunks, and may never end. */
import { toContent } from '../../../recording/bytes.ts'
import type { ServerAnswer } from '../../../recording/whole/parts.ts'
import type { Exchange } from './exchange.ts'

type Bytes = Uint8Array<ArrayBuffer>

function joined(parts: readonly Bytes[]): Bytes {
  const bytes = new Uint8Array(parts.reduce((size, { length }) => size + length, 0))
  let at = 0
  for (const part of parts) {
    bytes.set(part, at)
    at += part.length
  }
  return bytes
}

/**
 * A response and its clone share one stream, which is cancelled only when both have been cancelled. So the app gets a
 * stream whose `cancel` also cancels the clone. `onUse` is called if the app reads the body as a stream.
 */
function shareCancel(response: Response, cancelClone: () => void, onUse: () => void): void {
  const ownBody = () => Reflect.get(Response.prototype, 'body', response) as ReadableStream<Bytes>
  let reader: ReadableStreamDefaultReader<Bytes> | undefined
  let stream: ReadableStream | undefined
  const source: UnderlyingByteSource = {
    type: 'bytes',
    async pull(controller) {
      onUse()
      reader ??= ownBody().getReader()
      const { value } = await reader.read()
      if (value) return controller.enqueue(value)
      controller.close()
      controller.byobRequest?.respond(0)
    },
    cancel(reason) {
      cancelClone()
      return (reader ?? ownBody()).cancel(reason)
    },
  }
  Object.defineProperty(response, 'body', {
    configurable: true,
    get: () => {
      stream ??= new ReadableStream(source)
      return stream
    },
  })
}

/**
 * Recording the body takes no more tasks than the app's own read does, since the app may leave the page right after its
 * read.
 */
export async function recordBody(exchange: Exchange, head: Partial<ServerAnswer>, response: Response): Promise<void> {
  const reader = response.clone().body?.getReader()
  if (!reader) return exchange.settle(head)
  const parts: Bytes[] = []
  const chunks: NonNullable<ServerAnswer['chunks']> = []
  let [isStreamed, isCancelled] = [false, false]
  function cancel(): void {
    isCancelled = true
    reader!.cancel().catch(() => {})
  }
  const soFar = (end?: ServerAnswer['end']) => () => ({ ...toContent(joined(parts)), chunks: [...chunks], end })
  shareCancel(response, cancel, () => {
    isStreamed = true
  })
  exchange.settle({ ...head, chunks: [] })
  try {
    for (let part = await reader.read(); !part.done && exchange.isKept; part = await reader.read()) {
      const excess = exchange.count(part.value.length)
      if (excess) return isStreamed ? exchange.cutShort(excess) : exchange.omit(head, excess)
      parts.push(part.value)
      chunks.push({ time: exchange.now(), size: part.value.length })
      exchange.grow(soFar())
    }
    if (isCancelled || !exchange.isKept) return
    if (isStreamed) return exchange.grow(soFar({ time: exchange.now() }))
    const { body, base64 } = toContent(joined(parts))
    exchange.settle({ body: body || undefined, base64, chunks: undefined })
  } catch (error) {
    // Any other error is the app's own abort, which the app repeats in a replay.
    if (error instanceof TypeError) exchange.grow(soFar({ time: exchange.now(), isBroken: true }))
  } finally {
    cancel()
  }
}
