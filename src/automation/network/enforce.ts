/* Enforces a policy through the DevTools Protocol, on a page and on its frames and workers. */
import type { Protocol } from 'puppeteer-core'
import * as v from 'valibot'
import { parseJson } from '../../core/values/values.ts'
import { GUARD_BINDING, GUARD_POLICY } from '../../network/guard-symbols.ts'
import { decide, type Policy } from '../../network/policy.ts'
import { persistedAsGet } from '../../network/reads.ts'
import { CHANNELS, relativeTo, type Channel, type Outgoing } from '../../network/request.ts'
import type { DevToolsSession } from '../browser/devtools-session.ts'
import { pageScript } from '../browser/page-scripts.ts'
import { prepareChildren } from './child-sessions.ts'
import { mayBeWorkerScript, prependTo } from './worker-scripts.ts'

/**
 * How a request that was held back ends for the app: as if the network were down, or with an empty object as the
 * response.
 */
export type Ending = 'failure' | 'success'

export interface Enforcement {
  policy: Policy
  /** The app's origin. The default is the origin of the first page that loads. */
  origin?: string | undefined
  /** Called for each request that is not sent. The request waits for the returned ending. */
  onHeld(request: Outgoing, isOfServiceWorker: boolean): Promise<Ending> | void
}

/** Sessions that nothing else uses. The policy applies until they are detached. */
export interface GuardedSessions {
  page: DevToolsSession
  /**
   * Only a browser session sees a shared worker's first requests, and requests that were waiting when their frame was
   * removed.
   */
  browser?: DevToolsSession | undefined
}

type Paused = Protocol.Fetch.RequestPausedEvent

/** Scripts, styles and fonts are not listed: they are always fetched with GET, and always sent. */
const CHANNEL_OF: Partial<Record<Protocol.Network.ResourceType, Channel>> = {
  XHR: 'data',
  Fetch: 'data',
  EventSource: 'connection',
  Ping: 'beacon',
  CSPViolationReport: 'beacon',
  Document: 'page',
  Image: 'media',
  Media: 'media',
  Other: 'media',
}

const heldSchema = v.object({ channel: v.picklist(CHANNELS), method: v.string(), url: v.pipe(v.string(), v.url()) })

const headerOf = ({ request }: Paused, name: string) =>
  Object.entries(request.headers).find(([one]) => one.toLowerCase() === name)?.[1]

function end(session: DevToolsSession, paused: Paused, { channel }: Outgoing, ending: Ending | void) {
  const { requestId } = paused
  // With any reason other than `Aborted`, a failed document would replace the app with an error page.
  if (channel === 'page') return session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' })
  if (ending !== 'success' && channel !== 'beacon')
    return session.send('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' })
  const headers = {
    'content-type': 'application/json',
    'access-control-allow-origin': headerOf(paused, 'origin') ?? '*',
    'access-control-allow-credentials': 'true',
  }
  const responseHeaders = Object.entries(headers).map(([name, value]) => ({ name, value }))
  return session.send('Fetch.fulfillRequest', { requestId, responseCode: 200, responseHeaders, body: btoa('{}') })
}

class Enforcer {
  readonly frameOrigins = new Set<string | undefined>()
  readonly #setup: Enforcement
  readonly #script: string
  #origin: string | undefined
  /** The persisted operations that were sent as GET instead, by request id. */
  readonly #asGet = new Map<string, Outgoing>()

  constructor(setup: Enforcement) {
    this.#setup = setup
    this.#origin = setup.origin
    this.#script = `${pageScript('guard')}\n;globalThis[Symbol.for('${GUARD_POLICY}')] = ${JSON.stringify(setup.policy)}`
  }

