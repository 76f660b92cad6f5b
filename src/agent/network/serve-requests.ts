/* Enforces the policy of a replay in one window, and gives it the recorded answers that the policy calls for. */
import { nextTask } from '../../bridge/clock.ts'
import { patch } from '../../core/patch.ts'
import { enforceInPage } from '../../network/enforce-in-page.ts'
import { needsAnswer } from '../../network/policy.ts'
import { bytesOf } from '../../recording/bytes.ts'
import { describeRequest, SEE_OTHER, type ServerAnswer } from '../../recording/whole/parts.ts'
import { listen } from '../page/listen.ts'
import { takeOverXhr, toResponse } from './fake-answers.ts'
import { serveConnections } from './fake-connections.ts'
import { forThisBuild, isPageProbe } from './next-js.ts'
import type { Push, RecordedNetwork } from './recorded-network.ts'
import { recordedUrl, sentByFetch, wrapXhr, type Sent } from './requests.ts'

/**
 * Streams a recorded body in its recorded chunks. A stand-in may be longer or shorter than the secret that it replaces,
 * so the last chunk takes all remaining bytes.
 */
function streamOf(answer: ServerAnswer, network: RecordedNetwork, signal: AbortSignal | undefined): ReadableStream {
  const [bytes, { chunks = [], end }] = [bytesOf(answer), answer]
  let giveUp = () => {}
  return new ReadableStream({
    type: 'bytes',
    start(controller) {
      let offset = 0
      const pushes = chunks.map(({ time, size }, at): Push => {
        const part = bytes.slice(offset, at === chunks.length - 1 ? undefined : offset + size)
        offset += size
        return { time, deliver: () => part.length > 0 && controller.enqueue(part) }
      })
      const close = () => (end!.isBroken ? controller.error(new TypeError('network error')) : controller.close())
      giveUp = network.push(end ? [...pushes, { time: end.time, deliver: close }] : pushes)
      signal?.addEventListener('abort', () => {
        giveUp()
        controller.error(signal.reason)
      })
    },
    cancel: () => giveUp(),
  })
}

function fetchAnswer(network: RecordedNetwork, sent: Sent, signal: AbortSignal | undefined): Promise<Response> {
  const findProbe = () =>
    network.book?.answer(sent, network.span) ?? { method: sent.method, url: sent.url, status: 200 }
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    function onAbort(): void {
      giveUp()
      reject(signal!.reason)
    }
    function deliver(recorded: ServerAnswer | undefined): void {
      signal?.removeEventListener('abort', onAbort)
      if (recorded?.failure === 'timeout') return reject(new DOMException('signal timed out', 'TimeoutError'))
      if (!recorded || recorded.failure) return reject(new TypeError('Failed to fetch'))
      const answer = forThisBuild(recorded)
      resolve(toResponse(answer, sent.url, answer.chunks && streamOf(answer, network, signal)))
    }
    const giveUp = network.ask(sent, deliver, isPageProbe(sent) ? findProbe : undefined)
    signal?.addEventListener('abort', onAbort)
  })
}

function followRedirect(network: RecordedNetwork, event: NavigateEvent): void {
  const { destination, navigationType, formData } = event
  if (destination.sameDocument || formData || !/push|replace/.test(navigationType)) return
  const { status, finalUrl } =
    network.book?.answer({ method: 'GET', url: recordedUrl(destination.url) }, network.span) ?? {}
  if (status !== SEE_OTHER || !finalUrl?.startsWith('/')) return
  event.preventDefault()
  void nextTask().then(() => location.assign(finalUrl))
}

/** These patches are never undone, since the recording is the only server that the app in this page has known. */
export function serveRequests(network: RecordedNetwork): void {
  listen(globalThis.navigation, { navigate: (event) => followRedirect(network, event) })
  enforceInPage(
    () => network.policy,
    (request) => needsAnswer(request) && network.listener.sawUnanswered(describeRequest(request)),
  )
  // These patches come last, so that a request with a recorded answer gets the answer even if it is sent as a beacon.
  serveConnections(network)
  patch(globalThis, 'fetch', (fetch, input, init) => {
    const sent = sentByFetch(input, init)
    if (!sent || !network.isAnswered(sent)) return fetch(input, init)
    return fetchAnswer(network, sent, init?.signal ?? (input instanceof Request ? input.signal : undefined))
  })
  wrapXhr((xhr, sent, send) => {
    if (!network.isAnswered(sent)) return send()
    let giveUp = () => {}
    const end = takeOverXhr(xhr, sent, () => giveUp())
    if (sent.isAsync) giveUp = network.ask(sent, end)
    else end(network.lookUp(sent, sent.body as string | undefined))
  })
}
