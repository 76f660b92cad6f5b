import { startAgent } from '../../agent/agent.ts'
import { watchPageErrors } from '../../agent/page/page-errors.ts'
import { safely } from '../../agent/page/safely.ts'
import { refuse } from '../../agent/inspection/serve.ts'
import type { Source } from '../../agent/source.ts'
import { tabSlot } from '../../agent/page/tab-storage.ts'
import { wholePage } from '../../agent/whole-page.ts'
import { now, pause } from '../../bridge/clock.ts'
import { WAS_INSPECTED } from '../../bridge/extension-signals.ts'
import { pageTransports } from '../../bridge/transport.ts'
import { messageOf } from '../../core/commands/rejection.ts'
import { addressRouter } from '../address-bar/address-router.ts'
import { pageCauses } from '../causes/page-causes.ts'
import { currentClaim, setClaim } from '../shared/claim.ts'
import { urlSource } from '../url-routers/url-source.ts'
import { awaitsHydration, findRouter, hasOwnNavigator, type FoundRouter } from './find-router.ts'

const [FIRST_LOOK, SEARCHING_LOOK, LONGEST_LOOK] = [10, 100, 1_000]
/**
 * How many milliseconds to wait for a known router once the page shows content, before following the address bar
 * instead. The longer wait is for a page that has yet to hydrate.
 */
const [ROUTER_PATIENCE, HYDRATION_PATIENCE] = [300, 15_000]
const MAX_EARLY_ERRORS = 10
const NOTE_LIFE = 60_000

const OWN_NAVIGATOR =
  "This app uses Navscope's navigator, which cannot be attached to. Call inspect(nav) from 'navscope/inspect' in this build. If the app does, update its navscope package."

const showsSomething = () =>
  document.readyState !== 'loading' &&
  !!(
    document.body?.innerText.trim() ||
    document.querySelector('body :is(a, button, input, textarea, select, [contenteditable], img, canvas, svg, iframe)')
  )

/** Keeps one agent attached to the page's current router, until the app starts its own agent. */
class Attachment {
  /** What the running agent follows, or what Navscope has refused to attach to. */
  #subject: WeakRef<object> | 'address bar' | 'own navigator' | undefined
  #end = () => {}
  #isOn = true
  #hasChanged = true
  #shownSince: number | undefined
  /** Page errors that happened before an agent was running. */
  #errors: string[] = []
  readonly #undos: (() => void)[]

  constructor() {
    const observer = new MutationObserver(() => {
      this.#hasChanged = true
    })
    observer.observe(document, { childList: true, subtree: true })
    this.#undos = [
      () => observer.disconnect(),
      pageCauses().use(),
      watchPageErrors((message) => this.#errors.length < MAX_EARLY_ERRORS && this.#errors.push(message)),
    ]
    void this.#keepLooking()
  }

  stop(): void {
    this.#isOn = false
    this.#end()
    this.#end = () => {}
    for (const undo of this.#undos.splice(0)) undo()
    if (currentClaim() === this) setClaim(undefined)
  }

  async #keepLooking(): Promise<void> {
    const began = now()
    await pause(0)
    while (this.#isOn) {
      // Until a router is found, search even if the DOM has not changed: hydration adds a router without changing it.
      if (this.#hasChanged || !(this.#subject instanceof WeakRef)) safely(() => this.#look())
      const longest =
        this.#subject instanceof WeakRef || now() - began > HYDRATION_PATIENCE ? LONGEST_LOOK : SEARCHING_LOOK
      await pause(this.#subject instanceof WeakRef ? longest : Math.min(FIRST_LOOK + (now() - began) / 20, longest))
    }
  }

  #look(): void {
    this.#hasChanged = false
    const subject = this.#subject
    const found = findRouter()
    if (found) {
      if (!(subject instanceof WeakRef) || subject.deref() !== found.router) this.#follow(found)
    } else if (!(subject instanceof WeakRef) && hasOwnNavigator()) {
      if (subject !== 'own navigator') this.#turnTo('own navigator', () => refuse(OWN_NAVIGATOR))
    } else if (!subject && this.#hasWaitedForRouter()) this.#turnTo('address bar', () => this.#followAddress())
  }

  #hasWaitedForRouter(): boolean {
    if (showsSomething()) this.#shownSince ??= now()
    return now() - (this.#shownSince ?? Infinity) > (awaitsHydration() ? HYDRATION_PATIENCE : ROUTER_PATIENCE)
  }

  #follow(found: FoundRouter): void {
    this.#turnTo(new WeakRef(found.router), () => {
      try {
        return this.#serve(found.toSource())
      } catch (error) {
        return this.#followAddress(`${messageOf(error)} Only the address bar is followed.`)
      }
    })
  }

  #followAddress(whyNot?: string): () => void {
    try {
      return this.#serve(urlSource(addressRouter(whyNot), undefined))
    } catch (error) {
      return refuse(messageOf(error))
    }
  }

  #turnTo(subject: WeakRef<object> | 'address bar' | 'own navigator', start: () => () => void): void {
    this.#end()
    this.#subject = subject
    this.#end = start()
  }

  #serve(source: Source): () => void {
    return startAgent(source, pageTransports(), { isAttached: true, earlierErrors: this.#errors })
  }
}

/**
 * Whether a panel was attached to this tab's previous page less than `NOTE_LIFE` ago. Calling this function removes the
 * stored note that says so.
 */
export function wasInspected(): boolean {
  return Date.now() - Number(tabSlot(WAS_INSPECTED).take()) < NOTE_LIFE
}

/**
 * Starts an agent in a page that has none. Works before or after the page's scripts run. A second call does nothing.
 */
export function attach(): void {
  wasInspected()
  wholePage()
  if (!currentClaim()) setClaim(new Attachment())
}
