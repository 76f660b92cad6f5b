import { listen, listenToWindow } from '../../agent/page/listen.ts'
import { safely } from '../../agent/page/safely.ts'
import { now } from '../../bridge/clock.ts'
import { PAGE_CAUSES } from '../../bridge/page-symbols.ts'
import type { Trail, WireIssuer } from '../../bridge/trail.ts'
import { patch, undoAll } from '../../core/patch.ts'
import { captureCalls, isRedirectStatus } from './evidence.ts'
import { issuerAt, issuerNow } from './issuer-now.ts'
import { LOOP_STOPPED, LoopGuard } from './loop-guard.ts'
import { PageLoad } from './page-load.ts'

/** If no router follows a redirect within this many milliseconds, the redirect is assumed to come from a preload. */
const REDIRECT_LIFE = 2_000

export const epochNow = () => performance.timeOrigin + now()

/**
 * Watches the causes of navigations that do not depend on a router: key and pointer presses, the creation of redirect
 * responses, History API calls, and the page load.
 */
export class PageCauses {
  readonly loops = new LoopGuard()
  readonly load = new PageLoad(this)
  #presses = this.load.presses
  #isTyping = false
  readonly #callsByRedirect = new WeakMap<object, string>()
  #lastRedirect: { calls: string; status: number; at: number } | undefined
  /**
   * `#moveCall` is the last caller of `history.back()`, `forward()` or `go()`. `#mover` is the issuer of the last
   * history traversal or fragment change.
   */
  #moveCall: WireIssuer | undefined
  #mover: WireIssuer | undefined
  #lastClick: WeakRef<Event> | undefined
  #users = 0
  #stop = () => {}

  /** Starts watching, and returns a stop function. Watching ends when every caller has called its stop function. */
  use(): () => void {
    if (this.#users++ === 0 && typeof document !== 'undefined') this.#stop = this.#watch()
    return undoAll(() => {
      if (--this.#users === 0) this.#stop()
    })
  }

  stamp(): Pick<Trail, 'startedAt' | 'presses' | 'isTyping'> {
    return { startedAt: epochNow(), presses: this.#presses, isTyping: this.#isTyping || undefined }
  }

  /** The click that is being dispatched. Inside a listener for another event, this is the only way to get the click. */
  get click(): Event | undefined {
    const event = this.#lastClick?.deref()
    return event?.eventPhase ? event : undefined
  }

  /** Returns the call stack at which a redirect `Response` was created, for example by a router's `redirect()`. */
  callsThatMade(redirect: unknown): string | undefined {
    return this.#callsByRedirect.get(redirect as object)
  }

  /**
   * Returns the issuer of the latest redirect `Response`, for use when its loader was not watched. Each redirect is
   * returned only once.
   */
  takeRedirect(): WireIssuer | undefined {
    const last = this.#lastRedirect
    this.#lastRedirect = undefined
    return last && now() - last.at < REDIRECT_LIFE
      ? { kind: 'loader', calls: last.calls, status: last.status }
      : undefined
  }

  /**
   * Returns the issuer of a move by `delta` history entries that did not go through a router. The app may have called
   * the History API directly. A `delta` of 0 means a fragment change.
   */
  issuerOfMove(delta: number): WireIssuer {
    const mover = this.#mover
    this.#mover = undefined
    if (delta === 0) return mover ?? { kind: 'browser', name: 'edited address' }
    return { kind: 'browser', name: delta < 0 ? 'Back' : 'Forward', calls: mover?.calls, label: mover?.label }
  }

  #sawResponse(response: Response): Response {
    if (!isRedirectStatus(response.status)) return response
    if (this.loops.wouldHang(response.headers.get('Location') ?? '')) throw new Error(LOOP_STOPPED)
    this.#lastRedirect = { calls: captureCalls(), status: response.status, at: now() }
    this.#callsByRedirect.set(response, this.#lastRedirect.calls)
    return response
  }

  #watch(): () => void {
    const onPress = () => {
      this.#presses++
      this.#isTyping = false
      this.load.end()
    }
    const onClick = (event: MouseEvent) => {
      this.#lastClick = new WeakRef(event)
      // A click from a script or an assistive tool has no `pointerdown` before it, so count the click as a press.
      if (event.detail === 0) onPress()
    }
    const onInput = (event: Event) => {
      const isText = event instanceof InputEvent && /^(insert|delete)/.test(event.inputType)
      // An input method or an automation tool may enter text without a `keydown` event.
      if (isText && this.#isTyping) this.#presses++
      this.#isTyping = isText
    }
    const onNavigate = ({ navigationType, userInitiated, hashChange, sourceElement }: NavigateEvent) => {
      if (hashChange && navigationType !== 'traverse')
        this.#mover = sourceElement
          ? issuerAt(sourceElement)
          : userInitiated
            ? undefined
            : issuerNow(undefined, true, this.click)
      if (navigationType !== 'traverse') return
      this.#mover = userInitiated ? undefined : this.#moveCall
      this.#moveCall = undefined
    }
    const watchMove = (method: 'back' | 'forward' | 'go') =>
      patch(globalThis.History?.prototype, method, (move, ...args) => {
        this.#moveCall = safely(() => issuerNow(undefined, true))
        move(...args)
      })
    return undoAll(
      listenToWindow({ pointerdown: onPress, keydown: onPress, click: onClick, input: onInput }),
      listen(globalThis.navigation, { navigate: onNavigate }),
      ...(['back', 'forward', 'go'] as const).map(watchMove),
      patch(globalThis.Response, 'redirect', (redirect, ...args) => this.#sawResponse(redirect(...args))),
      patch(globalThis, 'Response', (construct, ...args) => this.#sawResponse(construct(...args))),
      this.load.watch(),
    )
  }
}

/** Returns the page's single `PageCauses`, which another bundle of Navscope may have created. */
export function pageCauses(): PageCauses {
  const key = Symbol.for(PAGE_CAUSES)
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: new PageCauses() })
  return Reflect.get(globalThis, key) as PageCauses
}
