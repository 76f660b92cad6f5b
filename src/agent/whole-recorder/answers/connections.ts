/* Records what goes over a `WebSocket` and an `EventSource`. */
import { patch, undoAll } from '../../../core/patch.ts'
import { isOfADevServer } from '../../../network/policy.ts'
import { toBase64 } from '../../../recording/bytes.ts'
import { EVENTS, SOCKET, type Message, type ServerAnswer } from '../../../recording/whole/parts.ts'
import { recordedUrl, socketUrl, type Sent } from '../../network/requests.ts'
import { safely } from '../../page/safely.ts'
import type { Exchange } from './exchange.ts'

type Begin = (sent: Sent) => Exchange

/** The socket of webpack's development server can be recognised only by its first message. */
const WEBPACK_GREETING = /^\{"type":"(hot|liveReload|reconnect|overlay|hash)"/

class Connection {
  readonly exchange: Exchange
  isOpen = false
  readonly #messages: Message[] = []
  #end: ServerAnswer['end']

  constructor(exchange: Exchange) {
    this.exchange = exchange
  }

  open(head: Partial<ServerAnswer>): void {
    this.isOpen = true
    this.exchange.settle({ ...head, messages: [] })
  }

  add(data: unknown, details: Partial<Message>): void {
    if (!this.exchange.isKept) return
    const isBytes = data instanceof ArrayBuffer || ArrayBuffer.isView(data)
    const excess = this.exchange.count(
      data instanceof Blob ? data.size : isBytes ? data.byteLength : String(data).length,
    )
    if (excess) return this.exchange.cutShort(excess)
    const message: Message = { time: this.exchange.now(), ...details }
    const setBytes = (buffer: ArrayBufferLike, offset?: number, length?: number) => {
      message.base64 = toBase64(new Uint8Array(buffer, offset, length))
      this.#changed()
    }
    this.#messages.push(message)
    if (data instanceof Blob) void data.arrayBuffer().then(setBytes)
    else if (data instanceof ArrayBuffer) setBytes(data)
    else if (ArrayBuffer.isView(data)) setBytes(data.buffer, data.byteOffset, data.byteLength)
    else message.body = String(data)
    this.#changed()
  }

  end(details: Omit<NonNullable<ServerAnswer['end']>, 'time'>): void {
    if (!this.exchange.isKept) return
    if (!this.isOpen) return this.exchange.settle({ failure: 'failed' })
    this.#end = { time: this.exchange.now(), ...details }
    this.#changed()
  }

  #changed(): void {
    this.exchange.grow(() => ({ messages: this.#messages.map((one) => ({ ...one })), end: this.#end }))
  }
}

function watchSockets(begin: Begin): () => void {
  const connections = new WeakMap<WebSocket, Connection>()
  function follow(socket: WebSocket): void {
    const connection = new Connection(
      begin({ method: SOCKET, url: socketUrl(socket.url), headers: [], body: undefined }),
    )
    const head = () => ({
      status: 101,
      ...(socket.protocol && { headers: { 'sec-websocket-protocol': socket.protocol } }),
    })
    connections.set(socket, connection)
    socket.addEventListener('open', () => connection.open(head()))
    socket.addEventListener('message', ({ data }) => {
      // Webpack's messages are not recorded. In a replay they would describe an older build and make the page reload.
      if (socket.url.endsWith('/ws') && WEBPACK_GREETING.test(String(data))) connections.delete(socket)
      if (connections.has(socket)) connection.add(data, {})
    })
    socket.addEventListener('close', ({ code, reason, wasClean }) => {
      if (connections.has(socket))
        connection.end({ code, reason: reason || undefined, isBroken: !wasClean || undefined })
    })
  }
  return undoAll(
    patch(globalThis, 'WebSocket', (make, url, ...protocols) => {
      const socket = make(url, ...protocols)
      if (!isOfADevServer({ url: String(url), protocol: String(protocols[0]) })) safely(() => follow(socket))
      return socket
    }),
    patch(WebSocket.prototype, 'send', function (send, data) {
      send(data)
      safely(() => connections.get(this)?.add(data, { isSent: true }))
    }),
    // A close by the app is not recorded, since the app closes the socket again in a replay.
    patch(WebSocket.prototype, 'close', function (close, ...args) {
      close(...args)
      connections.delete(this)
    }),
  )
}

/** A named event reaches only the listeners for that name, so the recorder listens for each name that the app does. */
function watchEventSources(begin: Begin): () => void {
  const followed = new WeakMap<object, (type: string) => void>()
  function follow(source: EventSource): void {
    const connect = () =>
      new Connection(begin({ method: EVENTS, url: recordedUrl(source.url), headers: [], body: undefined }))
    const listen = (type: string, listener: (event: Event) => void) =>
      EventTarget.prototype.addEventListener.call(source, type, listener)
    let connection = connect()
    function onMessage(event: Event): void {
      if (!(event instanceof MessageEvent)) return
      const { type, data, lastEventId } = event
      connection.add(data, { event: type === 'message' ? undefined : type, id: lastEventId || undefined })
    }
    listen('open', () => connection.open({ status: 200 }))
    listen('error', (event) => {
      if (event instanceof MessageEvent || (!connection.isOpen && source.readyState !== source.CLOSED)) return
      connection.end({})
      // The browser connects again by itself.
      if (source.readyState !== source.CLOSED) connection = connect()
    })
    for (const type of ['message', 'error']) listen(type, onMessage)
    followed.set(source, (type) => listen(type, onMessage))
  }
  return undoAll(
    patch(globalThis, 'EventSource', (make, ...args) => {
      const source = make(...args)
      if (!isOfADevServer({ url: source.url })) safely(() => follow(source))
      return source
    }),
    patch(EventSource.prototype as EventTarget, 'addEventListener', function (add, type, ...rest) {
      followed.get(this)?.(type)
      add(type, ...rest)
    }),
  )
}

/** Records WebSockets and EventSources. Returns a function that stops recording them. */
export const watchConnections = (begin: Begin) => undoAll(watchSockets(begin), watchEventSources(begin))
