/* Hands the recorded messages to a `WebSocket` or an `EventSource` that reaches no server. */
import { nextTask } from '../../bridge/clock.ts'
import { patch } from '../../core/patch.ts'
import { decide } from '../../network/policy.ts'
import { withoutQuery } from '../../network/request.ts'
import { bytesOf } from '../../recording/bytes.ts'
import { EVENTS, SOCKET, type Message, type ReplayAnswer } from '../../recording/whole/parts.ts'
import type { Push, RecordedNetwork } from './recorded-network.ts'
import { recordedUrl, socketUrl, type Sent } from './requests.ts'

/** How many of the recorded messages are compared with one that the app sends. */
const LOOKAHEAD = 100
const ABNORMAL_CLOSURE = 1006

/**
 * The number of heartbeats depends on the elapsed time, so the replay neither waits for them nor reports them as gaps.
 */
const isHeartbeat = (text: string | undefined) =>
  text !== undefined && text.length < 100 && /\b(ping|pong|heartbeat)\b|^\W*\d?\W*$|^\{"type":6\}/i.test(text)

/** Creates an event target that looks like an instance of a class, and calls its `on…` handlers like a real one. */
function fakeInstance<Fields extends object>(prototype: object, fields: Fields): EventTarget & Fields {
  const target = Object.assign(
    new EventTarget(),
    { onopen: null, onmessage: null, onerror: null, onclose: null },
    fields,
  )
  for (const type of ['open', 'message', 'error', 'close'] as const)
    target.addEventListener(type, (event) =>
      (target[`on${type}`] as ((event: Event) => void) | null)?.call(target, event),
    )
  return Object.setPrototypeOf(target, prototype) as EventTarget & Fields
}

/**
 * Looks up a recorded connection. A connection that was not recorded stays in the connecting state forever, so that the
 * app sees no failure.
 */
function connect(network: RecordedNetwork, sent: Sent, onAnswer: (answer: ReplayAnswer) => void, from?: number) {
  function find() {
    const span = from === undefined ? network.span : { from, to: Infinity }
    const answer = network.book?.answer(sent, span)
    if (answer && answer.failure !== 'omitted') return (answer.time ?? 0) >= (from ?? 0) ? answer : undefined
    network.listener.sawGap(`What came over ${withoutQuery(sent.url)}, which the recording does not have.`)
    return undefined
  }
  return network.ask(sent, (answer) => answer && onAnswer(answer), find)
}

/** Matches the messages that the app sends with the recorded ones, since the server's later messages may be replies. */
class SentMessages {
  #unsent: Message[]
  readonly #network: RecordedNetwork
  readonly #answer: ReplayAnswer

  constructor(network: RecordedNetwork, answer: ReplayAnswer) {
    this.#network = network
    this.#answer = answer
    this.#unsent = (answer.messages ?? []).filter(({ isSent, body }) => isSent && !isHeartbeat(body))
  }