  isOfTheApp = (paused: Paused) =>
    [headerOf(paused, 'origin'), URL.parse(headerOf(paused, 'referer') ?? '')?.origin].some(
      (origin) => origin && (origin === this.#origin || this.frameOrigins.has(origin)),
    )

  /** `covers` picks the requests that are the app's. */
  intercept(
    session: DevToolsSession,
    isOfServiceWorker = false,
    covers?: (paused: Paused) => boolean,
  ): Promise<unknown> {
    session.on('Fetch.requestPaused', (paused) => {
      const { requestId } = paused
      const handling =
        (covers?.(paused) ?? true)
          ? this.#handle(session, paused, isOfServiceWorker)
          : session.send('Fetch.continueRequest', { requestId })
      // The request may have been aborted, or its page closed.
      handling.catch(() => {})
    })
    const isWatched = (channel: Channel) => channel !== 'media' || this.#setup.policy.mode === 'recorded'
    const types = Object.entries(CHANNEL_OF).flatMap(([type, channel]) =>
      isWatched(channel) || type === 'Other' ? type : [],
    )
    return session.send('Fetch.enable', {
      patterns: types.map((type) => ({ resourceType: type as Protocol.Network.ResourceType })),
    })
  }

  /**
   * The protocol does not see what is sent over a socket, so the guard script is run in each of the target's contexts.
   */
  putScript(session: DevToolsSession, isPage: boolean): Promise<unknown> {
    const expression = this.#script
    const running: Promise<unknown>[] = []
    session.on('Runtime.bindingCalled', ({ name, payload }) => {
      const held = v.safeParse(heldSchema, parseJson(payload))
      if (name === GUARD_BINDING && held.success)
        void this.#setup.onHeld({ ...held.output, url: this.#relative(held.output.url) }, false)
    })
    session.on('Runtime.executionContextCreated', ({ context }) => {
      if (!isPage || !(context.auxData as { isDefault?: boolean } | undefined)?.isDefault) return
      running.push(session.send('Runtime.evaluate', { expression, contextId: context.id }).catch(() => {}))
    })
    const steps = [
      session.send('Runtime.addBinding', { name: GUARD_BINDING }),
      session.send('Runtime.enable'),
      ...(isPage
        ? [session.send('Page.enable'), session.send('Page.addScriptToEvaluateOnNewDocument', { source: expression })]
        : [session.send('Runtime.evaluate', { expression })]),
    ]
    return Promise.all(steps).then(() => Promise.all(running))
  }

  #relative(url: string): string {
    return relativeTo(this.#origin ?? '', new URL(url))
  }

  async #handle(session: DevToolsSession, paused: Paused, isOfServiceWorker: boolean): Promise<unknown> {
    const { requestId, resourceType, responseStatusCode, responseErrorReason } = paused
    const { method, url, postData, headers } = paused.request
    const isAnswer = (responseStatusCode ?? responseErrorReason) !== undefined
    if (isAnswer && !this.#asGet.has(requestId)) return prependTo(session, paused, this.#script)
    if (resourceType === 'Document') {
      this.#origin ??= new URL(url).origin
      this.frameOrigins.add(new URL(url).origin)
    }
    const channel =
      CHANNEL_OF[resourceType] === 'media' && method !== 'GET' ? 'data' : (CHANNEL_OF[resourceType] ?? 'data')
    const request = this.#asGet.get(requestId) ?? {
      channel,
      method,
      url: this.#relative(url),
      body: postData,
      headers: Object.entries(headers),
    }
    const { policy } = this.#setup
    this.#asGet.delete(requestId)
    const goesOn = isAnswer ? (responseStatusCode ?? 500) < 400 : decide(policy, request) === 'send'
    const interceptResponse = !isAnswer && !isOfServiceWorker && mayBeWorkerScript(paused)
    if (goesOn)
      return session.send('Fetch.continueRequest', { requestId, ...(interceptResponse && { interceptResponse }) })
    const asGet = !isAnswer && policy.mode === 'read-only' && persistedAsGet({ ...request, url })
    if (!asGet) return end(session, paused, request, await this.#setup.onHeld(request, isOfServiceWorker))
    this.#asGet.set(requestId, request)
    return session.send('Fetch.continueRequest', {
      requestId,
      method: 'GET',
      url: asGet,
      postData: '',
      interceptResponse: true,
    })
  }
}

/**
 * From now on, no request that the policy holds back leaves the page, its frames or its workers. Rejects if that cannot
 * be ensured.
 */
export async function enforce({ page, browser }: GuardedSessions, setup: Enforcement): Promise<void> {
  const enforcer = new Enforcer(setup)
  const children = prepareChildren(page, (child, { type, url }) => {
    enforcer.frameOrigins.add(URL.parse(url)?.origin)
    // A dedicated worker has no interception of its own: its page's interception covers it.
    return Promise.allSettled([
      enforcer.intercept(child, type === 'service_worker'),
      enforcer.putScript(child, type === 'iframe'),
    ])
  })
  await Promise.all([enforcer.intercept(page), enforcer.putScript(page, true), children])
  if (browser) await enforcer.intercept(browser, false, enforcer.isOfTheApp)
  // A page's session is not attached to its shared workers automatically.
  const { targetInfo: own } = await page.send('Target.getTargetInfo')
  const attaching: Promise<unknown>[] = []
  page.on('Target.targetCreated', ({ targetInfo: { type, targetId, browserContextId } }) => {
    if (type === 'shared_worker' && browserContextId === own.browserContextId)
      attaching.push(page.send('Target.attachToTarget', { targetId, flatten: false }).catch(() => {}))
  })
  await page.send('Target.setDiscoverTargets', { discover: true, filter: [{ type: 'shared_worker' }] })
  await Promise.all(attaching)
}