  add(text: string | undefined): void {
    const { book, span, listener, deliveries } = this.#network
    const match = book!.matchMessage(this.#unsent.slice(0, LOOKAHEAD), text, this.#answer.standIns)
    const fits = match && (!match.isLoose || (!isHeartbeat(text) && match.message.time < span.to))
    if (fits) this.#unsent.splice(this.#unsent.indexOf(match.message), 1)
    else if (!isHeartbeat(text)) listener.sawGap(`The reply to a new message over ${this.#place}.`)
    deliveries.release()
  }

  /** Returns what the app must still send before the server's message at `time` can be delivered. */
  awaitedBefore(time: number): ReturnType<NonNullable<Push['awaited']>> {
    if (!this.#unsent[0] || this.#unsent[0].time >= time) return undefined
    const skip = () => {
      this.#unsent = this.#unsent.filter((one) => one.time >= time)
    }
    return { text: `A message that the app sent over ${this.#place}.`, skip }
  }

  get #place(): string {
    return withoutQuery(this.#answer.url)
  }
}

function fakeSocket(network: RecordedNetwork, given: string | URL): WebSocket {
  const url = new URL(given, document.baseURI).href.replace(/^http/, 'ws')
  let sentMessages: SentMessages | undefined
  const socket = fakeInstance(WebSocket.prototype, {
    url,
    readyState: WebSocket.CONNECTING as number,
    bufferedAmount: 0,
    binaryType: 'blob',
    protocol: '',
    extensions: '',
    send(data: unknown) {
      if (socket.readyState === WebSocket.CONNECTING)
        throw new DOMException('Still in CONNECTING state.', 'InvalidStateError')
      if (socket.readyState === WebSocket.OPEN) sentMessages!.add(typeof data === 'string' ? data : undefined)
    },
    close(code = 1005, reason = '') {
      if (socket.readyState >= WebSocket.CLOSING) return
      giveUp()
      socket.readyState = WebSocket.CLOSING
      void nextTask().then(() => end({ code, reason }))
    },
  })
  function end({ code = ABNORMAL_CLOSURE, reason = '', isBroken }: Partial<NonNullable<ReplayAnswer['end']>>): void {
    socket.readyState = WebSocket.CLOSED
    if (isBroken && !sentMessages) socket.dispatchEvent(new Event('error'))
    socket.dispatchEvent(new CloseEvent('close', { code, reason, wasClean: !isBroken }))
  }
  function receive(message: Message): void {
    const bytes = () => (socket.binaryType === 'blob' ? new Blob([bytesOf(message)]) : bytesOf(message).buffer)
    const data = network.book!.rename(message.body) ?? bytes()
    socket.dispatchEvent(new MessageEvent('message', { data, origin: new URL(url).origin }))
  }
  let giveUp = connect(network, { method: SOCKET, url: socketUrl(url), headers: [], body: undefined }, (answer) => {
    if (answer.failure) return end({ isBroken: true })
    const sent = new SentMessages(network, answer)
    const pushOf = (time: number, deliver: () => void): Push => ({
      time,
      awaited: () => sent.awaitedBefore(time),
      deliver,
    })
    // A reply may have the same millisecond as the message that it answers, so it is moved slightly later.
    const timeOf = (message: Message, at: number) => message.time + (answer.messages![at - 1]?.isSent ? 0.5 : 0)
    const pushes = (answer.messages ?? []).flatMap((one, at) =>
      one.isSent ? [] : pushOf(timeOf(one, at), () => receive(one)),
    )
    sentMessages = sent
    giveUp = network.push(answer.end ? [...pushes, pushOf(answer.end.time, () => end(answer.end!))] : pushes)
    Object.assign(socket, { readyState: WebSocket.OPEN, protocol: answer.headers?.['sec-websocket-protocol'] ?? '' })
    socket.dispatchEvent(new Event('open'))
  })
  return socket as unknown as WebSocket
}

function fakeEventSource(network: RecordedNetwork, given: string | URL, init?: EventSourceInit): EventSource {
  const { href, origin } = new URL(given, document.baseURI)
  const sent = { method: EVENTS, url: recordedUrl(href), headers: [], body: undefined }
  const source = fakeInstance(EventSource.prototype, {
    url: href,
    withCredentials: !!init?.withCredentials,
    readyState: EventSource.CONNECTING as number,
    close() {
      giveUp()
      source.readyState = EventSource.CLOSED
    },
  })
  function enter(readyState: number, type: 'open' | 'error'): void {
    source.readyState = readyState
    source.dispatchEvent(new Event(type))
  }
  function reconnect(time: number): void {
    giveUp = connect(network, sent, open, time)
    enter(EventSource.CONNECTING, 'error')
  }
  function open({ failure, messages = [], end }: ReplayAnswer): void {
    if (failure) return enter(EventSource.CLOSED, 'error')
    const pushes = messages.map(({ time, body, event = 'message', id: lastEventId }): Push => ({
      time,
      deliver: () =>
        source.dispatchEvent(new MessageEvent(event, { data: network.book!.rename(body), lastEventId, origin })),
    }))
    giveUp = network.push(end ? [...pushes, { time: end.time, deliver: () => reconnect(end.time) }] : pushes)
    enter(EventSource.OPEN, 'open')
  }
  let giveUp = connect(network, sent, open)
  return source as unknown as EventSource
}

export function serveConnections(network: RecordedNetwork): void {
  const goesOut = (url: unknown, protocol?: unknown) =>
    !URL.canParse(String(url), document.baseURI) ||
    decide(network.policy, {
      channel: 'connection',
      method: 'GET',
      url: socketUrl(String(url)),
      protocol: String(protocol),
    }) === 'send'
  patch(globalThis, 'WebSocket', (make, url, ...rest) =>
    goesOut(url, rest[0]) ? make(url, ...rest) : fakeSocket(network, url),
  )
  patch(globalThis, 'EventSource', (make, url, init) =>
    goesOut(url) ? make(url, init) : fakeEventSource(network, url, init),
  )
}
